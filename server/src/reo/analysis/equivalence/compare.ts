import type { Bdd } from '../../../bdd/bdd.js';
import { spelling } from '../../../bdd/integers.js';
import { Manager } from '../../../bdd/manager.js';
import { attempt, type Budget, type Outcome } from '../../../core/budget.js';
import { range, unique } from '../../../core/collections.js';
import type { Automata } from '../circuit/automata.js';
import { SymbolicSystem } from '../symbolic/system.js';
import { areEqual, type Unit } from '../symbolic/unit.js';
import { datumText, typeText, valueCount, type Type } from '../values/types.js';
import { Bisimulation, sameLabels, type Bisimilarity, type Relabelling } from './bisimulation.js';
import { play } from './game.js';
import { liftRun, type ConcreteRun } from '../verification/lift.js';

const MOST_TRANSLATED_DATA = 4096;

/** One of the two circuits, as the units of a symbolic product. */
export interface Side {
  readonly builder: Automata;
  readonly units: readonly Unit[];
  readonly dataType: Type;
}

/** Two runs with the same visible flows, of which one has a last step that the other cannot follow. */
export interface Distinction {
  readonly runs: readonly ConcreteRun[];
  readonly builders: readonly Automata[];
  /** The side that makes that step. */
  readonly longer: number;
}

export interface Comparison {
  readonly bisimilarity: Bisimilarity;
  readonly dataTypes: readonly Type[];
  readonly areEquivalent: boolean;
  /** Among the states of both. */
  readonly classCount: number;
  readonly distinction?: Outcome<Distinction>;
}

/** The two must export as many sources and as many sinks, which correspond by position. */
export function compare(sides: readonly Side[], bisimilarity: Bisimilarity, budget: Budget): Comparison {
  const manager = new Manager(budget);
  const builders = sides.map(({ builder }) => builder);
  const systems = sides.map(({ builder, units }) => new SymbolicSystem(manager, builder.netlist, units));
  const dataTypes = sides.map(({ dataType }) => dataType);
  const { count, translate } = commonData(dataTypes, systems, budget);
  const relabel: Relabelling = (system, codes) =>
    translate
      ? system.steps.andExists(translate(system, codes), manager.cube(system.labels.flat()))
      : sameLabels(system, codes);
  const bisimulation = new Bisimulation(systems, count + 1, relabel, bisimilarity);
  const areApart = (): boolean => !bisimulation.initialClasses().reduce((a, b) => a.xor(b)).isFalse;
  const { classCount } = bisimulation.refineFully();
  if (!areApart()) return { bisimilarity, dataTypes, areEquivalent: true, classCount };

  const distinction = attempt(() => {
    const { paths, winner } = play(bisimulation.refineStepwise(areApart));
    const runs = paths.map(({ departures, end }, side) => {
      const positions = departures.map(({ state, flow }) => ownFlow(bisimulation, side, flow, state, translate));
      return liftRun(systems[side], [...positions, end.solution()!], undefined, builders[side]);
    });
    return { runs, builders, longer: winner };
  });
  return { bisimilarity, dataTypes, areEquivalent: false, classCount, distinction };
}

/** Where the types of Data differ, data correspond by how they are written. */
function commonData(
  types: readonly Type[],
  systems: readonly SymbolicSystem[],
  budget: Budget,
): { count: number; translate?: Relabelling } {
  if (unique(types.map(typeText)).length === 1) return { count: valueCount(types[0]) };
  budget.withWork(MOST_TRANSLATED_DATA).tick(Math.max(...types.map(valueCount)));
  const texts = types.map(type => ['', ...range(valueCount(type)).map(datum => datumText(type, datum))]);
  const all = unique(texts.flat());
  const translate: Relabelling = (system, codes) => {
    const { manager, labels } = system;
    const own = texts[systems.indexOf(system)];
    return manager.all(
      labels.map((label, end) =>
        manager.any(
          own.map((text, code) => spelling(manager, label, code).and(spelling(manager, codes[end], all.indexOf(text)))),
        ),
      ),
    );
  };
  return { count: all.length - 1, translate };
}

/** The position of a state whose step has this flow, in the system's own variables. */
function ownFlow(
  { systems, labels, manager }: Bisimulation,
  side: number,
  flow: Bdd,
  state: Bdd,
  translate: Relabelling | undefined,
): Set<number> {
  const system = systems[side];
  const width = labels.length / Math.max(1, system.labels.length);
  const codes = system.labels.map((_, end) => labels.slice(end * width, (end + 1) * width));
  const link = translate?.(system, codes) ?? areEqual(manager, system.labels.flat(), labels);
  return link.and(flow).and(state).solution()!;
}
