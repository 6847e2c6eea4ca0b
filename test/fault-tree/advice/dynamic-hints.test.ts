import { expect, test } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { editText } from '../../../server/src/core/text.js';
import { DrawnGroup } from '../../../server/src/fault-tree/analysis/rewrites/drawn-group.js';
import { faultTree } from '../../../server/src/fault-tree/index.js';
import { example } from '../../support/models.js';
import { sourceOf, treeOf } from '../random-trees.js';

const hintsOf = (text, useSymmetry = true) =>
  faultTree.run('check', sourceOf(text), { useSymmetry, definitions: new Map() }, new Budget()).diagnostics;
const orderOf = text => new DrawnGroup(treeOf(text), treeOf(text).tops[0], new Budget()).symmetry.order;

const plant = (...tags) => `toplevel Plant;
Plant and ${tags.map(tag => `Train${tag}`).join(' ')};
Surge fdep Grid ${tags.map(tag => `Fan${tag}`).join(' ')};
Grid lambda=0.1; Spare1 lambda=2 dorm=0.5; Spare2 lambda=3 dorm=0.5;
${tags
  .map(tag =>
    `Train# or Drive# Trip# Fan# Seal#;
Drive# wsp Motor# Spare1 Spare2;
Trip# pand Relay# Fuse#;
Leak# pdep=0.2 Pipe# Seal# Relay#;
Motor# lambda=1; Relay# lambda=4; Fuse# lambda=5 dorm=1; Fan# lambda=6; Seal# lambda=7; Pipe# lambda=8;
`.replaceAll('#', tag),
  )
  .join('')}`;

const SLIPS = [
  ['TripB pand', 'TripB por', "'TripB' is 'por', and 'TripA' is 'pand'"],
  ['TripB pand', 'TripB and', "'TripB' is 'and', and 'TripA' is 'pand'"],
  ['LeakB pdep=0.2', 'LeakB pdep=0.3', "'LeakB' is 'pdep=0.3', and 'LeakA' is 'pdep=0.2'"],
  ['RelayB FuseB', 'FuseB RelayB', "'TripB' lists 'FuseB' before 'RelayB', and 'TripA' lists 'RelayA' before 'FuseA'"],
  ['MotorB Spare1 Spare2', 'MotorB Spare2', "'DriveB' has no input to match 'Spare1'"],
  ['MotorB Spare1 Spare2', 'MotorB Spare1', "'DriveB' has no input to match 'Spare2'"],
  ['PipeB SealB RelayB', 'PipeB SealB', "'LeakB' has no input to match 'RelayA'"],
  ['TripB FanB SealB', 'TripB SealB', "'TrainB' has no input to match 'FanA'"],
];
const AMONG_THREE = [
  ['FanA FanB', 'FanA', "'Surge' lists 'FanA', and not 'FanB'"],
  ['MotorB Spare1 Spare2', 'MotorB Spare2 Spare1', "'DriveB' lists 'Spare2' before 'Spare1'"],
  ['MotorB lambda=1', 'MotorB lambda=10', "'MotorB' has rate 10, but its mirror images"],
  ['FuseB lambda=5 dorm=1', 'FuseB lambda=5 dorm=0.1', "'FuseB' has rate 5 and dormancy 0.1, but"],
];

test.each([...SLIPS, ...AMONG_THREE])('of three trains, "%s" mistyped as "%s" is put back', (meant, typed, words) => {
  const whole = plant('A', 'B', 'C');
  const text = whole.replace(meant, typed);
  const hints = hintsOf(text);
  expect(hints).toMatchObject([{ message: expect.stringContaining(words), fixes: [{}] }]);
  expect(
    editText(text, hints[0].fixes[0].edits)
      .split(/[\s;]+/)
      .sort(),
  ).toEqual(whole.split(/[\s;]+/).sort());
  expect([orderOf(text), orderOf(editText(text, hints[0].fixes[0].edits))]).toEqual([2n, 6n]);
});

test.each(SLIPS)('of two trains, each fix for "%s" as "%s" makes the group grow', (meant, typed) => {
  const text = plant('A', 'B').replace(meant, typed);
  const hints = hintsOf(text);
  expect(hints).toMatchObject([{ code: 'symmetry/near-miss' }]);
  expect(hints[0].fixes.length).toBeGreaterThan(0);
  for (const { edits } of hints[0].fixes) expect(orderOf(editText(text, edits))).toBeGreaterThan(orderOf(text));
});

test('there is no hint on mirror images, on trains that differ twice, or with symmetry off', () => {
  const whole = plant('A', 'B', 'C');
  const slipped = whole.replace('TripB pand', 'TripB por');
  expect(hintsOf(example('data-hall.dft'))).toEqual([]);
  expect(hintsOf(whole.replace('DriveB wsp', 'DriveB csp').replace('SealB RelayB', 'RelayB SealB'))).toEqual([]);
  expect(hintsOf(slipped.replace('MotorB lambda=1', 'MotorB lambda=10'))).toEqual([]);
  expect(hintsOf(slipped, false)).toEqual([]);
});

test('check names what keeps a dynamic tree from a number', () => {
  const events = 'a lambda=1; b lambda=2 dorm=0.5; c lambda=3;';
  const codesOf = gates => hintsOf(`toplevel T; ${gates} ${events}`).map(({ code }) => code);
  expect(codesOf('T and G H; G wsp a b; H wsp a c;')).toEqual(['tree/spare-module']);
  expect(codesOf('T and G b; G wsp a b c;')).toEqual(['tree/active-spare']);
  expect(codesOf('T pand-excl a b c;')).toEqual(['tree/not-analysed']);
});
