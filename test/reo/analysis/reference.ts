// The semantics of a circuit by brute force, straight from the definitions. It shares no code with the product.

/**
 * `edges` maps each reachable state, written `1,0,2`, to its steps, written `label>state`. `steps` has the same steps in
 * full, each as `{ to, movers, data }`, with a datum or null for each node.
 */
export function explicitSystem({ nodes, instances, exported }, mostSteps = 60_000) {
  const endsAt = nodes.map(() => []);
  instances.forEach(({ module, nodes: own }, instance) =>
    own.forEach((node, port) => endsAt[node].push({ instance, port, reads: port < module.inputs })),
  );
  const completedBy = instances.map((_, instance) =>
    nodes.flatMap((__, node) => (endsAt[node].at(-1)?.instance === instance ? [node] : [])),
  );

  const datumAt = (node, moves) =>
    endsAt[node].map(({ instance, port }) => moves[instance]?.flow[port] ?? null).find(datum => datum !== null) ?? null;
  function isConsistent(node, moves) {
    const datum = datumAt(node, moves);
    const active = endsAt[node].filter(({ instance, port }) => (moves[instance]?.flow[port] ?? null) !== null);
    const count = (ends, reads) => ends.filter(end => end.reads === reads).length;
    const [writers, readers] = [count(endsAt[node], false), count(endsAt[node], true)];
    return (
      datum === null ||
      (active.every(({ instance, port }) => moves[instance].flow[port] === datum) &&
        count(active, false) === Math.min(writers, 1) &&
        count(active, true) === (nodes[node].kind === 'route' ? Math.min(readers, 1) : readers))
    );
  }

  let stepCount = 0;
  const detailed = new Map();
  function stepsFrom(state) {
    const details = new Map();
    const steps = new Set();
    const extend = moves => {
      if (stepCount > mostSteps) return;
      if (moves.length === instances.length) {
        stepCount++;
        if (!moves.some(Boolean)) return;
        const step = {
          to: `${moves.map((move, at) => move?.to ?? state[at])}`,
          movers: moves.flatMap((move, at) => (move ? [at] : [])),
          data: nodes.map((_, node) => datumAt(node, moves)),
        };
        steps.add(`${exported.map(node => step.data[node] ?? '-')}>${step.to}`);
        details.set(JSON.stringify(step), step);
        return;
      }
      for (const move of [
        null,
        ...instances[moves.length].module.moves.filter(({ from }) => from === state[moves.length]),
      ]) {
        if (completedBy[moves.length].every(node => isConsistent(node, [...moves, move]))) extend([...moves, move]);
      }
    };
    extend([]);
    detailed.set(`${state}`, [...details.values()]);
    return steps;
  }

  const initial = instances
    .reduce((sofar, { module }) => sofar.flatMap(state => module.initial.map(own => [...state, own])), [[]])
    .map(String);
  const edges = new Map(initial.map(state => [state, undefined]));
  for (const state of edges.keys()) {
    const steps = stepsFrom(state.split(',').map(Number));
    edges.set(state, steps);
    for (const step of steps) if (!edges.has(step.split('>')[1])) edges.set(step.split('>')[1], undefined);
  }
  return stepCount > mostSteps ? undefined : { initial, edges, steps: detailed };
}

/** The class of each state of each system, under strong bisimilarity. */
export function bisimulationClasses(...systems) {
  let classes = systems.map(({ edges }) => new Map([...edges.keys()].map(state => [state, 0])));
  for (let count = 1; ;) {
    const numbers = new Map();
    classes = systems.map(
      ({ edges }, at) =>
        new Map(
          [...edges].map(([state, steps]) => {
            const signature = [
              ...new Set(
                [...steps].map(step => step.split('>')).map(([label, next]) => `${label}>${classes[at].get(next)}`),
              ),
            ]
              .sort()
              .join(' ');
            if (!numbers.has(signature)) numbers.set(signature, numbers.size);
            return [state, numbers.get(signature)];
          }),
        ),
    );
    if (numbers.size === count) return classes;
    count = numbers.size;
  }
}

export function areBisimilar(a, b) {
  const [first, second] = bisimulationClasses(a, b).map((classes, at) =>
    [...new Set([a, b][at].initial.map(state => classes.get(state)))].sort().join(),
  );
  return first === second;
}

/** All products of the permutations. */
export function closureOf(generators, size) {
  const elements = new Map([[[...Array(size).keys()].join(), [...Array(size).keys()]]]);
  for (const element of elements.values())
    for (const generator of generators)
      elements.set(
        `${element.map(at => generator[at])}`,
        element.map(at => generator[at]),
      );
  return [...elements.values()];
}
