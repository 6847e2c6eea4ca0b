// The same two problems as in buddy.c, operation for operation. Prints the count and the milliseconds taken.
import { Manager, Renaming } from '../../server/src/bdd/manager.js';
import { Budget } from '../../server/src/core/budget.js';
import { times } from '../support/random.js';

const fold = (manager, first, count, step) =>
  manager.iterate({ at: 0, value: first }, ({ at, value }) =>
    at < count ? { at: at + 1, value: step(value, at) } : undefined,
  ).value;

function queens(manager, size) {
  const variables = manager.addVariables(size * size);
  const cells = variables.map(variable => manager.variable(variable));
  const rows = fold(manager, manager.true, size, (sofar, row) =>
    sofar.and(fold(manager, manager.false, size, (some, column) => some.or(cells[row * size + column]))),
  );
  const attacks = (a, b) => {
    const [down, across] = [Math.floor(a / size) - Math.floor(b / size), (a % size) - (b % size)];
    return a !== b && (down === 0 || across === 0 || Math.abs(down) === Math.abs(across));
  };
  const isSafe = cell =>
    fold(manager, manager.true, cells.length, (sofar, other) =>
      attacks(cell, other) ? sofar.andNot(cells[other]) : sofar,
    );
  return fold(manager, rows, cells.length, (sofar, cell) => sofar.and(cells[cell].implies(isSafe(cell)))).count(
    variables,
  );
}

/** A row of one-place buffers that starts empty. In each step one token enters, moves on or leaves. */
function pipeline(manager, size) {
  const pairs = times(size, () => manager.addVariables(2));
  const [now, next] = [0, 1].map(side => pairs.map(pair => pair[side]));
  const move = gap =>
    fold(manager, manager.true, size, (sofar, offset) => {
      const cell = size - 1 - offset;
      const [before, after] = [manager.variable(now[cell]), manager.variable(next[cell])];
      return sofar.and(
        cell === gap - 1 ? before.andNot(after) : cell === gap ? after.andNot(before) : before.iff(after),
      );
    });
  const steps = fold(manager, manager.false, size + 1, (sofar, gap) => sofar.or(move(gap)));
  const [cube, shift] = [manager.cube(now), new Renaming(next, now)];
  return manager
    .fixedPoint(
      manager.cube(
        now,
        now.map(() => false),
      ),
      reached => reached.or(reached.andExists(steps, cube).rename(shift)),
    )
    .count(now);
}

const start = performance.now();
const count = { queens, pipeline }[process.argv[2]](new Manager(new Budget()), Number(process.argv[3]));
console.log(`${count} ${performance.now() - start}`);
