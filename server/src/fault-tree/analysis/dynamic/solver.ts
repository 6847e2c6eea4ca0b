// The figures of a dynamic tree: those of its modules, put together by the BDD of the remainder.
import { attempt, type Budget } from '../../../core/budget.js';
import { getOrAdd, sum } from '../../../core/collections.js';
import { findIsomorphism } from '../../../groups/automorphisms.js';
import type { ColouredGraph } from '../../../groups/graph.js';
import { chanceAt, type Chance } from '../../laws.js';
import { chanceOf, opposite } from '../../laws/chance.js';
import { Circuit, negated, type Literal } from '../circuit.js';
import { meanLifetime } from '../mttf.js';
import { chanceOfTop } from '../probability.js';
import { solve, type Solution } from '../solution.js';
import type { Decomposition } from './decomposition.js';
import { isSettled, WANTED_ERROR, type Estimate, type Interval, type ModelSize } from './estimate.js';
import { Exploration } from './exploration.js';
import { graphOfMachine, machineOf } from './machine.js';
import { MarkovModule } from './markov-module.js';
import { isMarkovian, isNegating } from './net.js';
import { FINENESSES, refined } from './refinement.js';

export const MOST_STATES = 2_000_000;
const FIRST_STATES = 4000;
const GROWTH = 4;
const MOST_INTEGRATIONS = 5;
const SHARE_FOR_EXPLORING = 0.7;
/** For rounding in the remainder, and for the quadrature of the MTTF. */
const [REMAINDER_ERROR, QUADRATURE_ERROR] = [1e-12, 1e-9];

type Figures = ReadonlyMap<MarkovModule, Estimate>;

export class DynamicSolver {
  private readonly moduleAt = new Map<number, MarkovModule>();
  private readonly modules: readonly MarkovModule[];
  private readonly remainder: Solution;
  private readonly isMonotone: boolean;

  constructor(
    private readonly decomposition: Decomposition,
    private readonly useSymmetry: boolean,
    budget: Budget,
    private readonly mostStates: number = MOST_STATES,
  ) {
    const { net, modules, remainder } = decomposition;
    const alike = new Map<string, { graph: ColouredGraph; module: MarkovModule }[]>();
    for (const [root, members] of modules) {
      const machine = machineOf(net, root, members);
      const { graph, kinds } = graphOfMachine(machine);
      const known = useSymmetry ? getOrAdd(alike, kinds, () => []) : [];
      const twin = known.find(other => findIsomorphism(other.graph, graph, budget))?.module;
      const module = twin ?? new MarkovModule(new Exploration(machine, useSymmetry, budget));
      if (twin) twin.copies++;
      else known.push({ graph, module });
      this.moduleAt.set(root, module);
    }
    this.modules = [...new Set(this.moduleAt.values())];
    this.remainder = solveRemainder(decomposition, budget);
    this.isMonotone = !remainder.some(part => isNegating(net[part]));
  }

  unreliability(times: readonly number[], budget: Budget): Estimate[] {
    const exploring = budget.withShareOfTheTime(SHARE_FOR_EXPLORING);
    const known = new Map<MarkovModule, Estimate[]>();
    const estimateAt = (at: number): Estimate =>
      this.combined(new Map([...known].map(([module, own]) => [module, own[at]])), times[at], false);
    const deepen = (size: number): boolean => {
      const open = this.modules.filter(
        own => !known.has(own) || !(own.chain.isWhole || isSettled(known.get(own)!.at(-1)!, WANTED_ERROR / 4)),
      );
      const isExplored = open.map(own => own.explore(Math.min(size, this.mostStates), exploring)).every(Boolean);
      for (const own of open) known.set(own, own.unreliability(times, budget));
      return (
        isExplored &&
        open.length > 0 &&
        size < this.mostStates &&
        !isSettled(estimateAt(times.length - 1), WANTED_ERROR)
      );
    };
    for (let size = FIRST_STATES, goesOn = deepen(size); goesOn;) {
      const outcome = attempt(() => deepen((size *= GROWTH)));
      goesOn = outcome.kind === 'result' && outcome.value;
    }
    return times.map((_, at) => estimateAt(at));
  }

  mttf(budget: Budget): Estimate | undefined {
    if (!this.isMonotone) return undefined;
    const { net, uses, target } = this.decomposition;
    const exploring = budget.withShareOfTheTime(SHARE_FOR_EXPLORING);
    for (const own of this.modules) own.explore(this.mostStates, exploring);
    const only = this.moduleAt.get(target);
    if (only) return only.mttf(budget);
    const estimate = refined(
      FINENESSES.slice(0, this.modules.every(({ chain }) => chain.isWhole) ? MOST_INTEGRATIONS : 1),
      fineness => this.integrated(fineness, budget),
      own => isSettled(own, WANTED_ERROR),
    );
    if (!this.hasChoice) return estimate;
    // The choice that is best for one mission time need not be best for another, so the integrals only enclose both figures.
    const both = { low: estimate.least.low, high: estimate.greatest.high };
    const enclosed = { least: both, greatest: both };
    const members = [...uses.influencesOn(target)];
    if (isSettled(enclosed, WANTED_ERROR) || members.some(part => !isMarkovian(net[part].law))) return enclosed;
    const outcome = attempt(() => {
      const whole = new MarkovModule(new Exploration(machineOf(net, target, members), this.useSymmetry, budget));
      whole.explore(this.mostStates, budget.withShareOfTheTime(SHARE_FOR_EXPLORING));
      return whole.chain.isWhole ? whole.mttf(budget) : enclosed;
    });
    return outcome.kind === 'result' ? outcome.value : enclosed;
  }

  size(): ModelSize {
    const { modules } = this;
    return {
      states: sum(modules.map(({ chain }) => chain.timedStates)),
      statesWithoutSymmetry: modules.reduce(
        (all, { chain, copies }) => all + BigInt(copies) * chain.statesStoodFor,
        0n,
      ),
      modules: this.moduleAt.size,
      solvedModules: modules.length,
      isWhole: modules.every(({ chain }) => chain.isWhole),
    };
  }

  private get hasChoice(): boolean {
    return this.modules.some(({ chain }) => chain.hasChoice);
  }

  private integrated(fineness: number, budget: Budget): Estimate {
    const curves = this.modules.map(own => [own, own.survival(fineness, budget)] as const);
    const known = new Map<number, Estimate>();
    const survivalAt = (time: number): Estimate =>
      getOrAdd(known, time, () => this.combined(new Map(curves.map(([own, curve]) => [own, curve(time)])), time, true));
    const integral = (side: keyof Estimate): Interval => ({
      low: meanLifetime(time => survivalAt(time)[side].low, budget) * (1 - QUADRATURE_ERROR),
      high: meanLifetime(time => survivalAt(time)[side].high, budget) * (1 + QUADRATURE_ERROR),
    });
    return { least: integral('least'), greatest: integral('greatest') };
  }

  /** From the chances that the modules have failed, or that they have survived, to the same for the target. */
  private combined(figures: Figures, time: number, isSurvival: boolean): Estimate {
    const { net } = this.decomposition;
    const at = (side: keyof Estimate, end: keyof Interval): number => {
      const { failed, working } = chanceOfTop(this.remainder, (part): Chance => {
        const module = this.moduleAt.get(part);
        if (!module) return chanceAt(net[part].law, time);
        const chance = chanceOf(figures.get(module)![side][end]);
        return isSurvival ? opposite(chance) : chance;
      });
      return isSurvival ? working : failed;
    };
    const widened = (low: number, high: number): Interval => ({
      low: Math.max(0, low * (1 - REMAINDER_ERROR)),
      high: Math.min(1, high * (1 + REMAINDER_ERROR)),
    });
    if (this.isMonotone) {
      const least = widened(at('least', 'low'), at('least', 'high'));
      return { least, greatest: this.hasChoice ? widened(at('greatest', 'low'), at('greatest', 'high')) : least };
    }
    // A change in one module's chance changes that of the target by no more.
    const slack = sum([...figures].map(([{ copies }, { least, greatest }]) => copies * (greatest.high - least.low)));
    const value = at('least', 'low');
    const both = widened(value - slack, value + slack);
    return { least: both, greatest: both };
  }
}

function solveRemainder({ net, remainder, modules, target }: Decomposition, budget: Budget): Solution {
  const circuit = new Circuit();
  const literals = new Map<number, Literal>();
  for (const part of remainder) {
    const { kind, value } = net[part];
    const isLeaf = kind === 'event' || modules.has(part);
    const inputs = isLeaf ? [] : net[part].inputs.map(input => literals.get(input)!);
    const gate = (): Literal =>
      kind === 'vote' ? circuit.vote(value, inputs) : kind === 'not' ? negated(inputs[0]) : circuit.xor(inputs);
    literals.set(part, isLeaf ? circuit.event(part) : gate());
  }
  return solve({ circuit, root: literals.get(target)! }, net.length, budget);
}
