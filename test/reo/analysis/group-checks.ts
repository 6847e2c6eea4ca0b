// Tries the groups that the product reports on every reachable state of the reference.
import { expect } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { permuted } from '../../../server/src/groups/cell-layout.js';
import { generatorsOf, imagesOf } from '../../../server/src/groups/group.js';
import { instanceName } from '../../../server/src/reo/analysis/circuit/netlist.js';
import { anonymousCircuit } from '../../../server/src/reo/analysis/rules/rule-circuit.js';
import { QuotientBuilder } from '../../../server/src/reo/analysis/states/quotient-builder.js';
import { idSearchOf } from '../../../server/src/reo/analysis/symmetry/find.js';
import { analyze } from '../../support/models.js';
import { sessionOf } from './each-engine.js';
import { closureOf } from './reference.js';

/** Each generator, as it acts on the states, instances and flow of the reference. */
function actionsOf({ circuit, group }, { instances, nodes }) {
  const { netlist, modules, firstCells, layout } = circuit;
  const builder = new QuotientBuilder(netlist, 'exact', new Budget());
  const bare = name => name.replaceAll('[0]', '');
  const places = netlist.instances.map(own =>
    instances.findIndex(({ name }) => bare(name) === bare(instanceName(own))),
  );
  const points = nodes.map(({ ends: [{ instance, port }] }) => netlist.instances[places.indexOf(instance)].nodes[port]);
  const cellsOf = locals =>
    modules.flatMap((module, at) => {
      const automaton = builder.automatonOf(at);
      return module.cellsOf(automaton, automaton.stateWith(instances[places[at]].module.scalarsIn(locals[places[at]])));
    });
  const stateOf = cells =>
    instances.map(({ module }, instance) => {
      const at = places.indexOf(instance);
      const [automaton, own] = [builder.automatonOf(at), cells.subarray(firstCells[at])];
      return module.stateWith(
        automaton.valuesOf(modules[at].stateOf(automaton, own.subarray(0, modules[at].cells.length))),
      );
    });
  return [...generatorsOf(group)].map(generator => {
    const [images, known] = [imagesOf(generator, layout.ranks.length), new Map()];
    const nodeImages = points.map(point => points.indexOf(images[places.length + point] - places.length));
    return {
      instances: instances.map((_, instance) => places[images[places.indexOf(instance)]]),
      state: state =>
        known.get(state) ??
        known.set(state, stateOf(permuted(layout, cellsOf(state.split(',')), images)).join()).get(state),
      data: data =>
        nodes.map((_, node) => {
          const source = nodeImages.indexOf(node);
          return (data[source] ?? null) === null ? null : circuit.renamedDatum(points[source], data[source], images);
        }),
    };
  });
}

/** Gives the number of orbits of reachable states. */
function expectSymmetries(acting, system, keepsFlow) {
  const { initial, steps, stepsFrom, nodes } = system;
  const actions = actionsOf(acting, system);
  const exported = data => data.filter((_, node) => /^(source|sink)/.test(nodes[node].name));
  const keyOf = ({ to, movers, data }) =>
    `${to} ${keepsFlow ? exported(data) : ''} ${acting.mapsWiring ? `${movers.toSorted()} ${data}` : ''}`;
  const listed = own => [...new Set(own.map(keyOf))].sort().join('\n');
  for (const action of actions) {
    if (acting.keepsStart) expect(initial.map(action.state).sort()).toEqual(initial.toSorted());
    const imageOf = ({ to, movers, data }) => ({
      to: action.state(to),
      movers: movers.map(mover => action.instances[mover]),
      data: acting.mapsWiring ? action.data(data) : data,
    });
    const changesFlow = ({ data }) =>
      keepsFlow && `${exported(imageOf({ to: initial[0], movers: [], data }).data)}` !== `${exported(data)}`;
    const broken = [...steps].find(
      ([state, own]) => listed(own.map(imageOf)) !== listed(stepsFrom(action.state(state))) || own.some(changesFlow),
    );
    expect(broken?.[0], 'a state whose steps a generator does not keep').toBeUndefined();
  }
  const seen = new Set();
  return [...steps.keys()].filter(first => {
    if (seen.has(first)) return false;
    const orbit = new Set([first]);
    for (const state of orbit) for (const action of actions) orbit.add(action.state(state));
    for (const state of orbit) seen.add(state);
    return true;
  }).length;
}

function hasSeveralStates({ module }) {
  const [first, second] = module.initial;
  return second !== undefined || module.movesFrom(first).some(({ to }) => to !== first);
}

/** The groups of the text must be symmetries of the system, and its counts right. Gives what `analyze` reports. */
export function expectGroupsAndCounts(text, system) {
  const [session, budget, reported] = [sessionOf(text), new Budget(), analyze(text)];
  const symmetry = session.symmetryOf(session.model.defaultMain());
  const { anonymous, ids, netlist } = symmetry;
  expect([reported.reachable, reported.deadlocks].map(Number)).toEqual([
    system.steps.size,
    [...system.steps.values()].filter(own => own.length === 0).length,
  ]);
  const result = {
    ...reported,
    renamesIds: Boolean(ids),
    areCopiesStateful: system.instances.every(own => !/client|worker/.test(own.name) || hasSeveralStates(own)),
  };
  // A twin runs the rules of another module, so its variables are not those of the reference.
  if (netlist.instances.some(({ twin }) => twin)) return result;

  const plain = group => ({ circuit: anonymousCircuit(netlist, budget), group, keepsStart: true, mapsWiring: false });
  const fixed = ids ?? plain(anonymous.group);
  expect(Number(reported.orbits), 'orbits').toBe(expectSymmetries(fixed, system, true));
  const stateful = system.instances.flatMap((own, at) => (hasSeveralStates(own) ? [at] : []));
  const moved = actionsOf(fixed, system).map(({ instances }) => stateful.map(at => stateful.indexOf(instances[at])));
  expect(Number(reported.order), 'order').toBe(closureOf(moved, stateful.length).length);
  if (symmetry.idsWithInterface) expectSymmetries(symmetry.idsWithInterface, system, false);

  const search = idSearchOf(anonymous, session.model.globals, budget).value;
  const ofSteps = search.groupFor({ keepsStart: false, keepsFlow: false }, budget);
  const counts = [ofSteps, plain(anonymous.groupWithInterface)].map(own => expectSymmetries(own, system, false));
  const count = counts[Number(ofSteps.order < anonymous.orderWithInterface)];
  // A group that keeps the start is a group of the steps too.
  expect(Number(reported.orbitsOfSteps), 'orbits of steps').toBe(Math.min(count, Number(reported.orbits)));
  return { ...result, movesStart: !ofSteps.keepsStart };
}
