// Random circuits, as plain tables for the reference and as text for the product.
import { times } from '../../support/random.js';

export const DATA = [0, 1];
const SILENT = null;

const table = (name, inputs, outputs, states, initial, moves) => ({
  name,
  inputs,
  outputs,
  states,
  initial,
  moves: moves.map(([from, flow, to]) => ({ from, flow, to })),
});
const passing = DATA.map(datum => [0, [datum, datum], 0]);
export const SYNC = table('SYNC', 1, 1, 1, [0], passing);
const LIBRARY = [
  SYNC,
  table('LOSSYSYNC', 1, 1, 1, [0], [...passing, ...DATA.map(datum => [0, [datum, SILENT], 0])]),
  table(
    'SYNCDRAIN',
    2,
    0,
    1,
    [0],
    DATA.flatMap(a => DATA.map(b => [0, [a, b], 0])),
  ),
  table(
    'EXROUTER',
    1,
    2,
    1,
    [0],
    DATA.flatMap(datum => [
      [0, [datum, datum, SILENT], 0],
      [0, [datum, SILENT, datum], 0],
    ]),
  ),
];
const MERGER = {
  ...table(
    'Merger',
    2,
    1,
    1,
    [0],
    DATA.flatMap(datum => [
      [0, [datum, SILENT, datum], 0],
      [0, [SILENT, datum, datum], 0],
    ]),
  ),
  text: 'MODULE Merger { in: A, B; out: C; -[{A, C} & #A == #C | {B, C} & #B == #C]->; }',
};
const FIFO1 = table(
  'FIFO1',
  1,
  1,
  3,
  [0],
  DATA.flatMap(datum => [
    [0, [datum, SILENT], datum + 1],
    [datum + 1, [SILENT, datum], 0],
  ]),
);

function randomModule(random, name, inputs = random.int(0, 2), outputs = random.int(0, 2), states = random.int(2, 3)) {
  const ports = times(inputs + outputs, port => `p${port}`);
  const initial = states > 1 && random.chance(0.25) ? [0, 1] : [0];
  const moves = [];
  const lines = times(states + random.int(0, 2), index => {
    const [from, to] =
      index < states ? [index, (index + 1) % states] : [random.int(0, states - 1), random.int(0, states - 1)];
    const options = ports.map(() => (random.chance(0.55) ? [SILENT] : random.pick([DATA, DATA, [0], [1]])));
    const flows = options.reduce((sofar, own) => sofar.flatMap(flow => own.map(datum => [...flow, datum])), [[]]);
    moves.push(...flows.map(flow => [from, flow, to]));
    const data = ports.flatMap((port, at) =>
      options[at].length === 1 && options[at][0] !== SILENT ? [` & #${port} == ${options[at][0]}`] : [],
    );
    return `  s == ${from} -[{${ports.filter((_, at) => options[at][0] !== SILENT)}}${data.join('')}]-> s := ${to};`;
  });
  const declared = ports.map((port, at) => `  ${at < inputs ? 'in' : 'out'}: ${port};`);
  const text = [
    `MODULE ${name} {`,
    ...declared,
    `  var: int(0,${states - 1}) s;`,
    `  init: s <= ${initial.length - 1};`,
    '  ap: BUSY <=> s > 0;',
    ...lines,
    '}',
  ].join('\n');
  return { ...table(name, inputs, outputs, states, initial, moves), text };
}

/** A pool, nested pools, a ring or two pools, with some parts added at random. `planted` divides the group's order. */
export function randomCircuit(
  random,
  shapes = ['pool', 'pool', 'pool', 'nested', 'ring', 'two pools', 'chain', 'chain'],
) {
  const modules = times(2, index => randomModule(random, `M${index}`));
  const [nodes, instances] = [[], []];
  const addNode = kind => nodes.push({ kind }) - 1;
  const randomKind = () => random.pick(['replicate', 'route', 'route']);
  const stateful = () => random.pick([...modules, ...modules, FIFO1]);
  const shared = times(random.int(1, 2), () => addNode(randomKind()));
  const [source, sink] = [addNode(randomKind()), addNode('replicate')];
  const isExported = random.chance(0.8);

  // A template names the nodes that it may use by their places in a list, which grows as templates nest.
  const randomParts = (count, nodeCount, isFirstStateful) =>
    times(count, index => {
      const module = (index === 0 && isFirstStateful) || random.chance(0.2) ? stateful() : random.pick(LIBRARY);
      const pick = isInput => (random.chance(0.3) ? (isInput ? 'source' : 'sink') : random.int(0, nodeCount - 1));
      return { module, places: times(module.inputs + module.outputs, port => pick(port < module.inputs)) };
    });
  const stamp = (parts, visible) => {
    for (const { module, places } of parts)
      instances.push({ module, nodes: places.map(place => ({ source, sink })[place] ?? visible[place]) });
  };
  const template = (outerCount, partCount) => {
    const kinds = times(random.int(0, 2), randomKind);
    return { kinds, parts: randomParts(partCount, outerCount + kinds.length, true) };
  };
  const place = ({ kinds, parts }, outer) => {
    const visible = [...outer, ...kinds.map(addNode)];
    stamp(parts, visible);
    return visible;
  };

  const shape = random.pick(shapes);
  let planted = 1;
  if (shape === 'ring') {
    const links = times(random.int(3, 4), () => addNode('replicate'));
    const station = template(shared.length + 2, random.int(1, 2));
    links.forEach((link, at) => place(station, [link, links[(at + 1) % links.length], ...shared]));
    planted = links.length;
  } else if (shape === 'chain' || shape === 'controlled') {
    // Each copy has an output of its own, which goes into a lopsided chain of mergers or to an arbitrary control.
    const [copies, module] = [
      shape === 'chain' ? 3 : random.int(3, 4),
      random.chance(0.3) ? FIFO1 : randomModule(random, 'Copy', random.int(0, 1), 1),
    ];
    const outputs = times(copies, () => addNode('replicate'));
    for (const output of outputs) instances.push({ module, nodes: [...times(module.inputs, () => source), output] });
    const control = shape === 'chain' ? MERGER : randomModule(random, 'Control', copies, 0, random.int(1, 2));
    modules.push(...[module, control].filter(own => own !== FIFO1));
    if (shape === 'controlled') instances.push({ module: control, nodes: outputs });
    else {
      const [middle, last, channel] = [
        addNode('replicate'),
        addNode('replicate'),
        random.pick([SYNC, SYNC, SYNC, LIBRARY[1]]),
      ];
      instances.push(
        { module: channel, nodes: [outputs[2], last] },
        { module: MERGER, nodes: [outputs[0], outputs[1], middle] },
        { module: MERGER, nodes: [middle, last, sink] },
      );
      planted = channel === SYNC ? 6 : 2;
    }
  } else if (shape === 'nested') {
    const outer = template(shared.length, 1);
    const inner = template(shared.length + outer.kinds.length, 1);
    times(2, () => place(outer, shared)).forEach(visible => times(2, () => place(inner, visible)));
    planted = 8;
  } else {
    for (const copies of shape === 'pool' ? [random.int(0, 3)] : [2, 2]) {
      const block = template(shared.length, shape === 'pool' ? random.int(1, 2) : 1);
      times(copies, () => place(block, shared));
      planted *= [1, 1, 2, 6][copies];
    }
  }
  stamp(randomParts(random.int(0, 2), shared.length, false), shared);
  if (random.chance(0.2)) {
    stamp(
      randomParts(1, nodes.length - 2, false),
      times(nodes.length).filter(node => node !== source && node !== sink),
    );
    planted = 1;
  }
  const exported = isExported ? [source, sink] : [];
  const isWrapped = instances.map(() => random.chance(0.2));
  const names = isWrapped.map((wrapped, index) => `x[${index}]${wrapped ? '.inner' : ''}`);
  return {
    nodes,
    instances,
    exported,
    planted,
    names,
    text: textOf(random, modules, nodes, instances, exported, isWrapped),
  };
}

/** Some instances are wrapped in a circuit of their own, which must change nothing. */
function textOf(random, modules, nodes, instances, exported, isWrapped) {
  const list = ({ inputs }, names) => (names.length === 0 ? '' : `(${names.slice(0, inputs)}; ${names.slice(inputs)})`);
  const wrappers = [...modules, FIFO1, ...LIBRARY].map(module => {
    const names = times(module.inputs + module.outputs, port =>
      port < module.inputs ? `source[${port}]` : `sink[${port - module.inputs}]`,
    );
    const route = module.inputs > 0 && random.chance(0.5) ? 'source[0] = ROUTE_NODE; ' : '';
    return `CIRCUIT Wrapped${module.name} { ${route}inner = new ${module.name}${list(module, names)}; }`;
  });
  const statements = [
    ...nodes.map(({ kind }, node) => `  n[${node}] = ${kind === 'route' ? 'ROUTE_NODE' : 'NODE'};`),
    ...random.shuffled(
      instances.map(
        ({ module, nodes: own }, index) =>
          `  x[${index}] = new ${isWrapped[index] ? 'Wrapped' : ''}${module.name}${list(
            module,
            own.map(node => `n[${node}]`),
          )};`,
      ),
    ),
    ...exported.map((node, at) => `  ${at === 0 ? 'source' : 'sink'}[0] = n[${node}];`),
  ];
  return [
    '#include "builtin"',
    ...modules.map(({ text }) => text),
    ...wrappers,
    'CIRCUIT main {',
    ...statements,
    '}',
  ].join('\n');
}
