import type { Bdd } from '../../../bdd/bdd.js';
import { Manager } from '../../../bdd/manager.js';
import { attempt, type Budget } from '../../../core/budget.js';
import { take } from '../../../core/collections.js';
import { atLeast } from '../../analysis/gate-diagrams.js';
import type { Draft } from '../../failure-data.js';
import { cutSetErrorAgainst } from '../cut-set-error.js';
import { foldDraft, isAnd, isOr, sizeOf } from '../drafts.js';
import type { Dice } from './dice.js';
import type { Scored } from './nsga.js';
import { Sample } from './sample.js';

export interface Judged {
  readonly draft: Draft;
  readonly size: number;
  /** 0 only if the tree has exactly the wanted cut sets. */
  readonly dataError: number;
  readonly cutSetError: number;
}

export type Candidate = Judged & Scored;

const WORK_PER_TREE = 2_000_000;
const MOST_EXTRA_CUT_SETS = 1000;

export function candidate(draft: Draft, dataError: number, cutSetError: number): Candidate {
  const size = sizeOf(draft);
  return { draft, size, dataError, cutSetError, objectives: [size, dataError, cutSetError] };
}

/** Scores trees over the events from 0. */
export class Judge {
  private readonly manager: Manager;
  private readonly sample: Sample;
  private readonly wanted: Bdd;
  private readonly errorOf: (found: number[][]) => number;
  private readonly mostCutSets: number;

  constructor(
    cutSets: readonly number[][],
    exact: Draft,
    eventCount: number,
    dice: Dice,
    private readonly budget: Budget,
  ) {
    this.manager = new Manager(budget);
    this.manager.addVariables(eventCount);
    this.wanted = this.manager.scope(() => this.manager.any(cutSets.map(set => this.manager.cube(set))));
    if (!this.manager.scope(() => this.diagramOf(exact).equals(this.wanted)))
      throw new Error('The search must start from a tree with the wanted cut sets.');
    this.sample = new Sample(cutSets, exact, eventCount, dice, budget);
    this.errorOf = cutSetErrorAgainst(cutSets);
    this.mostCutSets = cutSets.length + MOST_EXTRA_CUT_SETS;
  }

  /** Nothing for a tree whose cut sets are too many or too hard to find. */
  score(draft: Draft): Candidate | undefined {
    const outcome = attempt(() => this.manager.within(this.budget.withWork(WORK_PER_TREE), () => this.measure(draft)));
    this.budget.check();
    return outcome.kind === 'result' ? outcome.value : undefined;
  }

  private measure(draft: Draft): Candidate | undefined {
    const diagram = this.diagramOf(draft);
    if (diagram.equals(this.wanted)) return candidate(draft, 0, 0);
    const found = take(diagram.minimalSolutions(true).sets(), this.mostCutSets + 1);
    if (found.length > this.mostCutSets) return undefined;
    // The tree is wrong somewhere, even if the sample misses it.
    const mistakes = Math.max(1, this.sample.mistakesOf(draft));
    return candidate(draft, mistakes / this.sample.size, this.errorOf(found));
  }

  private diagramOf(draft: Draft): Bdd {
    const { manager } = this;
    return foldDraft(
      draft,
      event => manager.variable(event),
      (gate, inputs) => {
        if (isOr(gate)) return manager.any(inputs);
        if (isAnd(gate)) return manager.all(inputs);
        return atLeast(manager, gate.least, inputs);
      },
    );
  }
}
