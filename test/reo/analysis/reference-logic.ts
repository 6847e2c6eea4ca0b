// LTL and CTL on an explicit system. A formula is `{ atom }` or `{ op, a, b }`, and an atom tests a state and a flow.
import { times } from '../../support/random.js';

/** A position is a state with the flow of one of its steps. A deadlock repeats in silence. */
function positionsOf({ initial, edges }, exportedCount) {
  const silence = times(exportedCount, () => '-').join();
  const byState = new Map(
    [...edges].map(([state, steps]) => {
      const targets = Object.groupBy(
        (steps.size > 0 ? [...steps] : [`${silence}>${state}`]).map(step => step.split('>')),
        ([label]) => label,
      );
      return [
        state,
        Object.entries(targets).map(([label, own]) => ({
          state,
          label,
          isDeadlock: steps.size === 0,
          targets: own.map(([, next]) => next),
        })),
      ];
    }),
  );
  const all = [...byState.values()].flat();
  for (const position of all) position.next = position.targets.flatMap(state => byState.get(state));
  return { all, byState, initial: initial.flatMap(state => byState.get(state)) };
}

export function ctlHolds(formula, system, exportedCount) {
  const { all, byState, initial } = positionsOf(system, exportedCount);
  const where = ({ atom, op, a, b }) => {
    if (atom) return new Set(all.filter(atom));
    const [first, second] = [where(a), b && where(b)];
    const local = {
      '!': p => !first.has(p),
      '&': p => first.has(p) && second.has(p),
      '|': p => first.has(p) || second.has(p),
    }[op];
    if (local) return new Set(all.filter(local));
    const quantify = (positions, set) => positions[op[0] === 'A' ? 'every' : 'some'](position => set.has(position));
    let set = new Set(op[1] === 'G' ? all : []);
    for (let size = -1; size !== set.size;) {
      size = set.size;
      const later = p => quantify(p.next, set);
      set = new Set(
        all.filter(
          {
            X: p => quantify(p.next, first),
            G: p => first.has(p) && later(p),
            F: p => first.has(p) || later(p),
            U: p => second.has(p) || (first.has(p) && later(p)),
          }[op[1]],
        ),
      );
    }
    return new Set(all.filter(({ state }) => quantify(byState.get(state), set)));
  };
  const satisfying = where(formula);
  return initial.every(position => satisfying.has(position));
}

/** Guesses what each temporal operator says of the next position, and looks for a cycle on which no guess stays unfulfilled. */
export function ltlHolds(formula, system, exportedCount) {
  const { all, initial } = positionsOf(system, exportedCount);
  const partsOf = part =>
    part?.op ? [...partsOf(part.a), ...partsOf(part.b), ...('XFGU'.includes(part.op) ? [part] : [])] : [];
  const parts = partsOf(formula);
  const holds = (part, position, guess) => {
    if (part.atom) return part.atom(position);
    const [a, b, later] = [
      holds(part.a, position, guess),
      part.b && holds(part.b, position, guess),
      ((guess >> parts.indexOf(part)) & 1) === 1,
    ];
    return { '!': !a, '&': a && b, '|': a || b, X: later, F: a || later, G: a && later, U: b || (a && later) }[part.op];
  };
  const nodesAt = new Map(
    all.map(position => [
      position,
      times(2 ** parts.length, guess => ({
        position,
        guess,
        before: [],
        fulfils: parts.reduce(
          (mask, part, at) => mask | (Number(holds(part.op === 'X' ? part.a : part, position, guess)) << at),
          0,
        ),
      })),
    ]),
  );
  let alive = new Set([...nodesAt.values()].flat());
  for (const position of all)
    for (const next of position.next)
      for (const node of nodesAt.get(next)) node.before.push(nodesAt.get(position)[node.fulfils]);
  const isContent = (part, { position, guess }) =>
    part.op === 'G'
      ? holds(part, position, guess) || !holds(part.a, position, guess)
      : !holds(part, position, guess) || holds(part.b ?? part.a, position, guess);
  for (let size = -1; size !== alive.size;) {
    size = alive.size;
    for (const part of [undefined, ...parts.filter(({ op }) => op !== 'X')]) {
      const leading = new Set(
        [...alive]
          .filter(node => !part || isContent(part, node))
          .flatMap(node => node.before.filter(other => alive.has(other))),
      );
      for (const node of leading) for (const other of node.before) if (alive.has(other)) leading.add(other);
      alive = leading;
    }
  }
  return !initial.some(position =>
    nodesAt.get(position).some(node => alive.has(node) && !holds(formula, position, node.guess)),
  );
}
