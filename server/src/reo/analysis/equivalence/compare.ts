import type { Bdd } from '../../../bdd/bdd.js';
import { spelling } from '../../../bdd/integers.js';
import { Manager } from '../../../bdd/manager.js';
import { attempt, type Budget, type Outcome } from '../../../core/budget.js';
import { range, unique } from '../../../core/collections.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import { SymbolicSystem } from '../symbolic/system.js';
import { areEqual, type Unit } from '../symbolic/unit.js';
import { datumText, typeText, valueCount, type Type } from '../values/types.js';
import { Bisimulation, sameLabels, type Relabelling } from './bisimulation.js';
import { liftRun, type ConcreteRun } from '../verification/lift.js';

const MOST_TRANSLATED_DATA = 4096;

/** One of the two circuits, as the units of a symbolic product. */
export interface Side {
  readonly builder: QuotientBuilder;
  readonly units: readonly Unit[];
  readonly dataType: Type;
}

/** Two runs with the same flows, of which one has a last step that the other cannot follow. */
export interface Distinction {
  readonly runs: readonly ConcreteRun[];
  readonly builders: readonly QuotientBuilder[];
}

export interface Comparison {
  readonly areEquivalent: boolean;
  /** Among the states of both. */
  readonly classCount: number;
  readonly distinction?: Outcome<Distinction>;
}

/** The two must export as many sources and as many sinks, which correspond by position. */
export function compare(sides: readonly Side[], budget: Budget): Comparison {
  const manager = new Manager(budget);
  const builders = sides.map(({ builder }) => builder);
  const systems = sides.map(({ builder, units }) => new SymbolicSystem(manager, builder.netlist, units));
  const { count, translate } = commonData(
    sides.map(({ dataType }) => dataType),
    systems,
    budget,
  );
  const relabel: Relabelling = (system, codes) =>
    translate
      ? system.steps.andExists(translate(system, codes), manager.cube(system.labels.flat()))
      : sameLabels(system, codes);
  const bisimulation = new Bisimulation(systems, count + 1, relabel);
  const startClasses = (): Bdd[] =>
    systems.map(({ initial }, side) => bisimulation.classesOf(initial, side, bisimulation.rounds.length - 1));
  const areApart = (): boolean => !startClasses().reduce((a, b) => a.xor(b)).isFalse;
  const { classCount } = bisimulation.refineFully();
  if (!areApart()) return { areEquivalent: true, classCount };

  const distinction = attempt(() => {
    const last = bisimulation.refineStepwise(areApart).rounds.length - 1;
    const starts = startClasses();
    const side = starts[0].andNot(starts[1]).isFalse ? 1 : 0;
    const unmatched = systems[side].initial
      .and(bisimulation.statesIn(starts[side].andNot(starts[1 - side]), side, last))
      .pick(systems[side].now);
    const paths = play(bisimulation, side, unmatched, (own, flow, state) =>
      ownFlow(bisimulation, own, flow, state, translate),
    );
    return {
      runs: paths.map((positions, own) => liftRun(systems[own], positions, undefined, builders[own])),
      builders,
    };
  });
  return { areEquivalent: false, classCount, distinction };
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

/**
 * The bisimulation game. One side makes a step into a class that the other cannot reach with that flow. The other
 * gives the answer that holds out longest, until it has none.
 */
function play(
  bisimulation: Bisimulation,
  firstSide: number,
  start: Bdd,
  positionOf: (side: number, flow: Bdd, state: Bdd) => Set<number>,
): Set<number>[][] {
  const { systems, steps, labels, digits, manager } = bisimulation;
  const answer = (state: Bdd, side: number, options: Bdd): Bdd => {
    const round = bisimulation.roundApart(state, side, options)! - 1;
    return options
      .and(bisimulation.statesIn(bisimulation.classesOf(state, side, round), 1 - side, round))
      .pick(systems[1 - side].now);
  };
  const inOrder = (side: number, own: Bdd, other: Bdd): Bdd[] => (side === 0 ? [own, other] : [other, own]);
  const paths: Set<number>[][] = [[], []];
  for (let states = inOrder(firstSide, start, answer(start, firstSide, systems[1 - firstSide].initial)); ;) {
    const round = bisimulation.roundApart(states[0], 0, states[1])! - 1;
    const moves = systems.map(({ next, toNext }, side) =>
      steps[side].given(states[side]).andExists(bisimulation.rounds[round][side].rename(toNext), manager.cube(next)),
    );
    const side = moves[0].andNot(moves[1]).isFalse ? 1 : 0;
    const move = moves[side].andNot(moves[1 - side]).pick([...labels, ...digits]);
    const [flow, target] = [move.exists(manager.cube(digits)), move.exists(manager.cube(labels))];
    const successors = systems.map(({ toNow }, own) => steps[own].given(states[own]).given(flow).rename(toNow));
    const reached = successors[side].and(bisimulation.statesIn(target, side, round)).pick(systems[side].now);
    states.forEach((state, own) => paths[own].push(positionOf(own, flow, state)));
    if (successors[1 - side].isFalse) {
      paths[side].push(reached.solution()!);
      return paths;
    }
    states = inOrder(side, reached, answer(reached, side, successors[1 - side]));
  }
}
