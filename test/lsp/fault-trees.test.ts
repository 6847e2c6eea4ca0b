import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { chain } from '../support/large-trees.mjs';
import { example } from '../support/models.js';
import { editorIn, execute } from './support.js';

const FILE = 'station.dft';
const STATION = example('pumping-station.dft');

test('every gate has a lens, at the mission time of the settings, and keeps one through an error', async () => {
  const editor = await editorIn({}, { faultTrees: { missionTime: 2 } });
  await editor.set(FILE, STATION);
  const lenses = await editor.lenses(FILE);
  expect(lenses[0]).toMatch(/^P\(2\) = 0\.\d+ · 25 cut sets · MTTF 9\.613 · group order 51,840$/);
  expect(lenses).toContain(`P(2) = ${(1 - Math.exp(-0.09)).toPrecision(4)} · 3 cut sets · module`);
  expect(lenses.pop()).toBe('Check against data…');
  await editor.set(FILE, STATION.replace('"Header";', '"Headr";'));
  expect(await editor.lenses(FILE)).toEqual(lenses.map(() => 'No figures until the errors are fixed'));
});

test('a name stays text in a hover, and orbit-mates are highlighted', async () => {
  const editor = await editorIn();
  await editor.set(FILE, 'toplevel "T";\n"T" and "<b>`x`" "y";\n"<b>`x`" prob=0.1;\n"y" prob=0.2;');
  await editor.lenses(FILE);
  expect((await editor.askAt('hover', FILE, 'y" prob')).contents.value).toContain(
    '**Orbit of 2:** `` <b>`x` `` and `y`',
  );
  expect(await editor.askAt('documentHighlight', FILE, 'y" prob')).toHaveLength(4);
});

test.each([
  ['one odd rate among equals', 'p1 p2 p3', [1, 1, 9], 1],
  ['only two members', 'p1 p2', [1, 9], 0],
  ['rates that all differ', 'p1 p2 p3', [1, 2, 3], 0],
  ['a valve among pumps', 'pump1 pump2 valve', [1, 1, 9], 0],
  ['an odd pump among pumps and valves', 'pumpA pumpB pumpC valveA valveB', [1, 1, 9, 2, 2], 1],
])('%s gets the right number of hints', async (_, names, rates, count) => {
  const editor = await editorIn();
  const laws = names.split(' ').map((name, at) => `${name} lambda=${rates[at]};`);
  await editor.set(FILE, [`toplevel T; T and ${names};`, ...laws].join('\n'));
  await editor.lenses(FILE);
  expect((await editor.diagnostics(FILE)).map(({ code }) => code)).toEqual(Array(count).fill('tree/odd-rate'));
});

test('a dynamic tree gets figures on each gate, and what symmetry saved on the top', async () => {
  const editor = await editorIn();
  await editor.set(FILE, example('data-hall.dft'));
  const [top, ...others] = await editor.lenses(FILE);
  expect(top).toMatch(/^P\(1\) = 0\.\d+ · MTTF [\d.]+ · .*\d+ states instead of \d+ · group order 24$/);
  expect(others).toEqual(Array(6).fill(expect.stringMatching(/^P\(1\) = 0\.\d+$/)));
  expect(await editor.diagnostics(FILE)).toEqual([]);
});

test('a dynamic tree that is not analysed gets the reason in place of figures', async () => {
  const editor = await editorIn();
  await editor.set(FILE, example('data-hall.dft').replace('pand', 'pand-excl'));
  expect(await editor.lenses(FILE)).toEqual([
    'No figures: this tree has parts that are not analysed · group order 24',
    ...Array(6).fill('No figures'),
  ]);
  expect(await editor.diagnostics(FILE)).toMatchObject([{ code: 'tree/not-analysed' }]);
});

test('a tree too large to follow the typing gets its figures later', async () => {
  const editor = await editorIn({}, { states: { timeLimit: 100 } });
  await editor.set(FILE, chain(10_000));
  let lenses = await editor.lenses(FILE);
  while (lenses.at(-2).includes('being analysed')) lenses = await delay(200).then(() => editor.lenses(FILE));
  expect(lenses[0]).toContain('5,001 cut sets');
  expect(lenses.at(-2)).toContain('4,001 cut sets · module');
});

test('the commands report, export, and import a file with its includes beside it', async () => {
  const editor = await editorIn({
    'main.xml': `<opsa-mef><xi:include href="parts/cooling.xml" xpointer="xpointer(/opsa-mef/*)" xmlns:xi="http://www.w3.org/2001/XInclude"/></opsa-mef>`,
    'parts/cooling.xml': example('cooling.xml'),
    'main.dft': '',
    'broken.xml': '<opsa-mef>\n<define-gate></opsa-mef>',
  });
  await editor.set(FILE, STATION);
  expect(await execute(editor, 'symlens.analyze', editor.uriOf(FILE), 'Pumping')).toMatch(
    /top event +Pumping.*Birnbaum/s,
  );
  expect(await execute(editor, 'symlens.export', editor.uriOf(FILE), 'importance')).toMatchObject({
    uri: editor.uriOf('station.importance.csv'),
    text: expect.stringMatching(/^"Event",.*\r\n"Pump4",/),
  });
  expect(await execute(editor, 'symlens.import', [editor.uriOf('main.xml')])).toMatchObject({
    uri: editor.uriOf('main2.dft'),
    text: expect.stringContaining('toplevel "NoCooling";'),
  });
  expect(await execute(editor, 'symlens.import', [editor.uriOf('broken.xml')])).toBeNull();
  expect(editor.messages.at(-1)).toMatch(/^Nothing was imported: broken\.xml, line 2: /);
});
