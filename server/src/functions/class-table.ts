// A symmetric function as the last part, h, of the decomposition f(X) = h(index of X's tally, index of its class there).
import type { Classification } from './classification.js';
import { evaluatorOf } from './finite-function.js';
import { firstRotationClasses, rotationClassesWith, talliesOf, vectorsWith } from './rotation-classes.js';

export interface ClassRow {
  readonly tally: readonly number[];
  readonly tallyIndex: number;
  readonly classIndex: number;
  readonly classesInTally: bigint;
  readonly representative: readonly number[];
  readonly size: bigint;
  readonly value: string;
}

/** The first rows. Under total symmetry a whole tally is one class. */
export function classTable({ subject, kind, inputs }: Classification, most: number): ClassRow[] {
  const resultOf = evaluatorOf(subject, inputs);
  const rows: ClassRow[] = [];
  let tallyIndex = 0;
  for (const tally of talliesOf(inputs.length, subject.radix)) {
    const classes =
      kind === 'rotation'
        ? firstRotationClasses(tally, most - rows.length, subject.manager.budget)
        : [
            {
              representative: tally.flatMap((count, value) => Array<number>(count).fill(value)),
              size: vectorsWith(tally),
            },
          ];
    const classesInTally = kind === 'rotation' ? rotationClassesWith(tally) : 1n;
    classes.forEach(({ representative, size }, classIndex) => {
      const value = resultOf(representative);
      rows.push({ tally, tallyIndex, classIndex, classesInTally, representative, size: BigInt(size), value });
    });
    if (rows.length >= most) break;
    tallyIndex++;
  }
  return rows;
}
