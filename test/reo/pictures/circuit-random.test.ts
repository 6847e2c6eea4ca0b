import { expect, test } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { CommandRun } from '../../../server/src/reo/commands/command-run.js';
import { drawCircuit } from '../../../server/src/reo/pictures/circuit.js';
import { sourceOf, withBuiltin } from '../../support/models.js';
import { randomSource, times } from '../../support/random.js';
import { randomCircuit } from '../analysis/random-circuits.js';
import { faultsOf, instancesShown, marksOf, totalOf } from './circuit-support.js';

const SEEDS = Number(process.env.SYMLENS_SEEDS ?? 20);

/** Circuits inside circuits, each repeated as a pool, a ring or a line, or with exported nodes of its own. */
function randomHierarchy(random) {
  const circuits = ['Inner', 'Middle', 'main'].map((name, level, names) => {
    const type = () => (level > 0 && random.chance(0.8) ? names[level - 1] : random.pick(['FIFO1', 'FIFO1', 'SYNC']));
    const count = random.int(1, 3);
    const copy = random.pick([
      `x[i] = new ${type()}(source[0]; sink[0]);`,
      `x[i] = new ${type()}(source[0]; n[i]); new ${type()}(n[i]; sink[0]);`,
      `x[i] = new ${type()}(n[i]; n[(i + 1) % ${count}]); new SYNC(source[0]; n[i]); new SYNC(n[i]; sink[0]);`,
      `x[i] = new ${type()}(source[${name === 'main' ? 'i' : 0}]; sink[0]);`,
      `x[i] = new ${type()}(source[0]; n[i]); new EXROUTER(n[i]; n[i + 1], sink[0]);`,
    ]);
    const route = random.chance(0.5) ? 'source[0] = ROUTE_NODE;' : '';
    const extra = random.chance(0.3) ? `extra = new ${type()}(source[0]; sink[0]);` : '';
    return `CIRCUIT ${name} { ${route} for (i = 0; i < ${count}; i++) { ${copy} } ${extra} }`;
  });
  return withBuiltin(circuits.join('\n'));
}

function expectTruthful(text, random) {
  const run = new CommandRun(sourceOf(text), { useSymmetry: true, definitions: new Map() }, new Budget());
  const session = run.open();
  const main = run.mainOf(session);
  const { instances } = session.model.netlistOf(main.definition);
  const opened = Object.fromEntries(['x[0]', 'x[1]', 'x[0].x[0]', 'extra'].map(key => [key, random.chance(0.5)]));
  for (const request of [
    { isFolded: false, opened },
    { isFolded: true, opened },
    { isFolded: true, opensAll: true },
  ]) {
    const { figure, marks } = drawCircuit(run, session, main, request);
    expect(figure ? instancesShown(figure) : 0, text).toBe(instances.length);
    if (!figure) continue;
    expect(faultsOf(figure), text).toEqual([]);
    const byId = new Map(marksOf(figure).map(mark => [mark.id, mark]));
    const shown = instances.map((_, instance) => byId.get(marks.ofInstance(instance)[0]));
    const miscounted = shown.filter(
      mark =>
        !['sub-circuit', 'cut'].includes(mark.kind) &&
        totalOf(figure, mark) !== shown.filter(own => own === mark).length,
    );
    expect(miscounted, text).toEqual([]);
    const isJoined = (instance, port) => {
      const reached = marks.ofPort(instance, port).flatMap(id => [id, byId.get(id).from, byId.get(id).to]);
      const ends = [shown[instance].id, ...marks.ofNode(instances[instance].nodes[port])];
      return reached.includes('cut') || ends.every(id => reached.includes(id));
    };
    expect(
      instances.flatMap(({ nodes }, at) => nodes.flatMap((_, port) => (isJoined(at, port) ? [] : [[at, port]]))),
      text,
    ).toEqual([]);
  }
}

test.each(times(SEEDS))('each instance of random circuit %i is counted once, and joined to its nodes', seed => {
  const random = randomSource(seed);
  expectTruthful(randomCircuit(random).text, random);
});

test.each(times(SEEDS))('each instance of random hierarchy %i is counted once, and joined to its nodes', seed => {
  const random = randomSource(seed);
  expectTruthful(randomHierarchy(random), random);
});
