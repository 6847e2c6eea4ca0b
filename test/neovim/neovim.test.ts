import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';

const root = path.join(import.meta.dirname, '..', '..');
const read = (...parts) => readFileSync(path.join(...parts), 'utf8');

// CI installs Neovim and insists on it. Elsewhere Node alone must be enough.
const canRun = process.env.SYMLENS_REQUIRE_PEERS || !spawnSync('nvim', ['--version']).error;

test.runIf(canRun)('Neovim, set up as the manual says, shows and fixes a near miss after non-ASCII text', () => {
  const comment = '/* größer 🙂🙂🙂 遅い */';
  const folder = scratchFolder({
    'init.lua': /```lua\n([^]*?)```/.exec(read(root, 'docs/other-editors.md'))[1],
    'drive.lua': read(import.meta.dirname, 'drive.lua'),
    'pool é.rsl': read(root, 'examples/near-miss.rsl').replace('wire[i] = new LOSSY', `${comment} $&`),
  });
  symlinkSync(path.join(root, 'dist/cli.cjs'), path.join(folder, 'symlens'));
  const homes = ['CONFIG', 'DATA', 'STATE', 'CACHE'].map(kind => [`XDG_${kind}_HOME`, folder]);
  const { status, stderr } = spawnSync(
    'nvim',
    ['--headless', '-n', '-i', 'NONE', '-u', 'init.lua', 'pool é.rsl', '-c', 'luafile drive.lua'],
    {
      cwd: folder,
      env: { ...process.env, ...Object.fromEntries(homes), PATH: folder + path.delimiter + process.env.PATH },
      encoding: 'utf8',
      timeout: 100_000,
    },
  );
  expect(status, stderr).toBe(0);
  expect(JSON.parse(read(folder, 'seen.json')), stderr).toEqual({
    code: 'symmetry/near-miss',
    marked: 'LOSSYSYNC',
    lens: expect.stringContaining('99'),
    hover: expect.stringContaining('wire'),
    fixed: `      ${comment} wire[i] = new SYNC(finished[i]; sink[0]);`,
  });
  expect(stderr).not.toMatch(/error/i);
});
