// Reads the modules of random models, and lists their moves by trying everything. It shares no code with the product.
import { times } from '../../support/random.js';
import { between, expressionOf, extended } from './reference-expressions.js';

/** Every way to pick one item of each list. The first list runs fastest. */
export const tuplesOf = lists =>
  lists.reduce((sofar, list) => list.flatMap(item => sofar.map(tuple => [...tuple, item])), [[]]);

/** A type is its values in order. `scalarsOf` writes one as integers, as the product documents. */
export function typeOf(text, types) {
  if (types[text]) return types[text];
  const [, kind, body] = /^(int|enum|struct|tagged union) ?[({](.*)[)}]$/.exec(text === 'Bool' ? 'int(0,1)' : text);
  const fields = [...body.matchAll(/(\w+): (\w+);/g)].map(([, type, name]) => ({ name, type: typeOf(type, types) }));
  const values = {
    int: () => between(...body.split(',').map(Number)),
    enum: () => body.split(', '),
    struct: () =>
      tuplesOf(fields.map(({ type }) => type.values)).map(own =>
        Object.fromEntries(fields.map(({ name }, at) => [name, own[at]])),
      ),
    'tagged union': () => fields.flatMap(({ name, type }) => type.values.map(own => ({ tag: name, [name]: own }))),
  }[kind]();
  const keys = values.map(value => JSON.stringify(value));
  const numberOf = value => keys.indexOf(JSON.stringify(value));
  const scalarsOf = value =>
    kind === 'struct'
      ? fields.flatMap(({ name, type }) => type.scalarsOf(value[name]))
      : [kind === 'int' ? value : numberOf(value)];
  return { kind, values, numberOf, scalarsOf };
}

/** The texts in the outermost brackets. */
function indicesIn(text) {
  const indices = [];
  let depth = 0;
  for (const letter of text) {
    if (letter === ']') depth--;
    if (depth > 0) indices[indices.length - 1] += letter;
    if (letter === '[' && depth === 0) indices.push('');
    if (letter === '[') depth++;
  }
  return indices;
}

const nameIn = text => /^\w+/.exec(text)[0];

function ruleOf(statement) {
  const [, choices = '', guard, ports, condition, updates] =
    /^(?:choose (.*?):)?(.*?)-\[(?:epsilon|\{(.*?)\})(?: & (.*))?\]->(.*)$/.exec(statement);
  return {
    choices: tuplesOf(
      [...choices.matchAll(/(\w+) in (\d+)\.\.(\d+)/g)].map(([, name, low, high]) =>
        between(+low, +high).map(value => [name, value]),
      ),
    ).map(Object.fromEntries),
    guard: expressionOf(guard.trim() || '1'),
    ports: (ports?.split(', ') ?? []).map(port => ({
      name: nameIn(port),
      index: indicesIn(port).map(expressionOf)[0],
    })),
    condition: expressionOf(condition ?? '1'),
    updates: updates
      .split(/ & (?=[^&]*:=)/)
      .filter(own => own.trim())
      .map(own => own.trim().split(' := '))
      .map(([target, value]) => ({
        name: nameIn(target),
        indices: indicesIn(target).map(expressionOf),
        field: /\.(\w+)$/.exec(target)?.[1],
        value: expressionOf(value),
      })),
  };
}

/** A state is a number, and `valuesIn` gives its variables. A flow has the number of a datum, or null, for each port. */
export function moduleOf(body, types, parameters) {
  const statements = body.split(';').map(own => own.trim());
  const declared = word => statements.filter(own => own.startsWith(`${word}: `)).map(own => own.slice(word.length + 2));
  const constants = { ...parameters, first: name => types[name].values[0] };
  const [inputs, outputs] = ['in', 'out'].map(word =>
    declared(word)
      .flatMap(list => list.split(', '))
      .flatMap(port => (port.includes('[') ? times(+indicesIn(port)[0], at => `${nameIn(port)}[${at}]`) : [port])),
  );
  const ports = [...inputs, ...outputs];
  const variables = declared('var').map(text => {
    const [, type, name, lengths, initial] = /^(.*?) (\w+)((?:\[\d+\])*)(?: := (.*))?$/.exec(text);
    return { name, type: typeOf(type, types), lengths: indicesIn(lengths).map(Number), initial };
  });
  const rules = statements.filter(own => own.includes(']->')).map(ruleOf);

  const [states, numbers, moves] = [[], new Map(), []];
  const scalarsOf = values =>
    variables.flatMap(({ name, type }) => [values[name]].flat(3).flatMap(own => type.scalarsOf(own)));
  const numberOf = values => {
    const key = scalarsOf(values).join();
    if (!numbers.has(key)) numbers.set(key, states.push(values) - 1);
    return numbers.get(key);
  };
  const filled = ([length, ...rest], options) =>
    length === undefined ? options : tuplesOf(times(length, () => filled(rest, options)));
  const valuations = optionsOf =>
    tuplesOf(variables.map(own => filled(own.lengths, optionsOf(own)).map(value => [own.name, value]))).map(
      Object.fromEntries,
    );

  /** None if an assignment disables the step. */
  function updated(values, updates, scope) {
    const [next, assigned] = [JSON.parse(JSON.stringify(values)), new Set()];
    for (const { name, indices, field, value } of updates) {
      const { type } = variables.find(own => own.name === name);
      const path = [name, ...indices.map(index => index(scope))];
      const holder = path.slice(0, -1).reduce((own, key) => own?.[key], next);
      const [old, given] = [holder?.[path.at(-1)], value(scope)];
      const whole = field ? { ...(type.kind === 'struct' ? old : { tag: field }), [field]: given } : given;
      if (old === undefined || type.numberOf(whole) < 0 || assigned.has(`${path} ${field}`)) return undefined;
      assigned.add(`${path} ${field}`);
      holder[path.at(-1)] = whole;
    }
    return next;
  }

  function movesBy({ guard, ports: named, condition, updates }, values, scope) {
    const firing = named.map(({ name, index }) => ({ name, at: index?.(scope), isElement: Boolean(index) }));
    const places = firing.map(({ name, at, isElement }) => ports.indexOf(isElement ? `${name}[${at}]` : name));
    if (!guard(scope) || places.includes(-1)) return [];
    return tuplesOf(firing.map(() => times(types.Data.values.length))).flatMap(data => {
      const own = extended(scope, {});
      firing.forEach(({ name, at, isElement }, place) => {
        const datum = types.Data.values[data[place]];
        own[`#${name}`] = isElement ? { ...own[`#${name}`], [at]: datum } : datum;
      });
      const next = condition(own) && updated(values, updates, own);
      return next ? [{ flow: ports.map((_, port) => data[places.indexOf(port)] ?? null), to: numberOf(next) }] : [];
    });
  }

  const starts = valuations(({ type, initial }) => (initial ? [expressionOf(initial)(constants)] : type.values));
  const conditions = declared('init').map(expressionOf);
  let all;
  return {
    inputs: inputs.length,
    initial: starts.filter(values => conditions.every(own => own(extended(constants, values)))).map(numberOf),
    valuesIn: state => states[state],
    scalarsIn: state => scalarsOf(states[state]),
    stateWith(scalars) {
      if (numbers.has(scalars.join())) return numbers.get(scalars.join());
      all ??= new Map(valuations(({ type }) => type.values).map(values => [scalarsOf(values).join(), values]));
      return numberOf(all.get(scalars.join()));
    },
    movesFrom: state =>
      (moves[state] ??= rules.flatMap(rule =>
        rule.choices.flatMap(choice =>
          movesBy(rule, states[state], extended(constants, { ...states[state], ...choice })),
        ),
      )),
  };
}
