// Past each limit of docs/limits.md comes a refusal that names it.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Budget } from '../../server/src/core/budget.js';
import { encloses, enclosesAny } from '../../server/src/core/text.js';
import { formalismOfFile } from '../../server/src/formalisms.js';
import { root, sourceOf } from '../support/models.js';
import { scratchFolder } from '../support/scratch.js';

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const nested = (opening, core, closing = '', depth = 20_000) => opening.repeat(depth) + core + closing.repeat(depth);
const guarantee = formula => `spec Big\nsys boolean a;\ngar ${formula};`;
const openPsa = body => `<opsa-mef xmlns:xi="http://www.w3.org/2001/XInclude">${body}</opsa-mef>`;
const ect = body => `<reo:Module>${body}</reo:Module>`;
/** Files that each bring in the next. */
const chainOf = (count, extension, including) =>
  Object.fromEntries(times(count, at => [`${at}${extension}`, including(`${at + 1}${extension}`)]));

function diagnosticsOf(name, text, others) {
  const kinds = ['extensions', 'jointExtensions', 'importedExtensions'];
  const formalism = kinds.map(kind => formalismOfFile(name, kind)).find(Boolean);
  const source = { ...sourceOf(text, others), uri: `file:///models/${name}` };
  const options = { definitions: new Map(), useSymmetry: true };
  return formalism.run(name.endsWith('.reo') ? 'convert' : 'check', source, options, new Budget()).diagnostics;
}

const LONG = ' '.repeat(8_000_001);
const ENTITIES = times(30, at => `<!ENTITY e${at + 1} "&e${at};&e${at};">`).join('');

test.each([
  ...['rsl', 'dft', 'spectra', 'xml', 'reo'].map(extension => [`long.${extension}`, '8,000,000 characters', LONG]),
  ['statement.dft', '250,000 words', `toplevel a; a lambda=${'1+'.repeat(125_000)}1;`],
  ['brackets.rsl', '64 deep', `CONST a = ${nested('(', '1', ')')};`],
  ['brackets.dft', '64 deep', `toplevel a; a lambda=${nested('(', '1', ')')};`],
  ['brackets.spectra', '64 deep', guarantee(nested('(', 'a', ')'))],
  ['negations.rsl', '320 deep', `CONST a = ${nested('!', 'true')};`],
  ['negations.spectra', '320 deep', guarantee(nested('!', 'a'))],
  ...[600, 20_000].flatMap(depth => [
    [`elements-${depth}.xml`, '500 deep', openPsa(nested('<not>', '', '</not>', depth))],
    [`elements-${depth}.reo`, '500 deep', ect(nested('<connectors>', '', '</connectors>', depth))],
  ]),
  ['includes.rsl', '100 deep', '#include "0.rsl"', chainOf(110, '.rsl', next => `#include "${next}"`)],
  [
    'imports.spectra',
    '100 deep',
    'import "0.spectra" spec Big',
    chainOf(110, '.spectra', next => `import "${next}" spec Part`),
  ],
  [
    'inclusions.xml',
    '2,000,000 elements',
    openPsa('<xi:include href="0.xml"/>'),
    { ...chainOf(30, '.xml', next => openPsa(`<xi:include href="${next}"/>`.repeat(2))), '30.xml': openPsa('') },
  ],
  ['entities.xml', 'is not expanded', `<!DOCTYPE opsa-mef [<!ENTITY e0 "ha">${ENTITIES}]>${openPsa('&e30;')}`],
  ['endless.rsl', '5,000,000 steps', 'CIRCUIT main { for (i = 0; i < 1; i = 0) x = 1; }'],
  [
    'copies.rsl',
    '200,000 instances',
    `#include "builtin"
     CIRCUIT Row { for (i = 0; i < 1000; i++) new FIFO1(NULL; NULL); }
     CIRCUIT main { for (i = 0; i < 1000000000; i++) new Row; }`,
  ],
  ['array.spectra', '20,000 variables', 'spec Big sys boolean[10000][10000][10000] a;'],
  ['quantifier.spectra', '3,000,000 parts', guarantee('forall i in Int(0..2000000000). a')],
])('%s is refused: %s', (name, limit, text, others = {}) => {
  const errors = diagnosticsOf(name, text, others).filter(({ severity }) => severity === 'error');
  expect(errors.map(({ message }) => message)).toContainEqual(expect.stringContaining(limit));
});

test.each([
  ['a.dft', ';'.repeat(5000)],
  ['a.xml', openPsa('<a/>'.repeat(5000))],
])('%s lists at most 1,000 syntax errors', (name, text) => {
  expect(diagnosticsOf(name, text).filter(({ code }) => code === 'syntax')).toHaveLength(1000);
});

test('spans that enclose an error are those that a plain search finds', () => {
  const spans = ['a', 'b'].flatMap(uri =>
    times(36, at => ({ uri, start: at % 6, end: (at % 6) + Math.floor(at / 6) })),
  );
  for (let step = 5; step < 30; step++) {
    const errors = spans.filter((_, at) => at % step === 4).reverse();
    expect(spans.filter(enclosesAny(errors))).toEqual(
      spans.filter(span => errors.some(error => encloses(span, error))),
    );
  }
});

test('one line of millions of tokens is refused in a heap of 100 MB', () => {
  const names = ['a.rsl', 'a.spectra', 'a.dft'];
  const cwd = scratchFolder(Object.fromEntries(names.map(name => [name, ';'.repeat(7_000_000)])));
  const command = ['--max-old-space-size=100', path.join(root, 'dist', 'cli.cjs'), 'check', '--json', ...names];
  const { stdout, status } = spawnSync(process.execPath, command, { cwd, encoding: 'utf8' });
  expect(status).toBe(1);
  expect(JSON.parse(stdout).diagnostics.filter(({ code }) => code === 'limit/exceeded')).toMatchObject([
    { file: 'a.dft', column: 2_000_001 },
    { file: 'a.rsl', column: 500_001 },
    { file: 'a.spectra', column: 500_001 },
  ]);
});
