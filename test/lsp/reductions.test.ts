import { expect, test } from 'vitest';
import { example, run } from '../support/models.js';
import { editorIn, execute } from './support.js';

test.each([
  [5, /^Equivalent to main in main\.rsl\? Yes: .*Compared: as written, instance by instance\.$/],
  [45, /Yes: .*Compared: up to symmetry, .*Smaller size: with workers = 4 /],
])(
  'the check of a reduction of %i workers says how it was made',
  async (workers, message) => {
    const original = example('workers.rsl').replace('workers = 100', `workers = ${workers}`);
    const editor = await editorIn({ 'main.rsl': original });
    await editor.set('reduced.rsl', run('reduce', original).output);
    const checkOf = async () =>
      (await editor.ask('codeLens', 'reduced.rsl')).find(({ command }) => command.title === 'Check this reduction');
    await expect.poll(checkOf, { timeout: 30_000 }).toBeDefined();
    const { command } = await checkOf();
    expect(await execute(editor, command.command, ...command.arguments)).toEqual({ equivalent: true });
    await expect.poll(() => editor.messages.at(-1)).toMatch(message);
  },
  120_000,
);
