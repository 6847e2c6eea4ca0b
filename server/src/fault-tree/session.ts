// The analyses of one top event at one mission time. Each result is worked out once, under the budget of its first use.
import { OutOfBudget, Results, type Budget } from '../core/budget.js';
import { diagnostic, type Diagnostic } from '../core/diagnostic.js';
import { formatNumber } from '../core/wording.js';
import { nearMisses } from './advice/near-misses.js';
import { oddRates } from './advice/odd-rates.js';
import { lawProblems, obstaclesOf } from './advice/refusals.js';
import { structureHints } from './advice/structure-hints.js';
import { logicOf, type TreeLogic } from './analysis/circuit.js';
import { fussellVeselyOf } from './analysis/fussell-vesely.js';
import { importanceOf, type Importance } from './analysis/importance.js';
import { meanLifetime } from './analysis/mttf.js';
import { chanceOfTop, type ChanceOfEvent } from './analysis/probability.js';
import { cutSetsOf, eventsOf, isMonotoneFunction, solve, type CutSets, type Solution } from './analysis/solution.js';
import { findSymmetry, type TreeSymmetry } from './analysis/symmetry/detect.js';
import { chanceAt, neverRecovers, type Chance } from './laws.js';
import type { BasicEvent, FaultTree, Law } from './model.js';

const NO_CHANCE: Chance = { failed: NaN, working: NaN };

export class Session {
  /** If there are any, the tree gets no number, and nothing else here may be used. */
  readonly obstacles: readonly Diagnostic[];
  /** NaN for an event without a sound probability. */
  readonly chanceOf: ChanceOfEvent;
  private readonly results = new Results();

  constructor(
    readonly tree: FaultTree,
    readonly top: number,
    readonly time: number,
  ) {
    this.obstacles = obstaclesOf(tree);
    this.chanceOf = this.chancesAt(time);
  }

  get logic(): TreeLogic {
    return this.results.once('logic', () => logicOf(this.tree, this.top));
  }

  /** The basic events below the top, as the file orders them. */
  get events(): number[] {
    const isEvent = (element: number): boolean => this.tree.elements[element].kind === 'event';
    return this.results.once('events', () => [...this.logic.literals.keys()].filter(isEvent).sort((a, b) => a - b));
  }

  solution(budget: Budget): Solution {
    return this.results.once('solution', () => solve(this.logic, this.tree.elements.length, budget));
  }

  cutSets(budget: Budget): CutSets {
    return this.results.once('cut sets', () => cutSetsOf(this.solution(budget), budget));
  }

  symmetry(budget: Budget): TreeSymmetry {
    return this.results.once('symmetry', () => findSymmetry(this.logic, this.cutSets(budget), budget));
  }

  /** Why there is no probability. An event that cannot affect the top needs none. */
  lawProblems(budget: Budget): Diagnostic[] {
    return lawProblems(this.eventsWithoutChance(budget), this.time);
  }

  /** Whether an event that matters has a law that cannot be used, rather than none. */
  hasUnusableLaw(budget: Budget): boolean {
    return this.eventsWithoutChance(budget).some(({ law }) => law.kind !== 'missing');
  }

  probability(budget: Budget): number | undefined {
    const { failed } = this.results.once('probability', () => chanceOfTop(this.solution(budget), this.chanceOf));
    return Number.isNaN(failed) ? undefined : failed;
  }

  /** NaN if there is none at that time. */
  probabilityAt(time: number, budget: Budget): number {
    budget.check();
    return chanceOfTop(this.solution(budget), this.chancesAt(time)).failed;
  }

  /** By the place in `events`. There must be a probability. */
  importance(budget: Budget): Importance[] {
    return this.results.once('importance', () =>
      importanceOf(this.solution(budget), this.events, this.chanceOf, budget),
    );
  }

  fussellVesely(budget: Budget): number[] {
    return this.results.once('Fussell-Vesely', () =>
      fussellVeselyOf(this.cutSets(budget), this.events, this.chanceOf, budget),
    );
  }

  /** Survival gives the time to the first failure only if the top, once failed, stays so. There must be a probability. */
  mttf(budget: Budget): number | Diagnostic {
    const solution = this.solution(budget);
    const repaired = this.eventsAt(eventsOf(solution)).find(({ law }) => !neverRecovers(law));
    if (repaired)
      return diagnostic(
        'tree/not-analysed',
        repaired.nameSpan,
        `There is no MTTF, because '${repaired.name}' may recover.`,
      );
    const { nameSpan, name } = this.tree.elements[this.top];
    if (!isMonotoneFunction(solution, budget))
      return diagnostic(
        'tree/not-analysed',
        nameSpan,
        `There is no MTTF, because a further failure can end that of '${name}'.`,
      );
    return meanLifetime(time => {
      const { working } = chanceOfTop(solution, this.chancesAt(time));
      if (Number.isNaN(working)) throw new OutOfBudget(`some event has no probability at time ${formatNumber(time)}`);
      return working;
    }, budget);
  }

  /** Each kind on its own, so that a budget which ends one does not lose the others. `text` is that of a Galileo file. */
  hintSearches(text: string | undefined, wantsSymmetry: boolean): ((budget: Budget) => Diagnostic[])[] {
    const { tree, top } = this;
    return [
      ...(wantsSymmetry ? this.symmetryHintSearches(text) : []),
      budget => this.lawProblems(budget),
      budget => structureHints(tree, top, this.solution(budget), text, budget),
    ];
  }

  symmetryHintSearches(text: string | undefined): ((budget: Budget) => Diagnostic[])[] {
    const { tree, top } = this;
    return [
      budget => nearMisses(tree, top, text, budget),
      budget => oddRates(tree, this.symmetry(budget).orbits, text),
    ];
  }

  private eventsWithoutChance(budget: Budget): BasicEvent[] {
    return this.eventsAt(eventsOf(this.solution(budget)).filter(event => Number.isNaN(this.chanceOf(event).failed)));
  }

  private eventsAt(elements: readonly number[]): BasicEvent[] {
    return elements.map(element => this.tree.elements[element] as BasicEvent);
  }

  private chancesAt(time: number): ChanceOfEvent {
    const chances = new Map<Law, Chance>();
    return element => {
      const own = this.tree.elements[element];
      if (own.kind !== 'event') return NO_CHANCE;
      let chance = chances.get(own.law);
      chance ??= chanceAt(own.law, time);
      if (own.law.kind === 'expression') chances.set(own.law, chance);
      return chance.failed >= 0 && chance.failed <= 1 ? chance : NO_CHANCE;
    };
  }
}
