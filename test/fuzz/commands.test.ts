import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { attempt, Budget } from '../../server/src/core/budget.js';
import { UsageError } from '../../server/src/core/formalism.js';
import { svgOf } from '../../server/src/drawing/sheet.js';
import { faultTree } from '../../server/src/fault-tree/index.js';
import { gr1 } from '../../server/src/gr1/index.js';
import { reo } from '../../server/src/reo/index.js';
import { workbook } from '../fault-tree/data/support.js';
import { example, sourceOf } from '../support/models.js';
import { randomSource } from '../support/random.js';
import { damaged, mutated, partsOf, samples, seeds } from './mutants.js';

const smallBudget = () => new Budget({ seconds: 2 }).withWork(100_000);
const sourceNamed = (name, text) => ({ ...sourceOf(text), uri: `file:///models/${name}` });
const OPTIONS = {
  analyze: [{}, { wantsMttf: true, wantsImportance: true, wantsPairs: true, likeliest: 3, countsClasses: true }],
  export: [{ table: 'cut-sets' }, { table: 'importance' }],
  synthesize: [{}, { wantsCounterStrategy: true }, { outputUri: 'file:///models/out.aig' }],
  convert: [{}, { outputUri: 'file:///models/out.cnf', breaksSymmetry: true }],
  render: [{ picture: {} }, { picture: { isFolded: false } }, { picture: { walk: { id: 'simulate', choices: [] } } }],
};

function expectSound(result, snapshot) {
  const parts = [...partsOf(result)];
  const isOutside = ({ uri, start, end }) => !(0 <= start && start <= end && end <= snapshot.get(uri)?.length);
  expect(parts.filter(part => 'uri' in part && 'start' in part && !part.cell && isOutside(part))).toEqual([]);
  expect(parts.filter(({ code }) => code === 'internal')).toEqual([]);
  expect(parts.filter(({ message }) => /\[object Object]|'undefined'/.test(message ?? ''))).toEqual([]);
}

async function run(formalism, command, source, options) {
  const all = { definitions: new Map(), useSymmetry: true, ...options };
  try {
    const { value: report } = attempt(() => formalism.run(command, source, all, smallBudget()));
    if (!report) return undefined;
    expectSound(report, report.snapshot);
    if (report.picture?.figure) expect(await svgOf(report.picture, report.picture.figure)).not.toMatch(/\bNaN\b/);
    return report;
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    error.message = `${command}: ${error.message}`;
    throw error;
  }
}

/** Tries every seed, so that one run shows all the faults. Each try gives the status that it reached. */
async function fuzz(usual, attemptWith) {
  const [faults, statuses] = [[], new Set()];
  for (const seed of seeds(usual)) {
    try {
      statuses.add(await attemptWith(randomSource(seed)));
    } catch (error) {
      faults.push(
        `seed ${seed}: ${error.message} ${JSON.stringify(error.actual) ?? ''}\n${error.stack}`.slice(0, 1200),
      );
    }
  }
  expect(faults.join('\n\n')).toBe('');
  expect([...statuses]).toEqual(expect.arrayContaining(['fine', 'faulty']));
}

function edit(formalism, source, random) {
  const model = formalism.open(source);
  const offsets = [random.int(0, source.text.length), random.int(0, source.text.length), source.text.length];
  const answers = offsets.map(at => [model.completions(at), model.signatureAt(at), model.offersAt(at)]);
  const own = model.occurrences.filter(({ span }) => span.uri === source.uri);
  expectSound([model.diagnostics, own, model.outline(), model.folds(), model.format('  '), answers], model.snapshot);
}

test.each([
  ['Reo', reo, /\.rsl$/, 30],
  ['Galileo', faultTree, /\.dft$/, 60],
  ['Spectra', gr1, /\.spectra$/, 40],
  ['Open-PSA', faultTree, /\.xml$/, 60],
])('no command fails on damaged %s', (_, formalism, pattern, usual) =>
  fuzz(usual, async random => {
    const { name, text } = random.pick(samples(pattern));
    const source = sourceNamed(name, mutated(text, random));
    if (!name.endsWith('.xml')) edit(formalism, source, random);
    const status = (await run(formalism, 'check', source))?.status;
    const others = formalism.commands.filter(command => command !== 'check' && command !== 'infer');
    for (const command of random.shuffled(others).slice(0, status === 'faulty' ? 1 : 3)) {
      const other = command === 'equiv' ? sourceNamed(`other-${name}`, text) : undefined;
      await run(formalism, command, source, { ...random.pick(OPTIONS[command] ?? [{}]), other });
    }
    return status;
  }),
);

test('a damaged ECT file is refused, or becomes a model that can be read', () =>
  fuzz(100, async random => {
    const [{ name, text }] = samples(/\.reo$/);
    const { status, output } = await run(reo, 'convert', sourceNamed(name, mutated(text, random)));
    if (output !== undefined)
      expect(reo.open(sourceOf(output)).diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    return status;
  }));

test('no damaged table makes inference fail', () => {
  const csv = example('feedwater.csv');
  const cell = text => (/^\d+$/.test(text) ? `<c><v>${text}</v></c>` : `<c t="inlineStr"><is><t>${text}</t></is></c>`);
  const sheet = csv.replace(/.+/g, line => `<row>${line.split(',').map(cell).join('')}</row>`);
  const tables = [
    random => Buffer.from(mutated(csv, random)),
    random => Buffer.from(mutated(csv.replaceAll(',', random.pick(['\t', ';'])), random)),
    random => damaged(Buffer.from(`\uFEFF${csv}`, 'utf16le'), random),
    random => damaged(gzipSync(csv), random),
    random => workbook({ Data: mutated(sheet, random) }),
    random => damaged(workbook({ Data: sheet }, [], random.pick([0, 6])), random),
  ];
  return fuzz(150, async random => {
    const bytes = random.pick(tables)(random);
    const source = sourceNamed('table.csv', '');
    const files = { ...source.files, stream: () => ({ size: bytes.length, chunks: () => [bytes] }) };
    const report = await run(faultTree, 'infer', { ...source, files }, { resolvesByWeight: random.chance(0.5) });
    if (report?.output !== undefined) {
      const { diagnostics } = faultTree.open(sourceNamed('inferred.dft', report.output));
      expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    }
    return report?.status;
  });
});
