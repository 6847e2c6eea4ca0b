import { expect, test, vi } from 'vitest';
import { URI } from 'vscode-uri';
import { exportSvg } from '../../client/panel/export.js';

const disk = vi.hoisted(() => ({ files: new Map(), room: 0 }));

vi.mock('vscode', async () => {
  const { Utils } = await import('vscode-uri');
  const fs = {
    async writeFile({ path }, bytes) {
      disk.files.set(path, new TextDecoder().decode(bytes.subarray(0, disk.room)));
      if (bytes.length > disk.room) throw new Error('full');
    },
    rename: async (from, to) => disk.files.set(to.path, disk.files.get(from.path)).delete(from.path),
    delete: async ({ path }) => disk.files.delete(path),
  };
  return { Uri: { joinPath: Utils.joinPath }, workspace: { fs }, window: {} };
});

test('the panel exports a whole picture, or leaves the earlier file', async () => {
  const save = () => exportSvg(URI.file('/a.dft'), { sheet: { svg: '<svg/>', view: 'tree' } }, URI.file('/a.svg'));
  disk.files.set('/a.svg', 'earlier');
  disk.room = 3;
  await expect(save()).rejects.toThrow('full');
  expect([...disk.files]).toEqual([['/a.svg', 'earlier']]);
  disk.room = 100;
  await save();
  expect([...disk.files]).toEqual([['/a.svg', '<svg/>']]);
});
