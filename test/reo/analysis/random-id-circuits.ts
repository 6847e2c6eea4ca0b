// Random protocols whose copies have ids, as text. `slips` names the asymmetries that were planted.
import { times } from '../../support/random.js';
import { randomData, randomIdModule, randomKind } from './random-id-modules.js';

const BUFFERS = {
  Slot: `MODULE Slot {
  in: put;
  out: take;
  var: Bool used := 0;
  var: Data item := first(Data);
  used == 0 -[{put}]-> used := 1 & item := #put;
  used == 1 -[{take} & #take == item]-> used := 0 & item := first(Data);
}`,
  Queue: `MODULE Queue {
  in: put;
  out: take;
  var: int(0,2) size := 0;
  var: Data item[2] := first(Data);
  size < 2 -[{put}]-> size := size + 1 & item[size] := #put;
  size > 0 -[{take} & #take == item[0]]-> size := size - 1 & item[0] := item[1] & item[1] := first(Data);
}`,
  // Its first value looks like a blank, but can be read.
  Register: `MODULE Register {
  in: put;
  out: take;
  var: Bool used := 0;
  var: Data item := first(Data);
  -[{put}]-> used := 1 & item := #put;
  -[{take} & #take == item]-> used := 0 & item := first(Data);
}`,
};
const CONTENTS = { FIFO1: 'value', Slot: 'item', Queue: 'item[0]', Register: 'item' };
const SHAPES = ['star', 'star', 'star', 'peers', 'ring', 'racks', 'two kinds'];
const factorial = n => (n < 2 ? 1 : n * factorial(n - 1));

export function randomIdCircuit(random) {
  const shape = random.pick(SHAPES);
  const [slips, features, rate] = [new Set(), new Set([shape]), random.pick([0, 0, 0.01, 0.04])];
  const slip = (name, chance = rate) => {
    const isPlanted = random.chance(chance);
    if (isPlanted) slips.add(name);
    return isPlanted;
  };
  const note = name => features.add(name);
  const sizes = { racks: [2], 'two kinds': [2, 2, 3], ring: [2, 3, 3, 4] }[shape] ?? [1, 2, 3, 3, 3, 3, 4];
  const kind = randomKind(random, 'Id', random.pick(sizes), shape === 'ring' || random.chance(0.1));
  const kinds = shape === 'two kinds' ? [kind, randomKind(random, 'Key', 2)] : [kind];
  const data = randomData(random, kinds);
  const context = { random, slip, note, kinds, data };
  const [declarations, statements, nodes, pools, buffers] = times(5, () => []);
  const declare = (name, plan) => {
    const module = randomIdModule(context, name, plan);
    declarations.push(module.text);
    return module;
  };
  const channel = (name, from, to, own) => {
    const prototype = slip('readable blank', 5 * rate)
      ? 'Register'
      : random.pick(['FIFO1', 'FIFO1', 'Slot', 'Queue', 'Queue', 'SYNC', 'LOSSYSYNC']);
    note(prototype);
    if (BUFFERS[prototype]) declarations.push(BUFFERS[prototype]);
    const places = own ? times(own.size, at => `[${at}]`) : [''];
    const prototypes = places.map(() => (own && slip('other channel') ? 'LOSSYSYNC' : prototype));
    statements.push(...places.map((at, copy) => `${name}${at} = new ${prototypes[copy]}(${from}${at}; ${to}${at});`));
    if (prototypes.every(each => each in CONTENTS)) buffers.push({ name, kind: own, content: CONTENTS[prototype] });
  };
  const addPool = (name, own, ports, endsOf, variableCount) => {
    const prototype = name[0].toUpperCase() + name.slice(1);
    const module = declare(prototype, { own, ports, variableCount, phaseCount: random.pick([2, 2, 3]) });
    const place = at => (slip('wrong wire') ? random.int(0, own.size - 1) : at);
    const idAt = at => own.low + (slip('wrong id') ? random.int(0, own.size - 1) : at);
    statements.push(...times(own.size, at => `${name}[${at}] = new ${prototype}<${idAt(at)}>(${endsOf(place(at))});`));
    pools.push({ name, kind: own, ...module });
  };
  const [input, output] = [true, false].map(isInput => (name, own) => ({ name, isInput, kind: own }));
  const route = node => statements.unshift(`${node} = ROUTE_NODE;`);

  let server;
  let isExported = false;
  if (shape === 'ring') {
    const isBuffered = kind.size < 4 && random.chance(0.25);
    const endsOf = at => `${isBuffered ? 'late' : 'link'}[${at}]; link[${(at + 1) % kind.size}]`;
    addPool('client', kind, [input('get'), output('put')], endsOf, random.int(0, 1));
    if (isBuffered) channel('buffer', 'link', 'late', kind);
    nodes.push({ name: 'link', kind });
  } else if (shape === 'peers') {
    const isBuffered = random.chance(0.4);
    route(isBuffered ? 'late' : 'bus');
    addPool('client', kind, [input('get'), output('put')], () => `${isBuffered ? 'late' : 'bus'}; bus`, 1);
    if (isBuffered) channel('buffer', 'bus', 'late');
    nodes.push({ name: 'bus' });
  } else {
    const [inputs, outputs] = [[], []];
    for (const [name, own] of kinds.map((each, at) => [['client', 'worker'][at], each])) {
      const [up, down, late] = ['Up', 'Down', 'Late'].map(suffix => name + suffix);
      const [isUpArray, isDownArray] = times(2, () => random.chance(data.form === 'signal' ? 0.9 : 0.25));
      const [hasDown, isBuffered] = [random.chance(0.6), random.chance(isUpArray ? 0.1 : 0.4)];
      const at = (isArray, index) => (isArray ? `[${index}]` : '');
      const ends = (node, isArray) => (isArray ? times(own.size, index => `${node}[${index}]`) : [node]);
      if (hasDown && !isDownArray) {
        if (random.chance(0.7)) route(down);
        else note('broadcast');
      }
      if (isUpArray || (hasDown && isDownArray)) note('port array');
      addPool(
        name,
        own,
        [...(hasDown ? [input('get')] : []), output('put')],
        index => `${hasDown ? down + at(isDownArray, index) : ''}; ${up}${at(isUpArray, index)}`,
        Number(random.chance(kinds.length > 1 || shape === 'racks' ? 0.15 : 0.4)),
      );
      if (isBuffered) channel(`${name}Buffer`, up, late, isUpArray && own);
      inputs.push([input(up, isUpArray && own), ends(isBuffered ? late : up, isUpArray)]);
      if (hasDown) outputs.push([output(down, isDownArray && own), ends(down, isDownArray)]);
      nodes.push({ name: up, kind: isUpArray && own }, ...(hasDown ? [{ name: down, kind: isDownArray && own }] : []));
    }
    isExported = random.chance(0.2);
    if (isExported) {
      const isSource = shape !== 'racks' && random.chance(0.4);
      (isSource ? inputs : outputs).push([
        (isSource ? input : output)('outside'),
        [isSource ? 'source[0]' : 'sink[0]'],
      ]);
      if (shape !== 'racks') nodes.push({ name: isSource ? 'source[0]' : 'sink[0]' });
      note('exported');
    }
    const ports = [...inputs, ...outputs].map(([port]) => port);
    const variableCount = shape === 'star' ? random.int(1, 2) : 1;
    server = declare('Server', { ports, variableCount, phaseCount: random.pick([1, 1, 2]) });
    const listed = side => side.flatMap(([, ends]) => ends).join(', ');
    // The reference rules out most moves of the copies early if the server comes first.
    statements.unshift(`server = new Server(${listed(inputs)}; ${listed(outputs)});`);
  }

  const circuit = (name, lines) => [`CIRCUIT ${name} {`, ...lines.map(line => `  ${line}`), '}'].join('\n');
  const ordered = statements.toSorted((a, b) => b.includes('ROUTE_NODE') - a.includes('ROUTE_NODE'));
  const racks = times(2, at => `rack[${at}] = new Rack${isExported ? '(; sink[0])' : ''};`);
  const types = kinds.flatMap(own => own.types);
  if (slip('other range', 5 * rate))
    types[1] = `TYPE MaybeId = int(${Math.min(kind.low, kind.nobody)},${Math.max(kind.high + 1, kind.nobody + 1)});`;
  const inner = kinds.reduce((order, { rotates, size }) => order * (rotates ? size : factorial(size)), 1);
  note(`${data.form} data`)
    .add(`nobody ${kind.low === 1 ? 0 : kind.nobody < 0 ? -1 : 'N'}`)
    .add(`${kind.size} copies`);
  return {
    text: [
      '#include "builtin"',
      ...types,
      'TYPE Op = enum{ask, done};',
      `TYPE Data = ${data.type};`,
      ...new Set(declarations),
      ...(shape === 'racks' ? [circuit('Rack', ordered), circuit('main', racks)] : [circuit('main', ordered)]),
    ].join('\n'),
    planted: slips.size > 0 || isExported ? 1 : shape === 'racks' ? 2 * inner ** 2 : inner,
    prefixes: shape === 'racks' ? ['rack[0].', 'rack[1].'] : [''],
    slips,
    features,
    pools,
    server,
    nodes,
    buffers,
    data,
  };
}
