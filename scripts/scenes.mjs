// What is done in the editor before each picture of docs/images is taken.

const lens = (page, text) => page.locator('.codelens-decoration', { hasText: text }).locator('a, span').first();
const word = (page, line, text) =>
  page.locator('.view-line', { hasText: line }).getByText(text, { exact: true }).first();

async function open({ page, load }, name, lensText) {
  await load(name);
  await lens(page, lensText).waitFor();
  // States are counted after the lens appears.
  await page.waitForTimeout(4000);
}

async function hover(target, text) {
  await target.hover();
  await target.page().locator('.monaco-hover', { hasText: text }).waitFor();
  await target.page().waitForTimeout(500);
}

/** Uses the elements of the panel in turn. */
async function diagram(editor, name, lensText, wish, ...selectors) {
  const { page, panel, drawn, showDiagram } = editor;
  await open(editor, name, lensText);
  await page.keyboard.press('Control+b');
  await showDiagram(wish);
  const { x, y } = await page.locator('.editor-group-container').last().boundingBox();
  await page.mouse.move(x, y + 300);
  await page.mouse.down();
  await page.mouse.move(x - 110, y + 300);
  await page.mouse.up();
  for (const selector of selectors) await panel.locator(selector).first().click().then(drawn);
  await page.mouse.move(0, 400);
  await page.waitForTimeout(1000);
}

/** Types at the end of the first such text, key by key. */
async function typeAfter(page, text, typed) {
  await page.keyboard.press('Control+f');
  await page.keyboard.type(text);
  await page.keyboard.press('Escape');
  await page.keyboard.press('ArrowRight');
  await page.keyboard.type(typed, { delay: 40 });
  await page.keyboard.press('Escape');
}

export const SCENES = {
  async ids(editor) {
    await open(editor, 'bus.rsl', 'with their ids');
    await editor.page.keyboard.press('Control+b');
    await lens(editor.page, 'holds').waitFor();
    await hover(word(editor.page, 'int(-1', 'owner'), 'none of them');
  },

  async broken(editor) {
    const { page } = editor;
    await open(editor, 'bus.rsl', 'with their ids');
    await page.keyboard.press('Control+b');
    await word(page, 'CONST N', 'CONST').click();
    await typeAfter(page, '{grant} & pending[#grant]', ' & (forall j in 0..N - 1: j < #grant -> !pending[j])');
    await lens(page, 'No symmetry found').waitFor();
    await page.locator('.squiggly-info').waitFor();
    await page.waitForTimeout(4000);
    const { x, y } = await page.locator('.squiggly-info').boundingBox();
    await page.mouse.move(x + 3, y + 8);
    await page.locator('.monaco-hover', { hasText: 'puts ids in order' }).waitFor();
    await page.waitForTimeout(500);
  },

  async pool(editor) {
    await open(editor, 'workers.rsl', 'Reduce');
    await hover(word(editor.page, 'new Worker', 'worker'), 'before reduction');
  },

  async reduction(editor) {
    const { page } = editor;
    await open(editor, 'workers.rsl', 'Reduce');
    await lens(page, 'Reduce').hover();
    await page.waitForTimeout(500);
    await lens(page, 'Reduce').click({ delay: 100 });
    await page.locator('.view-line', { hasText: 'worker_counters' }).first().waitFor();
    await page.waitForTimeout(3000);
  },

  async 'near-miss'(editor) {
    await open(editor, 'near-miss.rsl', '99 interchangeable');
    await hover(word(editor.page, 'LOSSYSYNC', 'LOSSYSYNC'), 'peers');
  },

  async specification(editor) {
    await open(editor, 'crossing.spectra', 'Unrealizable');
    await hover(word(editor.page, 'getsItsTurn', 'getsItsTurn'), 'Orbit');
  },

  async 'fault-tree'(editor) {
    await open(editor, 'pumping-station.dft', 'group order');
    const line = editor.page.locator('.view-line', { hasText: '"BreakerA" lambda' });
    await hover(line.getByText('BreakerA').first(), 'Birnbaum');
  },

  async properties({ page, load, command }) {
    await load('critical-section.rsl');
    await word(page, 'CONST n', 'CONST').click();
    await page.waitForTimeout(5000);
    await page.keyboard.press('Control+End');
    for (let line = 0; line < 10; line++) await page.keyboard.press('Control+ArrowDown');
    await lens(page, 'Show the run').waitFor();
    await command('Test: Run All Tests');
    await page.waitForTimeout(1000);
    await page.locator('.activitybar [aria-label^="Testing"]').first().click();
    await page.waitForTimeout(20_000);
  },

  'panel-circuit': editor => diagram(editor, 'near-miss.rsl', '99 interchangeable', {}),

  'panel-run': editor => diagram(editor, 'workers.rsl', 'Reduce', { walk: 'property:worker_0_works' }, '#forward'),

  'panel-cut-sets': editor =>
    diagram(editor, 'pumping-station.dft', 'group order', { view: 'cut-sets' }, 'tbody tr:has-text("Breaker")'),

  'panel-play': editor =>
    diagram(editor, 'crossing.spectra', 'Unrealizable', { view: 'machine', walk: 'play' }, '.choice', '.choice'),
};
