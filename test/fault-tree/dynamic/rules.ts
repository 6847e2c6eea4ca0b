// The steps of a dynamic tree, for the two references. Nothing is reduced, and nothing is shared with the product.
import { isEffect } from './random-trees.js';

const isSpare = ({ type }) => ['wsp', 'csp', 'hsp'].includes(type);
const [UNTOSSED, HEADS, TAILS] = [0, 1, 2];

/** For each element, one member of all that is connected to it through gates that are no spare gates. */
function componentsOf(nodes) {
  let labels = nodes.map((_, at) => at);
  for (const [at, node] of nodes.entries()) {
    if (isEffect(node) || isSpare(node)) continue;
    for (const input of node.inputs) labels = labels.map(label => (label === labels[input] ? labels[at] : label));
  }
  return labels;
}

function bottomUp(nodes) {
  const order = new Set();
  const visit = at => {
    nodes[at].inputs.forEach(visit);
    if (nodes[at].type) order.add(at);
  };
  for (const [at, node] of nodes.entries()) if (!isEffect(node)) visit(at);
  return [...order];
}

/**
 * A state has, by element: `failed`; `mark`, which is the stage of an event, the place of the input that a spare gate
 * uses, 1 for a priority gate that is out of order, or the coin of a pdep; and `active`, by component.
 */
export function rulesOf({ top, elements }, target = top) {
  const names = [...elements.keys()];
  const nodes = [...elements.values()].map(own => ({
    ...own,
    inputs: (own.inputs ?? []).map(name => names.indexOf(name)),
  }));
  const where = isWanted => [...nodes.keys()].filter(at => isWanted(nodes[at]));
  const [gates, spareGates, component] = [bottomUp(nodes), where(isSpare), componentsOf(nodes)];
  const inputsOf = type => where(node => node.type === type).map(at => nodes[at].inputs);
  const [sequences, exclusions] = [inputsOf('seq'), inputsOf('mutex')];
  const dependencies = where(({ type }) => type === 'fdep' || type === 'pdep');
  const constants = where(({ type, lambda }) => !type && lambda === undefined);
  const timed = where(({ lambda }) => lambda > 0);
  const goal = names.indexOf(target);

  const copy = ({ failed, mark, active }) => ({ failed: [...failed], mark: [...mark], active: [...active] });
  const marked = (state, at, value) => ({ ...state, mark: state.mark.with(at, value) });
  const inUse = (state, gate) => nodes[gate].inputs[state.mark[gate]];
  const isOutOfOrder = ({ failed }, inputs) =>
    inputs.some((own, at) => at > 0 && failed[own] && !failed[inputs[at - 1]]);

  const activate = state => {
    const wakes = gate =>
      state.active[component[gate]] && !state.failed[gate] && !state.active[component[inUse(state, gate)]];
    for (let gate; (gate = spareGates.find(wakes)) !== undefined;) state.active[component[inUse(state, gate)]] = 1;
    return state;
  };

  /** Whether the gate fails now. */
  const react = (state, gate) => {
    const { type, inputs } = nodes[gate];
    const { failed, mark } = state;
    const count = inputs.filter(input => failed[input]).length;
    if (isSpare(nodes[gate])) {
      if (!failed[inUse(state, gate)]) return false;
      const isFree = input => !failed[input] && spareGates.every(other => inUse(state, other) !== input);
      const next = inputs.findIndex((input, at) => at > mark[gate] && isFree(input));
      if (next >= 0) mark[gate] = next;
      return next < 0;
    }
    if (type === 'pand' && isOutOfOrder(state, inputs)) mark[gate] = 1;
    if (type === 'por' && count > 0 && !failed[inputs[0]]) mark[gate] = 1;
    const needed = { and: inputs.length, pand: inputs.length, or: 1, por: 1 }[type] ?? parseInt(type);
    return mark[gate] === 0 && count >= needed;
  };

  /** Nothing if a restriction forbids the step. */
  const fail = (before, element) => {
    const mustWait = inputs => inputs.some((own, at) => own === element && at > 0 && !before.failed[inputs[at - 1]]);
    if (sequences.some(mustWait)) return undefined;
    const state = copy(before);
    [state.failed[element], state.mark[element]] = [1, nodes[element].type ? state.mark[element] : 0];
    for (const gate of gates) if (!state.failed[gate] && react(state, gate)) state.failed[gate] = 1;
    if (sequences.some(inputs => isOutOfOrder(state, inputs))) return undefined;
    if (exclusions.some(inputs => inputs.filter(input => state.failed[input]).length > 1)) return undefined;
    return activate(state);
  };

  /** The outcomes, as [probability, state], of failing an element by chance. None if the step is forbidden. */
  const gamble = (state, element, chance, otherwise) => {
    const after = fail(state, element);
    const outcomes = after && [
      [chance, after],
      [1 - chance, otherwise],
    ];
    return outcomes?.filter(([probability]) => probability > 0);
  };

  const firings = (state, at) => {
    const { type, chance, inputs } = nodes[at];
    const [trigger, ...dependents] = inputs;
    if (!state.failed[trigger] || state.mark[at] === TAILS) return [];
    if (type === 'pdep' && dependents.length > 1 && state.mark[at] === UNTOSSED)
      return [[HEADS, TAILS].map(side => [side === HEADS ? chance : 1 - chance, marked(state, at, side)])];
    const own = type === 'pdep' && dependents.length === 1 ? chance : 1;
    return dependents.filter(one => !state.failed[one]).map(one => gamble(state, one, own, marked(state, at, TAILS)));
  };

  const waiting = spareGates.flatMap(gate => nodes[gate].inputs.map(input => component[input]));
  const none = nodes.map(() => 0);
  return {
    start: activate({
      failed: none,
      mark: none,
      active: nodes.map((_, at) => Number(at === component[names.indexOf(top)] || !waiting.includes(at))),
    }),
    hasFailed: state => state.failed[goal] === 1,

    /** What can happen before time passes: for each choice, its outcomes. */
    choices: state =>
      [
        ...dependencies.flatMap(at => firings(state, at)),
        ...constants
          .filter(at => !state.failed[at] && state.mark[at] === UNTOSSED)
          .map(at => gamble(state, at, nodes[at].prob, marked(state, at, TAILS))),
      ].filter(Boolean),

    /** The events whose stage can end, with their present rates. */
    clocks: state =>
      timed
        .filter(at => !state.failed[at] && state.mark[at] < (nodes[at].phases ?? 1))
        .map(at => [at, nodes[at].lambda * (state.active[component[at]] ? 1 : (nodes[at].dorm ?? 1))])
        .filter(([, rate]) => rate > 0),

    /** The outcomes when a stage ends. None if the step is forbidden. */
    endOfStage: (state, at) => {
      const { phases = 1, prob = 1 } = nodes[at];
      const later = marked(state, at, state.mark[at] + 1);
      return later.mark[at] < phases ? [[1, later]] : (gamble(state, at, prob, later) ?? []);
    },
  };
}
