// Random modules as tables, so that they can be renamed, written as CARML, and compared without the product.
import { permutations, times } from '../../support/random.js';

const PORTS = 2;

export function randomModule(random) {
  const variables = times(random.int(2, 3), () => {
    const size = random.int(2, 3);
    return { size, isEnum: random.chance(0.5), initial: random.chance(0.3) ? undefined : random.int(0, size - 1) };
  });
  const some = (chance, valueOf) => variables.map((own, at) => (random.chance(chance) ? valueOf(own, at) : undefined));
  const value = ({ size }) => random.int(0, size - 1);
  const rules = times(random.int(1, 5), () => ({
    guard: some(0.4, value),
    fires: times(PORTS, () => random.chance(0.5)),
    updates: some(0.5, value),
  }));
  return { variables, rules };
}

export function randomRenaming({ variables }, random) {
  return {
    ports: random.shuffled(times(PORTS)),
    places: random.shuffled(times(variables.length)),
    values: variables.map(({ size, isEnum }) => (isEnum ? random.shuffled(times(size)) : times(size))),
  };
}

const placed = (items, places) => times(items.length, at => items[places.indexOf(at)]);

export function renamed({ variables, rules }, { ports, places, values }) {
  const state = own =>
    placed(
      own.map((value, at) => values[at][value]),
      places,
    );
  return {
    variables: placed(
      variables.map((own, at) => ({ ...own, initial: values[at][own.initial] })),
      places,
    ),
    rules: rules
      .map(({ guard, fires, updates }) => ({
        guard: state(guard),
        fires: placed(fires, ports),
        updates: state(updates),
      }))
      .reverse(),
  };
}

/** One guard, port or assignment changed. */
export function mutated({ variables, rules }, random) {
  const [at, variable] = [random.int(0, rules.length - 1), random.int(0, variables.length - 1)];
  const part = random.pick(['guard', 'fires', 'updates']);
  const old = rules[at][part];
  const changed =
    part === 'fires' ? old.with(0, !old[0]) : old.with(variable, ((old[variable] ?? 0) + 1) % variables[variable].size);
  return { variables, rules: rules.with(at, { ...rules[at], [part]: changed }) };
}

const productOf = lists => lists.reduce((all, list) => all.flatMap(own => list.map(item => [...own, item])), [[]]);

/** Types, initial states and steps, listed. */
export function meaningOf({ variables, rules }) {
  const states = productOf(variables.map(({ size }) => times(size)));
  const meeting = wanted => states.filter(state => wanted.every((value, at) => (value ?? state[at]) === state[at]));
  const steps = rules.flatMap(({ guard, fires, updates }) =>
    meeting(guard).map(state => `${state} ${fires} ${state.map((value, at) => updates[at] ?? value)}`),
  );
  return JSON.stringify([
    variables.map(({ size, isEnum }) => [size, isEnum]),
    meeting(variables.map(({ initial }) => initial)),
    [...new Set(steps)].sort(),
  ]);
}

export function areEqualByBruteForce(original, copy) {
  const wanted = meaningOf(original);
  return productOf([
    [...permutations(times(PORTS))],
    [...permutations(times(copy.variables.length))],
    productOf(copy.variables.map(({ size, isEnum }) => (isEnum ? [...permutations(times(size))] : [times(size)]))),
  ]).some(([ports, places, values]) => meaningOf(renamed(copy, { ports, places, values })) === wanted);
}

export const valueText = ({ variables }, letter, at, value) =>
  variables[at].isEnum ? `${letter}l${at}_${value}` : `${value}`;

/** Every name starts with the letter. */
export function moduleText(module, name, letter) {
  const text = (at, value) => valueText(module, letter, at, value);
  const each = (values, operator) =>
    values
      .flatMap((value, at) => (value === undefined ? [] : [`${letter}v${at} ${operator} ${text(at, value)}`]))
      .join(' & ');
  const variables = module.variables.map(({ size, isEnum, initial }, at) => {
    const type = isEnum ? `enum {${times(size, value => text(at, value)).join(', ')}}` : `int(0,${size - 1})`;
    return `var: ${type} ${letter}v${at}${initial === undefined ? '' : ` := ${text(at, initial)}`};`;
  });
  const rules = module.rules.map(({ guard, fires, updates }) => {
    const ports = fires.flatMap((isFiring, port) => (isFiring ? [`${letter}p${port}`] : []));
    return `${each(guard, '==')} -[${ports.length > 0 ? `{${ports}}` : 'epsilon'}]-> ${each(updates, ':=')};`;
  });
  return `MODULE ${name} {\n${[`in: ${times(PORTS, port => `${letter}p${port}`)};`, ...variables, ...rules].join('\n')}\n}\n`;
}
