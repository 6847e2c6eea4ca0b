// One independent module: explored and solved as finely as the precision asks and the budget allows.
import { attempt, type Budget } from '../../../core/budget.js';
import { meanTime, survey, type Stance, type Survey } from './chain.js';
import { errorOf, isWithin, WANTED_ERROR, type Estimate, type Interval } from './estimate.js';
import type { Exploration } from './exploration.js';
import { FINENESSES, refined } from './refinement.js';
import { curveOf } from './transient.js';

export class MarkovModule {
  /** How many modules of the tree are equal to it, itself included. */
  copies = 1;
  private surveyed?: { readonly explored: number; readonly survey: Survey };

  constructor(readonly chain: Exploration) {}

  /** Whether it got as far. */
  explore(size: number, budget: Budget): boolean {
    return attempt(() => this.chain.extendTo(size, budget)).kind === 'result';
  }

  unreliability(times: readonly number[], budget: Budget): Estimate[] {
    const curves = refined(
      FINENESSES,
      fineness => this.byStance(stance => curveOf(this.survey(budget), stance, false, times, fineness, budget)),
      own => own.every(pair => isFineEnough(pair.map(curve => curve(times.at(-1)!)))),
    );
    return times.map(time => estimateOf(curves, curve => curve(time), false));
  }

  survival(fineness: number, budget: Budget): (time: number) => Estimate {
    const curves = this.byStance(stance => curveOf(this.survey(budget), stance, true, [Infinity], fineness, budget));
    return time => estimateOf(curves, curve => curve(time), true);
  }

  mttf(budget: Budget): Estimate {
    return estimateOf(
      this.byStance(stance => meanTime(this.survey(budget), stance)),
      interval => interval,
      true,
    );
  }

  private survey(budget: Budget): Survey {
    const explored = this.chain.isSudden.length;
    if (this.surveyed?.explored !== explored) this.surveyed = { explored, survey: survey(this.chain, budget) };
    return this.surveyed.survey;
  }

  /** A question that the chain does not raise is answered once. */
  private byStance<T>(solve: (stance: Stance) => T): ByStance<T> {
    const { hasChoice, isWhole } = this.chain;
    const both = <U>(differs: boolean, make: (flag: boolean) => U, first: U = make(false)): [U, U] => [
      first,
      differs ? make(true) : first,
    ];
    return both(hasChoice, choosesFailure =>
      both(!isWhole, doesUnknownFail => solve({ choosesFailure, doesUnknownFail })),
    );
  }
}

/** By whether failure is chosen, and then by whether the unknown fails. */
type ByStance<T> = readonly [readonly [T, T], readonly [T, T]];

/** There is no use in solving far more finely than the unexplored states allow. */
function isFineEnough([lower, upper]: readonly Interval[]): boolean {
  return [lower, upper].every(own => isWithin(own, WANTED_ERROR / 8) || errorOf(own) < (upper.low - lower.high) / 100);
}

function estimateOf<T>(results: ByStance<T>, read: (result: T) => Interval, fallsWithFailure: boolean): Estimate {
  const [less, more] = fallsWithFailure ? [1, 0] : [0, 1];
  const between = (own: readonly T[]): Interval => ({ low: read(own[less]).low, high: read(own[more]).high });
  return { least: between(results[less]), greatest: between(results[more]) };
}
