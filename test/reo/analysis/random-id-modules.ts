// Random modules that handle ids as protocols do. Unless `slip` says so, no rule treats one id differently from another.
import { times } from '../../support/random.js';

const PHASES = ['idle', 'waiting', 'busy'];

/** One kind of id: how its values are numbered, what stands for nobody, and how an array is indexed by it. */
export function randomKind(random, name, size, rotates = false) {
  const low = random.pick([0, 0, 1]);
  const high = low + size - 1;
  const nobody = low === 1 ? 0 : random.pick([-1, -1, size]);
  const isPadded = low === 1 && random.chance(0.4);
  const offset = value => (low === 0 ? value : `${value} - 1`);
  return {
    name,
    size,
    low,
    high,
    nobody,
    rotates,
    offset,
    length: isPadded ? size + 1 : size,
    index: value => (isPadded ? value : offset(value)),
    successor: value => (low === 0 ? `(${value} + 1) % ${size}` : `${value} % ${size} + 1`),
    types: [
      `TYPE ${name} = int(${low},${high});`,
      `TYPE Maybe${name} = int(${Math.min(low, nobody)},${Math.max(high, nobody)});`,
    ],
  };
}

/** The type of the data, and the selectors of the ids and of the flag in a datum. */
export function randomData(random, [first, second]) {
  const id = (selector, kind = first) => ({ selector, kind });
  const options = second
    ? [
        { form: 'struct', type: 'struct {Id: who; Key: what;}', ids: [id('.who'), id('.what', second)] },
        { form: 'union', type: 'tagged union {Id: who; Key: what;}', ids: [id('.who'), id('.what', second)] },
      ]
    : [
        ...times(3, () => ({ form: 'plain', type: 'Id', ids: [id('')] })),
        { form: 'struct', type: 'struct {Bool: op; Id: who;}', ids: [id('.who')], flag: '.op' },
        { form: 'union', type: 'tagged union {Bool: op; Id: who;}', ids: [id('.who')], flag: '.op' },
        ...(first.size < 4
          ? [{ form: 'struct', type: 'struct {Id: who; Id: to;}', ids: [id('.who'), id('.to')] }]
          : []),
        ...times(2, () => ({ form: 'tagged', type: 'struct {Op: op; Id: who;}', ids: [id('.who')] })),
        { form: 'signal', type: 'enum{signal}', ids: [] },
      ];
  return random.pick(options);
}

/** Each gives a declaration, and the ids and the flags that the variable holds, as functions of a source of ids. */
function randomVariable({ random, slip, note, kinds, data }, name, own) {
  const [kind, other] = [random.pick(kinds), random.pick(kinds)];
  const start = symmetric => (slip('literal start', 0.06) ? ` := ${random.int(kind.low, kind.high)}` : symmetric);
  const pointer = () => ({
    declaration: `Maybe${kind.name} ${name}${start(` := ${kind.nobody}`)}`,
    ids: [{ kind, isOptional: true, text: () => name }],
  });
  const flags = () => ({
    declaration: `Bool ${name}[${kind.length}] := 0`,
    flag: idOf => `${name}[${kind.index(idOf(kind))}]`,
  });
  const makers = {
    pointer,
    'second pointer': pointer,
    flags,
    'free pointer': () => ({
      declaration: `${kind.name} ${name}${start(own === kind && random.chance(0.7) ? ' := id' : '')}`,
      ids: [{ kind, text: () => name }],
    }),
    matrix: () => ({
      declaration: `Bool ${name}[${kind.length}][${other.length}] := 0`,
      flag: idOf => `${name}[${kind.index(idOf(kind))}][${other.index(idOf(other))}]`,
    }),
    pointers: () => ({
      declaration: `Maybe${kind.name} ${name}[${other.length}] := ${kind.nobody}`,
      ids: [{ kind, isOptional: true, text: idOf => `${name}[${other.index(idOf(other))}]` }],
    }),
    message: () => ({
      declaration: `Data ${name}`,
      ids: data.ids.map(({ selector, kind: held }) => ({ kind: held, text: () => name + selector })),
    }),
  };
  const forms = Object.keys(makers);
  const form = random.pick(own && random.chance(0.85) ? forms.slice(0, 4) : forms);
  note(own ? `${form} in a copy` : form);
  return { name, ids: [], ...makers[form]() };
}

/** A port is `{ name, isInput, kind }`, with a kind if it is an array. `own` is the kind of the parameter `id`. */
export function randomIdModule(context, name, { own, ports, variableCount, phaseCount }) {
  const { random, slip, note, kinds, data } = context;
  const variables = times(variableCount, at => randomVariable(context, `v${at}`, own));
  const phases = PHASES.slice(0, phaseCount);

  function rule(firing, from, to) {
    const [choices, guards, conditions, updates] = [[], [], [], []];
    const known = own ? [{ kind: own, text: 'id' }] : [];
    const span = kind => `${kind.low}..${kind.size > 1 && slip('one short') ? kind.high - 1 : kind.high}`;
    const chosen = kind => {
      const text = `k${choices.length}`;
      choices.push(`${text} in ${span(kind)}`);
      known.push({ kind, text });
      return text;
    };
    const heldOf = kind => variables.flatMap(({ ids }) => ids).filter(held => held.kind === kind);
    /** With `isSure`, it is never nobody. */
    const idOf = (kind, isSure = false, depth = 0) => {
      if (slip('literal')) return `${random.int(kind.low, kind.high)}`;
      const [given, held] = [known.filter(id => id.kind === kind), heldOf(kind)];
      if (held.length > 0 && depth < 2 && random.chance(0.35)) {
        const { text, isOptional } = random.pick(held);
        const read = text(inner => idOf(inner, false, depth + 1));
        if (!isOptional || !isSure) return read;
      }
      const base =
        given.length > 0 && (choices.length > 1 || random.chance(0.85)) ? random.pick(given).text : chosen(kind);
      return (kind.rotates && random.chance(0.3)) || slip('successor') ? `(${kind.successor(base)})` : base;
    };
    const relation = options => (slip('order') ? random.pick(['<', '>=']) : random.pick(options));

    const named = firing.map(({ name: port, kind }) => (kind ? `${port}[${kind.offset(chosen(kind))}]` : port));
    firing.forEach(({ isInput }, at) => {
      // A message that names nobody must still have some number in that field.
      if (data.form === 'tagged' && !slip('untested tag', 0.05)) {
        const isIdle = random.chance(0.4);
        conditions.push(`#${named[at]}.op == ${isIdle ? 'done' : 'ask'}`);
        if (isIdle && !isInput) conditions.push(`#${named[at]}.who == ${kinds[0].low}`);
        if (isIdle && !slip('idle field read', 0.1)) return;
      }
      const parts = data.form === 'union' ? [random.pick([...data.ids, ...data.ids, undefined])] : data.ids;
      for (const { selector, kind } of parts.filter(Boolean)) {
        const text = `#${named[at]}${selector}`;
        if (random.chance(isInput ? 0.3 : 0.9))
          conditions.push(`${text} ${relation(isInput ? ['==', '==', '!='] : ['=='])} ${idOf(kind)}`);
        known.push({ kind, text }, { kind, text });
      }
      const mayFlag = data.flag && (data.form === 'struct' ? random.chance(0.5) : !parts[0]);
      if (mayFlag) conditions.push(`#${named[at]}${data.flag} == ${random.int(0, 1)}`);
    });

    const guardOn = ({ ids, flag }) => {
      const held = random.pick(ids);
      const testWith = source =>
        flag
          ? `${flag(source)} == ${random.pick([0, 0, 1])}`
          : held.isOptional && random.chance(0.5)
            ? `${held.text(source)} ${random.pick(['==', '==', '!='])} ${held.kind.nobody}`
            : `${held.text(source)} ${relation(['==', '!=', '!='])} ${source(held.kind)}`;
      if (!flag && !held) return '1 == 1';
      if (random.chance(0.75)) return testWith(idOf);
      const kind = random.pick(kinds);
      note('quantifier');
      const body = testWith(other => (other === kind && random.chance(0.8) ? 'q' : idOf(other)));
      const except = random.chance(0.4) ? `q == ${idOf(kind)} | ` : '';
      return `(${random.pick(['forall', 'exists'])} q in ${span(kind)}: ${except}${body})`;
    };
    for (const variable of variables) {
      if (random.chance(0.3)) {
        const guard = random.chance(0.15) ? `(${guardOn(variable)} | ${guardOn(variable)})` : guardOn(variable);
        (guard.includes('#') ? conditions : guards).push(guard);
      }
      const held = random.pick(variable.ids);
      if (random.chance(0.4)) continue;
      if (variable.flag) updates.push(`${variable.flag(idOf)} := ${random.int(0, 1)}`);
      else if (held?.isOptional && random.chance(0.35)) updates.push(`${held.text(idOf)} := ${held.kind.nobody}`);
      else if (held && random.chance(0.1))
        updates.push(`${held.text(idOf)} := (${guardOn(variable)} ? ${idOf(held.kind)} : ${idOf(held.kind)})`);
      else if (held) updates.push(`${held.text(idOf)} := ${idOf(held.kind, !held.isOptional)}`);
    }
    if (own && slip('special rule')) guards.push(`id != ${random.int(own.low, own.high)}`);
    if (from && phases.length > 1) guards.unshift(`pc == ${from}`);
    if (to && phases.length > 1) updates.unshift(`pc := ${to}`);
    const flow = [named.length > 0 ? `{${named.join(', ')}}` : 'epsilon', ...conditions].join(' & ');
    return `  ${choices.length > 0 ? `choose ${choices.join(', ')}: ` : ''}${guards.join(' & ')} -[${flow}]-> ${updates.join(' & ')};`;
  }

  // The first rules go round the phases and use each port, so that most models have long runs.
  const turns = random.shuffled([...ports, ...times(Math.max(0, phases.length - ports.length), () => undefined)]);
  const rules = [
    ...turns.map((port, at) =>
      rule(port ? [port] : [], ...(at < phases.length ? [phases[at], phases[(at + 1) % phases.length]] : [])),
    ),
    ...times(random.int(0, 2), () =>
      rule(
        ports.filter(() => random.chance(0.35)),
        random.pick([...phases, undefined]),
        random.pick([...phases, undefined]),
      ),
    ),
  ];
  const declared = ports.map(
    ({ name: port, isInput, kind }) => `  ${isInput ? 'in' : 'out'}: ${port}${kind ? `[${kind.size}]` : ''};`,
  );
  const start = own && slip('special start', own.rotates ? 0.4 : 0.08) ? `(id == ${own.low} ? waiting : idle)` : 'idle';
  const startsAnywhere = random.chance(0.08);
  const constrained = variables.filter(
    ({ name: pointer, declaration }) => own?.size > 1 && declaration === `${own.name} ${pointer}` && random.chance(0.6),
  );
  const text = [
    `MODULE ${name}${own ? '<id>' : ''} {`,
    ...declared,
    ...(phases.length > 1 ? [`  var: enum{${phases.join(', ')}} pc${startsAnywhere ? '' : ` := ${start}`};`] : []),
    ...variables.map(({ declaration }) => `  var: ${declaration};`),
    ...constrained.map(({ name: pointer }) => `  init: ${pointer} != id;`),
    ...rules,
    '}',
  ].join('\n');
  return { text, variables, phases };
}
