// Random properties and fairness for the circuits of random-id-circuits.ts, with the verdicts of the reference.
import { times } from '../../support/random.js';
import { fairCtlHolds, fairLtlHolds, fairTo, moves } from './reference-fairness.js';

const LTL = ['!', '&', '|', '->', 'X', 'F', 'F', 'G', 'G', 'U'];
const CTL = ['!', '&', '|', '->', 'EX', 'EF', 'EG', 'EU', 'AX', 'AF', 'AG', 'AU'];
const MOST_GUESSES = 4;

/** Random conditions, as text. `names` are the bound places among the clients that they may read. */
function conditionsFor(random, { pools, server, nodes, buffers, data, prefixes }) {
  const [{ kind: clientKind }] = pools;
  const atom = names => {
    const [prefix, pool] = [random.pick(prefixes), random.chance(0.8) ? pools[0] : random.pick(pools)];
    let bound = names;
    const place = kind => (kind === clientKind && bound.length > 0 ? random.pick(bound) : random.int(0, kind.size - 1));
    const id = kind => (kind.low === 0 ? `${place(kind)}` : `(${place(kind)} + 1)`);
    const copy = () => `${prefix}${pool.name}[${place(pool.kind)}]`;
    const element = ({ name, kind }) => `${prefix}${name}${kind ? `[${place(kind)}]` : ''}`;
    const node = () => element(random.pick(nodes));
    const holders = [{ ...pool, path: copy }, ...(server ? [{ ...server, path: () => `${prefix}server` }] : [])];
    const readings = [
      ...holders.flatMap(({ variables, path }) =>
        variables.flatMap(({ ids }) => ids.map(held => ({ ...held, read: () => `${path()}.${held.text(id)}` }))),
      ),
      ...data.ids.map(({ kind, selector }) => ({ kind, read: () => `#${node()}${selector}` })),
      ...buffers.flatMap(buffer =>
        data.ids.map(({ kind, selector }) => ({ kind, read: () => `${element(buffer)}.${buffer.content}${selector}` })),
      ),
    ];
    const comparison = () => {
      const { kind, read, isOptional } = random.pick(readings);
      const other = random.pick(readings.filter(own => own.kind === kind));
      const right = random.pick([id(kind), id(kind), other.read(), isOptional ? kind.nobody : other.read()]);
      return `${read()} ${random.chance(0.07) ? '<' : random.pick(['==', '==', '!='])} ${right}`;
    };
    // A pointer that never leaves nobody would be an error as an index.
    const pointed = kind =>
      random.pick(readings.filter(own => own.kind === kind && !own.isOptional))?.read() ?? id(kind);
    const flags = holders.flatMap(({ variables, path }) =>
      variables.flatMap(({ flag }) =>
        flag ? [() => `${path()}.${flag(random.chance(0.75) ? id : pointed)} == 1`] : [],
      ),
    );
    const phase = () => `${copy()}.pc == ${random.pick(pool.phases)}`;
    const participant = () => random.pick([copy(), copy(), node(), server ? `${prefix}server` : copy()]);
    const plain = () =>
      random.pick([
        phase,
        phase,
        phase,
        () => `${random.pick(['moves', 'enabled'])}(${participant()})`,
        ...(readings.length > 0 ? [comparison, comparison] : []),
        ...flags,
      ])();
    if (random.chance(names.length > 0 ? 0.85 : 0.25)) return plain();
    if (random.chance(0.1)) return 'deadlock';
    const [pointer] = pool.variables.flatMap(({ ids }) => ids);
    if (pointer && random.chance(0.2))
      return `count(${prefix}${pool.name}[*].${pointer.text(id)} == ${pointed(pointer.kind)}) > ${random.int(0, 1)}`;
    if (random.chance(0.4))
      return `count(${prefix}${pool.name}[*].pc == ${random.pick(pool.phases)}) ${random.pick(['<=', '==', '>'])} ${random.int(0, 2)}`;
    bound = [...names, 'm'];
    const body = random.chance(0.5) ? plain() : `${plain()} ${random.pick(['&', '|', '->'])} ${plain()}`;
    return `${random.pick(['forall', 'exists'])} m in 0..${clientKind.size - 1}: ${body}`;
  };
  return names => `${random.chance(0.3) ? '!' : ''}(${atom(names)})`;
}

/** A formula is a condition's text, or `[operator, ...operands]`. */
function textOf(formula) {
  if (typeof formula === 'string') return formula;
  const [operator, first, second] = [formula[0], ...formula.slice(1).map(textOf)];
  if (/^[AE]U$/.test(operator)) return `${operator[0]}[(${first}) U (${second})]`;
  return second ? `((${first}) ${operator} (${second}))` : `${operator} (${first})`;
}

const guessesIn = formula =>
  typeof formula === 'string'
    ? 0
    : formula.slice(1).reduce((count, own) => count + guessesIn(own), Number('XFGU'.includes(formula[0])));

/** `lines` go after the model. Each property has its verdict under all the fairness, and says whether that mattered. */
export function randomIdProperties(random, circuit, system, count) {
  const condition = conditionsFor(random, circuit);
  const { size } = circuit.pools[0].kind;
  const quantified = (word, names) => names.map(name => `${word} ${name} in 0..${size - 1}: `).join('');
  const bindingsOf = names =>
    names.reduce((sofar, name) => sofar.flatMap(own => times(size, at => ({ ...own, [name]: at }))), [{}]);
  const bind = (formula, names) =>
    typeof formula === 'string'
      ? system.conditionOf(formula, names)
      : [formula[0], ...formula.slice(1).map(own => bind(own, names))];

  const assumption = () => {
    const names = random.pick([[], ['a'], ['a'], ['a'], ['a'], ['a', 'b']]);
    const isStrong = random.chance(0.5);
    const word = isStrong ? 'strong' : 'weak';
    const copy = `${random.pick(circuit.prefixes)}client[${names[0] ?? 0}]`;
    const [a, b] = [condition(names), condition(names)];
    const [text, request, response] = random.pick([
      [`${word}(${copy})`, `enabled(${copy})`, `moves(${copy})`],
      [`${word}(${a}, ${b})`, a, b],
      [`(${isStrong ? 'GF' : 'FG'} ${a} -> GF ${b})`, a, b],
      [`GF ${b}`, '1', b],
    ]);
    return {
      text: `(${quantified('forall', names)}${text})`,
      constraints: bindingsOf(names).map(own => ({
        request: bind(request, own),
        response: bind(response, own),
        isStrong,
      })),
    };
  };
  const formulaOf = (operators, names, depth) => {
    if (depth === 0 || random.chance(0.1)) return condition(names);
    const operator = random.pick(operators);
    return [operator, ...times(/[&|>U]/.test(operator) ? 2 : 1, () => formulaOf(operators, names, depth - 1))];
  };
  const usual = (isLinear, names) => {
    const [a, b] = times(2, () => condition(names));
    const [always, eventually] = isLinear ? ['G', 'F'] : ['AG', random.pick(['AF', 'EF'])];
    return random.pick([
      [always, ['|', a, b]],
      [always, [eventually, a]],
      [always, ['->', a, [eventually, b]]],
      [always, ['->', a, [eventually, b]]],
      [eventually, [always, a]],
      [eventually, a],
    ]);
  };

  const everyInstance = random.pick([undefined, 'weak', 'strong']);
  const declared = times(random.pick([0, 0, 1, 2]), assumption);
  const fairness = [
    ...declared.flatMap(({ constraints }) => constraints),
    ...(everyInstance ? system.instances.map((_, at) => fairTo(moves(at), everyInstance === 'strong')) : []),
  ];
  const properties = times(count, at => {
    const isLinear = random.chance(0.6);
    const names = random.pick([[], [], ['i'], ['i'], ['i', 'j']]);
    const body = random.chance(0.55)
      ? usual(isLinear, names)
      : formulaOf(isLinear ? LTL : CTL, names, random.int(1, 2));
    const isSome = names.length === 1 && guessesIn(body) * size <= MOST_GUESSES && random.chance(0.4);
    const instances = bindingsOf(names).map(own => bind(body, own));
    const parts = isSome ? [instances.reduce((a, b) => ['|', a, b])] : instances;
    const premise = isLinear && random.chance(0.3) ? assumption() : undefined;
    const holdsUnder = own => parts.every(part => (isLinear ? fairLtlHolds : fairCtlHolds)(system, part, own));
    const all = [...fairness, ...(premise?.constraints ?? [])];
    const holds = holdsUnder(all);
    const text = `${premise ? `${premise.text} -> ` : ''}(${quantified(isSome ? 'exists' : 'forall', names)}${textOf(body)})`;
    return {
      line: `${isLinear ? 'LTL' : 'CTL'} p${at}: ${text};`,
      holds,
      needsFairness: all.length > 0 && (holds || !isLinear) && holds !== holdsUnder([]),
    };
  });
  const lines = [...declared.map(({ text }, at) => `FAIRNESS f${at}: ${text};`), ...properties.map(({ line }) => line)];
  return { lines, properties, everyInstance };
}
