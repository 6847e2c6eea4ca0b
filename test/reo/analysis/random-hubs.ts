// Random clients of a server that keeps pointers and arrays. Each piece is given twice: as text, and as what it means.
import { permutations, times } from '../../support/random.js';

const every = (size, holds) => times(size).every(holds);

/** Over the server's state `s`, the client `i` that the step is about, and a second client `j`. */
const GUARDS = size => [
  ['mode == on', s => s.mode === 1],
  ['mode == off', s => s.mode === 0],
  ['p == -1', s => s.p === -1],
  ['p != -1', s => s.p !== -1],
  ['p == i', (s, i) => s.p === i],
  ['p != i', (s, i) => s.p !== i],
  ['q == i', (s, i) => s.q === i],
  ['p != q', s => s.p !== s.q],
  ['a[i]', (s, i) => s.a[i]],
  ['!a[i]', (s, i) => !s.a[i]],
  ['(!b[i] | mode == on)', (s, i) => !s.b[i] || s.mode === 1],
  ['(forall k in 0..N - 1: !a[k])', s => every(size, k => !s.a[k])],
  ['(forall k in 0..N - 1: k == i | !b[k])', (s, i) => every(size, k => k === i || !s.b[k])],
  ['(forall k in 0..N - 1: a[k] -> a[i])', (s, i) => every(size, k => !s.a[k] || s.a[i])],
  ['(exists k in 0..N - 1: a[k] & k != i)', (s, i) => !every(size, k => !s.a[k] || k === i)],
  ['i != j & a[j]', (s, i, j) => i !== j && s.a[j]],
];

/** By variable. */
const UPDATES = {
  mode: [
    ['mode := on', () => 1],
    ['mode := off', () => 0],
    ['mode := (a[i] ? on : off)', (s, i) => s.a[i]],
  ],
  p: [
    ['p := i', (_, i) => i],
    ['p := i', (_, i) => i],
    ['p := -1', () => -1],
    ['p := j', (_, __, j) => j],
  ],
  q: [
    ['q := p', s => s.p],
    ['q := -1', () => -1],
  ],
  a: [
    ['a[i] := true', (s, i) => s.a.with(i, 1)],
    ['a[i] := !a[i]', (s, i) => s.a.with(i, 1 - s.a[i])],
    ['a[j] := false', (s, _, j) => s.a.with(j, 0)],
    ['a := false', s => s.a.map(() => 0)],
  ],
  b: [
    ['b := a', s => s.a],
    ['b[i] := mode == on', (s, i) => s.b.with(i, s.mode)],
  ],
};

/** The reachable part of an automaton, in the reference's form. `renamed` gives a state with its ids permuted. */
function automaton(inputs, start, movesFrom, renamed = state => state) {
  const states = [start];
  const numbers = new Map([[JSON.stringify(start), 0]]);
  const moves = [];
  for (let from = 0; from < states.length; from++) {
    for (const [flow, next] of movesFrom(states[from])) {
      if (!numbers.has(JSON.stringify(next))) numbers.set(JSON.stringify(next), states.push(next) - 1);
      moves.push({ from, flow, to: numbers.get(JSON.stringify(next)) });
    }
  }
  const imageOf = (state, images) => numbers.get(JSON.stringify(renamed(states[state], images)));
  return { inputs, initial: [0], moves, imageOf };
}

/** Clients have ports of their own, or send their ids over shared nodes, perhaps through a buffer. */
export function randomHub(random) {
  const size = random.pick([2, 3, 3, 4]);
  const style = random.pick(['ports', 'route', 'broadcast', 'buffered']);
  const [hasPorts, isBuffered] = [style === 'ports', style === 'buffered'];
  const width = hasPorts ? size : 1;
  const data = times(hasPorts ? 1 : size);
  const used = ['mode', 'p', 'q', 'a', 'b'].filter(name => name === 'p' || random.chance(size > 3 ? 0.4 : 0.7));

  const rules = ['up', 'down', ...times(random.int(1, 3), () => random.pick(['up', 'down', 'none']))].map(port => ({
    port,
    isSeen: random.chance(0.5),
    guards: times(random.pick([0, 1, 1, 2]), () => random.pick(GUARDS(size))),
    updates: used.filter(() => random.chance(0.5)).map(name => [name, ...random.pick(UPDATES[name])]),
  }));
  // It shows that the pointers and the indices are ids of the clients.
  const tie = ['p == i & q == i & a[i] & b[i]', (s, i) => s.p === i && s.q === i && s.a[i] && s.b[i]];
  rules.push({ port: 'down', isSeen: false, guards: [tie], updates: [] });
  const ruleText = ({ port, isSeen, guards, updates }) => {
    const ports = [...(port === 'none' ? [] : [hasPorts ? `${port}[i]` : port]), ...(isSeen ? ['seen'] : [])];
    const flow = ports.length === 0 ? 'epsilon' : `{${ports}}${hasPorts || port === 'none' ? '' : ` & #${port} == i`}`;
    const rest = `${guards.map(([text]) => text).join(' & ')} -[${flow}]-> ${updates.map(([, text]) => text).join(' & ')};`;
    return `  choose i in 0..N - 1${/\bj\b/.test(rest) ? ', j in 0..N - 1' : ''}: ${rest}`;
  };
  const server = automaton(
    width,
    { mode: 0, p: -1, q: -1, a: times(size, () => 0), b: times(size, () => 0) },
    s =>
      rules.flatMap(({ port, isSeen, guards, updates }) =>
        times(size * size, pair => [pair % size, Math.floor(pair / size)]).flatMap(([i, j]) => {
          if (!guards.every(([, holds]) => holds(s, i, j))) return [];
          const next = { ...s, ...Object.fromEntries(updates.map(([name, , value]) => [name, value(s, i, j)])) };
          const at = side => times(width, k => (port !== side ? null : !hasPorts ? i : k === i ? 0 : null));
          return (isSeen ? data : [null]).map(datum => [[...at('up'), ...at('down'), datum], next]);
        }),
      ),
    (s, images) => {
      const moved = array => times(size, k => array[images.indexOf(k)]);
      return { mode: s.mode, p: images[s.p] ?? -1, q: images[s.q] ?? -1, a: moved(s.a), b: moved(s.b) };
    },
  );
  server.moves = [...new Map(server.moves.map(move => [JSON.stringify(move), move])).values()];

  const phases = random.int(2, 3);
  const kinds = random.shuffled(['up', 'down', 'alone'].slice(0, phases));
  const steps = kinds.map((kind, pc) => ({ kind, pc, to: (pc + 1) % phases }));
  if (style === 'broadcast')
    steps.push(...times(phases, pc => ({ kind: 'overhears', pc, to: random.chance(0.8) ? pc : 0 })));
  const flowTexts = {
    alone: 'epsilon',
    up: hasPorts ? '{up}' : '{up} & #up == me',
    down: hasPorts ? '{down}' : '{down} & #down == me',
    overhears: '{down} & #down != me',
  };
  const client = me => {
    const own = hasPorts ? 0 : me;
    const others = data.filter(id => id !== me).map(id => [id, null]);
    const flows = { alone: [[null, null]], up: [[null, own]], down: [[own, null]], overhears: others };
    const moves = steps.flatMap(({ kind, pc, to }) => flows[kind].map(flow => ({ from: pc, to, flow })));
    return { inputs: 1, initial: [0], moves };
  };
  const buffer = automaton(
    1,
    -1,
    held => (held < 0 ? data.map(id => [[id, null], id]) : [[[null, held], -1]]),
    (held, images) => images[held] ?? -1,
  );

  const [ups, downs] = [times(width), times(width, k => width + k)];
  const [seen, sent] = [2 * width, 2 * width + 1];
  const text = `CONST N = ${size};
TYPE Data = int(0, ${hasPorts ? 0 : 'N - 1'});
MODULE Server {
  in: up${hasPorts ? '[N]' : ''};
  out: down${hasPorts ? '[N]' : ''}, seen;
  var: enum{off, on} mode := off;
  var: int(-1, N - 1) p := -1;
  var: int(-1, N - 1) q := -1;
  var: Bool a[N] := false;
  var: Bool b[N] := false;
${rules.map(ruleText).join('\n')}
}
MODULE Client<me> {
  in: down;
  out: up;
  var: int(0, ${phases - 1}) pc := 0;
  ap: BUSY <=> pc == 1;
${steps.map(({ kind, pc, to }) => `  pc == ${pc} -[${flowTexts[kind]}]-> pc := ${to};`).join('\n')}
}
MODULE Buffer {
  in: put;
  out: get;
  var: Bool full := false;
  var: Data held := 0;
  !full -[{put}]-> full := true & held := #put;
  full -[{get} & #get == held]-> full := false & held := 0;
}
CIRCUIT main {
  ${style === 'broadcast' || hasPorts ? '' : 'down = ROUTE_NODE;'}
  server = new Server${hasPorts ? '; join(server.seen, sink[0])' : '(up; down, sink[0])'};
  for (i = 0; i < N; i++)
    client[i] = new Client<i>(${hasPorts ? 'server.down[i]; server.up[i]' : `down; ${isBuffered ? 'sent' : 'up'}`});
  ${isBuffered ? 'buffer = new Buffer(sent; up);' : ''}
}
`;
  const instances = [
    { module: server, nodes: [...ups, ...downs, seen] },
    ...times(size, me => ({ module: client(me), nodes: [downs[me % width], isBuffered ? sent : ups[me % width]] })),
    ...(isBuffered ? [{ module: buffer, nodes: [sent, ups[0]] }] : []),
  ];
  const nodes = times(sent + 1, () => ({ kind: style === 'broadcast' ? 'replicate' : 'route' }));

  /** The least of a state's images under all permutations of the clients. */
  const orbitOf = state => {
    const [first, ...rest] = state.split(',').map(Number);
    const imageUnder = images => [
      server.imageOf(first, images),
      ...times(size, k => rest[images.indexOf(k)]),
      ...(isBuffered ? [buffer.imageOf(rest[size], images)] : []),
    ];
    return [...permutations(times(size))].map(images => `${imageUnder(images)}`).sort()[0];
  };
  return { text, style, size, nodes, instances, exported: [seen], orbitOf };
}
