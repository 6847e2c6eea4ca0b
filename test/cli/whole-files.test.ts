import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, closeSync, constants, lstatSync, openSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { symlens } from '../support/cli.js';
import { example, root } from '../support/models.js';
import { scratchFolder } from '../support/scratch.js';

const FILES = { 'a.dft': example('pumping-station.dft'), 'faulty.dft': 'toplevel T;', 'out.xml': 'earlier' };
const contentsOf = folder =>
  Object.fromEntries(readdirSync(folder).map(name => [name, readFileSync(path.join(folder, name), 'utf8')]));
const onPosix = test.skipIf(process.platform === 'win32');

onPosix('a write that runs out of room, or a faulty model, leaves the folder as it was', () => {
  const folder = scratchFolder(FILES);
  const command = [process.execPath, path.join(root, 'dist', 'cli.cjs'), 'convert', 'a.dft', '-o', 'out.xml'];
  const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 1; exec "$@"', 'sh', ...command], { cwd: folder });
  expect([status, `${stderr}`]).toEqual([2, expect.stringContaining('Nothing was written: out.xml')]);
  expect(symlens(folder, 'convert', 'faulty.dft', '-o', 'out.xml').status).toBe(1);
  expect(contentsOf(folder)).toEqual(FILES);
});

onPosix('writing keeps a link, the permissions of its file, and a pipe', () => {
  const folder = scratchFolder(FILES);
  const [file, link, pipe] = ['out.xml', 'link.xml', 'pipe.xml'].map(name => path.join(folder, name));
  chmodSync(file, 0o640);
  symlinkSync(file, link);
  execFileSync('mkfifo', [pipe]);
  const reader = openSync(pipe, constants.O_RDONLY | constants.O_NONBLOCK);
  for (const target of [link, pipe]) expect(symlens(folder, 'convert', 'a.dft', '-o', target).status).toBe(0);
  expect([lstatSync(link).isSymbolicLink(), lstatSync(pipe).isFIFO()]).toEqual([true, true]);
  expect(lstatSync(file).mode & 0o777).toBe(0o640);
  expect(readFileSync(file, 'utf8')).toMatch(/<\/opsa-mef>\s*$/);
  expect(readFileSync(reader, 'utf8')).toBe(readFileSync(file, 'utf8'));
  closeSync(reader);
});
