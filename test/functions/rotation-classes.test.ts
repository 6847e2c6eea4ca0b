import { expect, test } from 'vitest';
import { Budget } from '../../server/src/core/budget.js';
import * as classes from '../../server/src/functions/rotation-classes.js';
import { times } from '../support/random.js';

test('the counts and classes are those of brute force', () => {
  for (const [radix, longest] of [
    [2, 10],
    [3, 6],
    [4, 4],
  ])
    for (let length = 1; length <= longest; length++) {
      const sizes = new Map();
      for (let number = 0; number < radix ** length; number++) {
        const text = number.toString(radix).padStart(length, '0');
        const least = times(length, by => text.slice(by) + text.slice(0, by)).sort()[0];
        sizes.set(least, (sizes.get(least) ?? 0) + 1);
      }
      const tallies = [...classes.talliesOf(length, radix)];
      const listed = tallies.flatMap(tally => {
        const own = classes.firstRotationClasses(tally, Infinity, new Budget());
        expect(classes.rotationClassesWith(tally)).toBe(BigInt(own.length));
        return own.map(({ representative, size }) => [representative.join(''), size]);
      });
      expect(listed.sort()).toEqual([...sizes].sort());
      expect(classes.rotationClassCount(length, radix)).toBe(BigInt(sizes.size));
      expect(classes.tallyCount(length, radix)).toBe(BigInt(tallies.length));
    }
});

test("the counts are those of the paper's Tables I, II and IV", () => {
  expect([classes.rotationClassCount(3, 3), classes.tallyCount(3, 3)]).toEqual([11n, 10n]);
  expect(
    [
      [2, 2, 0],
      [2, 1, 1],
    ].map(tally => [classes.vectorsWith(tally), classes.rotationClassesWith(tally)]),
  ).toEqual([
    [6n, 2n],
    [12n, 3n],
  ]);
});

test('a ring of prime length has the count that Fermat gives', () => {
  expect(classes.rotationClassCount(101, 3)).toBe((3n ** 101n - 3n) / 101n + 3n);
});
