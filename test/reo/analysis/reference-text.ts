// The semantics of a model's text by brute force, for circuits without loops. It shares no code with the product.
import { readFileSync } from 'node:fs';
import { expressionOf, extended } from './reference-expressions.js';
import { enabled, fires, moves } from './reference-fairness.js';
import { moduleOf, tuplesOf, typeOf } from './reference-modules.js';

const BUILTIN = readFileSync(new URL('../../../libraries/builtin.rsl', import.meta.url), 'utf8');

function circuitOf(text) {
  const types = { Data: typeOf('Bool', {}) };
  for (const [, name, type] of text.matchAll(/^TYPE (\w+) = (.*);$/gm)) types[name] = typeOf(type, { ...types });
  const declarations = new Map(
    [...`${BUILTIN}\n${text}`.matchAll(/^(MODULE|CIRCUIT) (\w+)(?:<(.*?)>)? \{$([^]*?)^\}/gm)].map(
      ([, kind, name, parameters, body]) => [name, { kind, parameters: parameters?.split(', ') ?? [], body }],
    ),
  );
  const [nodes, instances] = [[], []];
  function open(body, prefix, outer) {
    const nodeAt = name => {
      const known = outer[name] ?? nodes.findIndex(node => node.name === prefix + name);
      return known < 0 ? nodes.push({ name: prefix + name, ends: [] }) - 1 : known;
    };
    for (const [, name] of body.matchAll(/(\S+) = ROUTE_NODE/g)) nodes[nodeAt(name)].isRoute = true;
    for (const [, name, prototype, given, ends] of body.matchAll(/(\S+) = new (\w+)(?:<(.*)>)?(?:\((.*)\))?;/g)) {
      const { kind, parameters, body: inner } = declarations.get(prototype);
      const own = (ends?.match(/[^\s,;]+/g) ?? []).map(nodeAt);
      if (kind === 'CIRCUIT') {
        open(inner, `${prefix}${name}.`, { 'sink[0]': own[0] });
        continue;
      }
      const values = parameters.map((parameter, at) => [parameter, expressionOf(given.split(', ')[at])({})]);
      const module = moduleOf(inner, types, Object.fromEntries(values));
      own.forEach((node, port) =>
        nodes[node].ends.push({ instance: instances.length, port, reads: port < module.inputs }),
      );
      instances.push({ name: prefix + name, module, nodes: own });
    }
  }
  open(declarations.get('main').body, '', {});
  return { nodes, instances, data: types.Data.values };
}

/** Whether the moves of the first instances can still be made up to a step, as far as this node can tell. */
function mayFire({ ends, isRoute }, chosen) {
  const count = { writers: 0, readers: 0, writing: 0, reading: 0, openWriters: 0, openReaders: 0 };
  let datum = null;
  for (const { instance, port, reads } of ends) {
    const own = chosen[instance]?.flow[port] ?? null;
    count[reads ? 'readers' : 'writers']++;
    if (instance >= chosen.length) count[reads ? 'openReaders' : 'openWriters']++;
    if (own === null) continue;
    if (datum !== null && own !== datum) return false;
    datum = own;
    count[reads ? 'reading' : 'writing']++;
  }
  const mayReach = (wanted, active, open) => active <= wanted && wanted <= active + open;
  return (
    datum === null ||
    (mayReach(Math.min(count.writers, 1), count.writing, count.openWriters) &&
      mayReach(isRoute ? Math.min(count.readers, 1) : count.readers, count.reading, count.openReaders))
  );
}

/** A graph as in reference-fairness.ts, with its circuit. None if it has too many steps. `stepsFrom` takes any state. */
export function systemOf(text, mostSteps = Infinity) {
  const circuit = circuitOf(text);
  const { nodes, instances } = circuit;
  const known = new Map();
  function stepsFrom(state) {
    if (known.has(state)) return known.get(state);
    const [locals, found, chosen] = [state.split(',').map(Number), new Map(), []];
    const extend = () => {
      const next = instances[chosen.length];
      for (const move of next ? [null, ...next.module.movesFrom(locals[chosen.length])] : []) {
        chosen.push(move);
        if (next.nodes.every(node => mayFire(nodes[node], chosen))) extend();
        chosen.pop();
      }
      if (next || !chosen.some(Boolean)) return;
      const step = {
        to: chosen.map((move, at) => move?.to ?? locals[at]).join(),
        movers: chosen.flatMap((move, at) => (move ? [at] : [])),
        data: nodes.map(({ ends }) =>
          ends.reduce((datum, { instance, port }) => datum ?? chosen[instance]?.flow[port] ?? null, null),
        ),
      };
      found.set(`${step.to} ${step.movers} ${step.data}`, step);
    };
    extend();
    return known.set(state, [...found.values()]).get(state);
  }
  if (instances.reduce((count, { module }) => count * module.initial.length, 1) > mostSteps / 4) return undefined;
  const initial = tuplesOf(instances.map(({ module }) => module.initial)).map(String);
  const steps = new Map(initial.map(state => [state, undefined]));
  let stepCount = 0;
  for (const state of steps.keys()) {
    steps.set(state, stepsFrom(state));
    stepCount += stepsFrom(state).length;
    if (stepCount > mostSteps) return undefined;
    for (const { to } of stepsFrom(state)) if (!steps.has(to)) steps.set(to, undefined);
  }
  return { ...circuit, initial, steps, stepCount, stepsFrom, conditionOf: conditionsIn(circuit) };
}

/** Gives a property's condition, with these values for its free names, as a function of a position. */
function conditionsIn({ nodes, instances, data }) {
  const place = (scope, name, value) => {
    const keys = name.match(/#?\w+/g);
    keys.slice(0, -1).reduce((own, key) => (own[key] ??= {}), scope)[keys.at(-1)] = value;
  };
  const scopes = new WeakMap();
  const scopeAt = position => {
    const { state, step, options } = position;
    if (scopes.has(step)) return scopes.get(step);
    const scope = {
      deadlock: options.length === 0,
      moves: ({ takesPart }) => takesPart(position),
      enabled: ({ takesPart }) => enabled(takesPart)(position),
    };
    state.split(',').forEach((local, at) => {
      place(scope, instances[at].name, { ...instances[at].module.valuesIn(local), takesPart: moves(at) });
    });
    nodes.forEach(({ name }, node) => {
      place(scope, name, { takesPart: fires(node) });
      place(scope, `#${name}`, data[step.data[node]]);
    });
    return scopes.set(step, scope).get(step);
  };
  return (text, names = {}) => {
    const [expression, truths] = [expressionOf(text), new Map()];
    return position => {
      if (!truths.has(position.step))
        truths.set(position.step, Boolean(expression(extended(scopeAt(position), names))));
      return truths.get(position.step);
    };
  };
}
