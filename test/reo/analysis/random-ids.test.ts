import { expect, test } from 'vitest';
import { randomSource, times } from '../../support/random.js';
import { expectVerdicts, naming } from './each-engine.js';
import { expectGroupsAndCounts } from './group-checks.js';
import { randomIdCircuit } from './random-id-circuits.js';
import { randomIdProperties } from './random-id-properties.js';
import { systemOf } from './reference-text.js';

const SEEDS = Number(process.env.SYMLENS_SEEDS ?? 300);
const FEWEST_STATES = 4;

/** Visits the models that do something, and that are small enough for brute force. */
function forEachModel(seeds, mostSteps, visit) {
  for (const seed of seeds) {
    const random = randomSource(seed);
    const circuit = randomIdCircuit(random);
    const system = naming(seed, circuit.text, () => systemOf(circuit.text, mostSteps));
    if (system?.steps.size >= FEWEST_STATES) visit({ seed, random, circuit, system });
  }
}

test('groups that rename ids are symmetries, and their orbits are counted right', () => {
  const [renamed, slips, seen] = times(3, () => new Set());
  const planted = { found: 0, missed: 0 };
  forEachModel(times(SEEDS), 2000, ({ seed, circuit, system }) => {
    const found = naming(seed, circuit.text, () => expectGroupsAndCounts(circuit.text, system));
    if (found.renamesIds) for (const feature of circuit.features) renamed.add(feature);
    for (const slip of circuit.slips) slips.add(slip);
    if (found.renamesIds && circuit.slips.size > 0) seen.add('a group despite a slip');
    if (found.renamesIds && system.initial.length > 1) seen.add('several initial states');
    if (found.movesStart) seen.add('a moved start');
    if (Number(found.orbitsOfSteps) < Number(found.orbits)) seen.add('fewer orbits of steps');
    if (circuit.planted > 1 && found.areCopiesStateful)
      planted[Number(found.order) >= circuit.planted ? 'found' : 'missed']++;
  });
  expect([...renamed]).toEqual(
    expect.arrayContaining([
      ...['star', 'peers', 'ring', 'racks', 'two kinds', 'port array', 'broadcast', 'exported', '3 copies', '4 copies'],
      ...[
        'plain data',
        'struct data',
        'union data',
        'tagged data',
        'FIFO1',
        'Slot',
        'Queue',
        'nobody -1',
        'nobody N',
        'nobody 0',
      ],
      ...['pointer', 'pointers', 'flags', 'matrix', 'pointer in a copy', 'flags in a copy', 'quantifier'],
    ]),
  );
  expect([...slips]).toEqual(
    expect.arrayContaining([
      'order',
      'literal',
      'literal start',
      'special start',
      'one short',
      'wrong wire',
      'other range',
    ]),
  );
  expect(seen.size).toBe(4);
  // A few random models hide their symmetry, as behind a rule that is never taken.
  expect(planted.found).toBeGreaterThan(12 * planted.missed);
}, 3_000_000);

test('verdicts on models with ids agree with brute force, fair ones too, whichever engine answers', () => {
  const seen = new Set();
  forEachModel(
    times(SEEDS, at => SEEDS + at),
    800,
    ({ seed, random, circuit, system }) => {
      const { lines, properties, everyInstance } = randomIdProperties(random, circuit, system, 5);
      const [text, expected] = [[circuit.text, ...lines].join('\n'), properties.map(({ holds }) => holds)];
      naming(seed, text, () => expectVerdicts(text, expected, everyInstance)).forEach(({ engine, method }, at) => {
        const { line, holds, needsFairness } = properties[at % properties.length];
        seen.add(`${engine} ${holds}`).add(`${line.slice(0, 3)} ${method} ${holds}`);
        if (needsFairness && method === 'orbits') seen.add(`fair ${line.slice(0, 3)} on orbits`);
      });
    },
  );
  expect([...seen]).toEqual(
    expect.arrayContaining([
      ...['search', 'diagrams', 'LTL orbits', 'CTL orbits'].flatMap(kind => [`${kind} true`, `${kind} false`]),
      ...['fair LTL on orbits', 'fair CTL on orbits'],
    ]),
  );
}, 3_000_000);
