// Seeded random dynamic trees. A tree is `{ top, elements }`, where the elements are a map from names to
// gates, `{ type, inputs, chance }`, and events, `{ lambda, dorm, phases, prob }`.
import { randomSource, times } from '../../support/random.js';

const EFFECTS = ['fdep', 'fdep', 'fdep', 'pdep', 'pdep', 'seq', 'mutex'];

export const isEffect = element => EFFECTS.includes(element.type);

export function textOf({ top, elements }) {
  const definition = ({ type, inputs, chance, ...law }) =>
    type
      ? [type === 'pdep' ? `pdep=${chance}` : type, ...inputs]
      : Object.entries(law).map(([key, value]) => `${key}=${value}`);
  return [`toplevel ${top};`, ...[...elements].map(([name, own]) => `${name} ${definition(own).join(' ')};`)].join(
    '\n',
  );
}

/** Adds elements whose names start with `prefix`. Two builders with one seed make copies of each other. */
function builder(elements, seed, prefix, mostEvents) {
  const random = randomSource(seed);
  const names = [];
  let eventsLeft = mostEvents;
  const add = element => {
    const name = `${prefix}${element.type ? 'G' : 'e'}${names.length}`;
    elements.set(name, element);
    names.push(name);
    return name;
  };
  const law = () => {
    if (random.chance(0.08)) return { prob: random.pick([0.3, 0.3, 0.6, 0.6, 0, 1]) };
    if (random.chance(0.07)) return { lambda: 0 };
    return {
      lambda: random.pick([0.5, 1, 1, 1.5]),
      ...(random.chance(0.7) && { dorm: random.pick([0, 0, 0.3, 0.5, 1]) }),
      ...(random.chance(0.1) && { phases: random.int(2, 3) }),
      ...(random.chance(0.06) && { prob: 0.7 }),
    };
  };
  const event = (own = law()) => {
    eventsLeft--;
    return add({ ...own });
  };
  const gateType = count =>
    random.pick(['and', 'or', 'or', 'pand', 'pand', 'por', `${random.int(1, count)}of${count}`]);
  const combine = (inputs, type = gateType(inputs.length)) => add({ type, inputs });
  const equalEvents = (count, own = law()) => times(count, () => event(own));

  const spareGate = (depth, pool) => {
    const primary = grow(random.chance(0.25) ? depth - 1 : 0, [], pool);
    const offered = [...pool];
    const shared = random.chance(0.7) ? (random.chance(0.7) ? offered : random.shuffled(offered).slice(0, 2)) : [];
    let own = [];
    if (shared.length === 0 || (eventsLeft > 0 && random.chance(0.3))) {
      own = random.chance(0.3) ? equalEvents(random.int(2, 3)) : [grow(random.int(0, depth), [], pool)];
      if (random.chance(0.6)) pool.push(...own);
    }
    const spares = random.chance(0.7) ? [...own, ...shared] : [...shared, ...own];
    return combine([primary, ...spares], random.pick(['wsp', 'csp', 'hsp']));
  };

  /** `neighbours` are the elements that can be shared without joining two spare modules. */
  const grow = (depth, neighbours, pool) => {
    const isLeaf = depth <= 0 || eventsLeft < 2 || random.chance(0.1);
    if (isLeaf && neighbours.length > 0 && random.chance(eventsLeft > 0 ? 0.25 : 0.9)) return random.pick(neighbours);
    let name;
    if (isLeaf) name = event();
    else if (random.chance(0.4)) name = spareGate(depth, pool);
    else name = combine([...new Set(times(random.int(2, 3), () => grow(depth - 1, neighbours, pool)))]);
    neighbours.push(name);
    return name;
  };

  /** A dependency or a restriction among these, mostly on events. */
  const effect = candidates => {
    const outputs = candidates.filter(name => !isEffect(elements.get(name)));
    const events = outputs.filter(name => !elements.get(name).type);
    const type = random.pick(EFFECTS);
    const some = share => random.pick(random.chance(share) || events.length === 0 ? outputs : events);
    const first = eventsLeft > -1 && random.chance(0.25) ? event() : some(0.5);
    const inputs = [...new Set([first, ...times(random.int(1, 3), () => some(0.25))])];
    if (inputs.length > 1) add({ type, inputs, ...(type === 'pdep' && { chance: random.pick([0.25, 0.6]) }) });
  };

  /** One trigger for elements whose order matters: the inputs of a priority gate, or the primaries of spare gates. */
  const race = () => {
    const gates = [...elements.values()];
    const inputsOf = pattern => gates.filter(({ type }) => pattern.test(type)).map(({ inputs }) => inputs);
    const rivals = [...inputsOf(/pand|por|mutex/), inputsOf(/sp$/).map(inputs => inputs[0])];
    const dependents = random.pick(rivals.filter(own => own.length > 1));
    if (!dependents || random.chance(0.5)) return;
    add({ type: random.pick(['fdep', 'fdep', 'pdep']), inputs: [event(), ...new Set(dependents)], chance: 0.6 });
  };

  return { random, names, race, add, event, equalEvents, gateType, combine, grow, effect };
}

function irregular(elements, seed) {
  const { random, names, grow, effect, race, combine } = builder(elements, seed, '', 6);
  const [neighbours, pool] = [[], []];
  const parts = [...new Set(times(random.int(1, 2), () => grow(2, neighbours, pool)))];
  // Now and then a spare also hangs under the top, which makes it active from the start.
  if (pool.length > 0 && random.chance(0.08)) parts.push(random.pick(pool));
  const top = combine(parts);
  times(random.int(0, 3), () => effect(names));
  race();
  return top;
}

/** Copies that share a pool of spares and some events, and may act on the next copy in a ring. */
function copies(elements, seed) {
  const common = builder(elements, seed, '', 3);
  const { random } = common;
  const count = random.int(2, 3);
  const pool = random.pick([() => [], () => common.equalEvents(random.int(1, 2)), () => [common.grow(1, [], [])]])();
  const neighbours = times(random.int(0, 1), () => common.event());
  const units = times(count, at => builder(elements, seed + 2 ** 20, `u${at}`, 5 - count));
  const roots = units.map(unit => unit.grow(count === 2 ? 2 : 1, [...neighbours], [...pool]));
  const [parts, shared] = [units.map(unit => [...unit.names]), [...common.names]];
  for (let left = random.int(0, 2); left > 0; left--) {
    const isRing = random.chance(0.5);
    for (const [at, unit] of units.entries())
      unit.effect([roots[at], ...parts[at], ...(isRing ? parts[(at + 1) % count] : shared)]);
  }
  const distinct = [...new Set(roots)];
  if (parts[0].length > 0 && random.chance(0.35)) {
    const place = random.int(0, parts[0].length - 1);
    const alike = parts.map(own => own[place]);
    const type = random.pick(['fdep', 'fdep', 'pdep', 'mutex']);
    common.add({ type, inputs: type === 'mutex' ? alike : [common.event(), ...alike], chance: 0.6 });
  }
  const vote = `${random.int(1, distinct.length)}of${distinct.length}`;
  const whole = common.combine(distinct, random.chance(0.85) ? vote : undefined);
  if (random.chance(0.5)) return whole;
  const top = common.combine(random.shuffled([whole, common.event()]), random.pick(['pand', 'pand', 'por', 'or']));
  common.race();
  return top;
}

/** Cells in rows and columns: each row is a gate, and each column has a gate, a spare, a trigger or an exclusion. */
function grid(elements, seed) {
  const { random, add, event, equalEvents, combine, gateType } = builder(elements, seed, '', 9);
  const [height, width] = random.pick([
    [2, 2],
    [2, 2],
    [2, 3],
    [3, 2],
  ]);
  const cells = equalEvents(height * width);
  const columnOf = (items, at) => items.filter((_, place) => place % width === at);
  const link = random.pick(['gate', 'spare', 'fdep', 'pdep', 'mutex']);
  const extras = ['gate', 'mutex'].includes(link) ? [] : equalEvents(width);
  const units = link === 'spare' ? cells.map((cell, at) => combine([cell, extras[at % width]], 'wsp')) : cells;
  const [rowType, columnType] = [gateType(width), gateType(height)];
  const rows = times(height, at => combine(units.slice(at * width, (at + 1) * width), rowType));
  const parts = [combine(rows, `${random.int(1, height)}of${height}`)];
  const columns = times(width, at => columnOf(cells, at));
  if (link === 'gate') {
    const gates = columns.map(column => combine(column, columnType));
    parts.push(combine(gates, `${random.int(1, width)}of${width}`));
  } else if (link !== 'spare')
    columns.forEach((column, at) => add({ type: link, inputs: [...extras.slice(at, at + 1), ...column], chance: 0.6 }));
  if (parts.length === 1 && random.chance(0.6)) parts.push(event());
  return combine(random.shuffled(parts));
}

/** Half of the trees are made of copies, so that symmetry is common. */
export function randomDynamicTree(seed) {
  const elements = new Map();
  const top = [irregular, copies, irregular, copies, irregular, grid][seed % 6](elements, seed);
  return { top, elements: new Map(randomSource(seed).shuffled([...elements])) };
}
