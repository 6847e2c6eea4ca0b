import { attempt } from '../../../core/budget.js';

export const FINENESSES = [2, 4, 8, 16, 32, 64, 128, 256, 512];

/** Solves ever more finely, until that is fine enough or the budget ends. Only the coarsest has to finish. */
export function refined<T>(
  [coarsest, ...finer]: readonly number[],
  solve: (fineness: number) => T,
  isFineEnough: (result: T) => boolean,
): T {
  let result = solve(coarsest);
  for (const fineness of finer) {
    if (isFineEnough(result)) break;
    const outcome = attempt(() => solve(fineness));
    if (outcome.kind !== 'result') break;
    result = outcome.value;
  }
  return result;
}
