import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { symlens } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const nearMiss = readFileSync(path.join(import.meta.dirname, '../../examples/near-miss.rsl'), 'utf8')
  .replace('wire[i] = new LOSSY', '/* é 🙂 */ $&')
  .replaceAll('\n', '\r\n');

function offsets(text, { startLine, startColumn, endLine, endColumn }) {
  const at = (line, column) =>
    text
      .split(/(?<=\n)/)
      .slice(0, line - 1)
      .join('').length +
    column -
    1;
  return [at(startLine, startColumn), at(endLine, endColumn)];
}

test('a result has its rule, its place, its peer and a fix that can be applied', () => {
  const folder = scratchFolder({ 'my pools/a#é.rsl': nearMiss });
  const { status, stdout } = symlens(folder, 'check', 'my pools/a#é.rsl', '--sarif');
  expect(status).toBe(0);
  const { version, runs } = JSON.parse(stdout);
  const [{ tool, results, columnKind, originalUriBaseIds }] = runs;
  expect([version, columnKind, results.length]).toEqual(['2.1.0', 'utf16CodeUnits', 1]);
  const [{ ruleIndex, level, locations, relatedLocations, fixes }] = results;
  expect([tool.driver.rules[ruleIndex].id, level]).toEqual(['symmetry/near-miss', 'note']);

  const { artifactLocation, region } = locations[0].physicalLocation;
  expect(artifactLocation.uri).toBe('my%20pools/a%23%C3%A9.rsl');
  const url = new URL(artifactLocation.uri, originalUriBaseIds[artifactLocation.uriBaseId].uri);
  const text = readFileSync(fileURLToPath(url), 'utf8');
  expect(text.slice(...offsets(text, region))).toBe('LOSSYSYNC');
  expect(text.slice(...offsets(text, relatedLocations[0].physicalLocation.region))).toBe('SYNC');

  const [{ deletedRegion, insertedContent }] = fixes[0].artifactChanges[0].replacements;
  const [start, end] = offsets(text, deletedRegion);
  expect(text.slice(0, start) + insertedContent.text + text.slice(end)).toBe(text.replace('LOSSYSYNC', 'SYNC'));
});

test('several files make one log, in which names stay text', () => {
  const folder = scratchFolder({ 'in/a.dft': 'toplevel "{0}[a](b)";', 'b.rsl': 'MODULE' });
  expect(symlens(path.join(folder, 'in'), 'check', 'a.dft', '../b.rsl', '--sarif', '-o', '../log').status).toBe(1);
  const [outside, inside] = JSON.parse(readFileSync(path.join(folder, 'log'), 'utf8')).runs[0].results;
  expect(outside).toMatchObject({ ruleId: 'syntax', level: 'error' });
  expect(outside.locations[0].physicalLocation.artifactLocation).toEqual({
    uri: expect.stringMatching(/^file:.*\/b\.rsl$/),
  });
  expect(inside.message.text).toContain('{{0}}\\[a\\](b)');
});

test.each([
  [['--sarif', '-o', 'b.dft'], 'is part of the model'],
  [['-o', 'log'], 'needs --sarif'],
  [['--sarif', '--json'], 'cannot be used with'],
])('%j is wrong usage', (args, reason) => {
  const tree = 'toplevel "a"; "a" prob=0.5;';
  const { status, stdout, stderr } = symlens(
    scratchFolder({ 'a.dft': tree, 'b.dft': tree }),
    'check',
    'a.dft',
    'b.dft',
    ...args,
  );
  expect([status, stdout + stderr]).toEqual([2, expect.stringContaining(reason)]);
});
