// Fair LTL and CTL by brute force on a listed graph. It shares no code with the product.
//
// A graph is `{ initial, steps }`, where `steps` maps each reachable state to a list of `{ to, movers, data }`.
// A position is `{ state, step, options }`: a state, the step that leaves it, and all the steps that could.
// A formula is a function of a position, or `[operator, ...operands]` with one of ! & | -> X F G U, or in CTL one of
// ! & | -> EX EF EG EU AX AF AG AU. A constraint is `{ request, response, isStrong }`, with two functions of a position.

const STUTTER = state => ({ to: state, movers: [], data: [] });

export const deadlock = ({ options }) => options.length === 0;
export const moves =
  instance =>
  ({ step }) =>
    step.movers.includes(instance);
export const fires =
  node =>
  ({ step }) =>
    (step.data[node] ?? null) !== null;
/** Of `moves(…)` or `fires(…)`. */
export const enabled =
  takesPart =>
  ({ options }) =>
    options.some(step => takesPart({ step }));
export const fairTo = (takesPart, isStrong) => ({ request: enabled(takesPart), response: takesPart, isStrong });

function positionsOf({ steps }) {
  return [...steps].flatMap(([state, options]) =>
    (options.length > 0 ? options : [STUTTER(state)]).map(step => ({ state, step, options })),
  );
}

/** The vertices from which `edges`, each `{ from, to, position }`, lead to one of `goal`. */
function reaching(edges, goal) {
  const before = new Map();
  for (const { from, to } of edges) (before.get(to) ?? before.set(to, []).get(to)).push(from);
  const found = new Set(goal);
  for (const vertex of found) for (const other of before.get(vertex) ?? []) found.add(other);
  return found;
}

/** The edges inside each strongly connected component that has any, by Kosaraju's two passes. */
function components(edges) {
  const [after, before] = [new Map(), new Map()];
  for (const { from, to } of edges) {
    (after.get(from) ?? after.set(from, []).get(from)).push(to);
    (before.get(to) ?? before.set(to, []).get(to)).push(from);
  }
  const [seen, finished] = [new Set(), []];
  for (const root of after.keys()) {
    const stack = [[root, false]];
    while (stack.length > 0) {
      const [vertex, isLeaving] = stack.pop();
      if (isLeaving) finished.push(vertex);
      if (isLeaving || seen.has(vertex)) continue;
      seen.add(vertex);
      stack.push([vertex, true]);
      for (const other of after.get(vertex) ?? []) stack.push([other, false]);
    }
  }
  const rootOf = new Map();
  for (const root of finished.reverse()) {
    if (rootOf.has(root)) continue;
    const members = new Set([root]);
    for (const vertex of members) {
      rootOf.set(vertex, root);
      for (const other of before.get(vertex) ?? []) if (!rootOf.has(other)) members.add(other);
    }
  }
  const inside = new Map();
  for (const edge of edges) {
    const root = rootOf.get(edge.from);
    if (root === rootOf.get(edge.to)) (inside.get(root) ?? inside.set(root, []).get(root)).push(edge);
  }
  return [...inside.values()];
}

function isMet({ request, response, isStrong }, positions) {
  return positions.some(response) || (isStrong ? !positions.some(request) : !positions.every(request));
}

/** The vertices that lie on a fair cycle. */
function onFairCycles(edges, fairness) {
  return components(edges).flatMap(inside => {
    const positions = inside.map(({ position }) => position);
    const broken = fairness.find(constraint => !isMet(constraint, positions));
    if (!broken) return inside.map(({ from }) => from);
    return broken.isStrong
      ? onFairCycles(
          inside.filter(({ position }) => !broken.request(position)),
          fairness,
        )
      : [];
  });
}

const withFairPath = (edges, fairness) => reaching(edges, onFairCycles(edges, fairness));

/** Whether the formula holds on every fair run. A vertex is a state with a guess for each temporal subformula. */
export function fairLtlHolds(graph, formula, fairness = []) {
  const temporal = [];
  const collect = part => {
    if (typeof part === 'function') return;
    part.slice(1).forEach(collect);
    if ('XFGU'.includes(part[0]) && !temporal.includes(part)) temporal.push(part);
  };
  collect(formula);
  // Bit k of `next` guesses the truth at the next position of the k-th subformula, or of its operand if it is an X.
  const truth = (part, position) => {
    if (typeof part === 'function') return part(position);
    const [operator, first, second] = part;
    const later = Boolean((position.next >> temporal.indexOf(part)) & 1);
    if (operator === 'X') return later;
    const a = truth(first, position);
    if (operator === '!') return !a;
    if (operator === 'F' || operator === 'G') return operator === 'F' ? a || later : a && later;
    const b = truth(second, position);
    return { '&': a && b, '|': a || b, '->': !a || b, U: b || (a && later) }[operator];
  };
  const edges = positionsOf(graph).flatMap(own =>
    Array.from({ length: 1 << temporal.length }, (_, next) => {
      const position = { ...own, next };
      const here = temporal.reduce(
        (bits, part, k) => bits | (truth(part[0] === 'X' ? part[1] : part, position) << k),
        0,
      );
      return { from: `${own.state} ${here}`, to: `${own.step.to} ${next}`, position };
    }),
  );
  const eventualities = temporal
    .filter(([operator]) => operator !== 'X')
    .map(part => ({
      request: position => truth(part, position) === (part[0] !== 'G'),
      response: position => truth(part.at(-1), position) === (part[0] !== 'G'),
      isStrong: false,
    }));
  const fair = withFairPath(edges, [...fairness, ...eventualities]);
  return !edges.some(
    ({ to, position }) => graph.initial.includes(position.state) && fair.has(to) && !truth(formula, position),
  );
}

/** Whether the formula holds in every initial state, where A and E range over the fair runs. */
export function fairCtlHolds(graph, formula, fairness = []) {
  const edges = positionsOf(graph).map(position => ({ from: position.state, to: position.step.to, position }));
  const fair = withFairPath(edges, fairness);
  const among =
    states =>
    ({ state }) =>
      states.has(state);
  const along = way => edges.filter(({ position }) => way(position));
  const sourcesOf = goal => along(goal).flatMap(({ from, to }) => (fair.has(to) ? [from] : []));
  const not = test => position => !test(position);
  const always = () => true;
  const next = goal => {
    const targets = new Set(sourcesOf(goal));
    return among(new Set(edges.flatMap(({ from, to }) => (targets.has(to) ? [from] : []))));
  };
  const until = (way, goal) => among(reaching(along(way), sourcesOf(goal)));
  const forever = way => among(withFairPath(along(way), fairness));
  const testOf = part => {
    if (typeof part === 'function') return part;
    const [a, b] = part.slice(1).map(testOf);
    const allUntil = () => {
      const [early, never] = [until(not(b), position => !a(position) && !b(position)), forever(not(b))];
      return position => !early(position) && !never(position);
    };
    return {
      '!': () => not(a),
      '&': () => position => a(position) && b(position),
      '|': () => position => a(position) || b(position),
      '->': () => position => !a(position) || b(position),
      EX: () => next(a),
      EF: () => until(always, a),
      EG: () => forever(a),
      EU: () => until(a, b),
      AX: () => not(next(not(a))),
      AF: () => not(forever(not(a))),
      AG: () => not(until(always, not(a))),
      AU: allUntil,
    }[part[0]]();
  };
  const test = testOf(formula);
  return edges.every(({ from, position }) => !graph.initial.includes(from) || test(position));
}
