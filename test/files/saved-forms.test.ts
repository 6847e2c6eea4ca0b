// Every reader gives the same answers, at the same places, however a file was saved. Edits keep its line endings.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { Budget } from '../../server/src/core/budget.js';
import { editText, lineNumber, lineStart, textAt } from '../../server/src/core/text.js';
import { formalismOfFile } from '../../server/src/formalisms.js';
import { diskFiles, uriOfPath } from '../../server/src/node/disk.js';
import { example, root } from '../support/models.js';
import { scratchFolder } from '../support/scratch.js';

const utf16 = text => Buffer.from(text, 'utf16le');
const FORMS = {
  'UTF-8 with a mark': { save: text => `\uFEFF${text}` },
  'UTF-16LE with a mark and CRLF': { ending: '\r\n', save: text => utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}`) },
  'UTF-16BE without a mark': { save: text => utf16(text).swap16() },
  'Latin-1': { save: text => Buffer.from(text, 'latin1'), fits: text => !/[^\0-\xFF]/.test(text) },
  'lone CR': { ending: '\r', save: text => text.replaceAll('\n', '\r') },
  'CRLF, and none at the end': { ending: '\r\n', save: text => text.trimEnd().replaceAll('\n', '\r\n') },
  tabs: { save: text => text.replace(/^ +/gm, blanks => '\t'.repeat(blanks.length)) },
};

const ODD = 'e\u0301t\u00E9 \u{1F4A7} 50%';
const ECT = `<?xml version="1.0"?>
<reo:Module>
  <connectors name="Größe">
    <nodes xmi:id="a"/>
    <nodes xmi:id="b"/>
    <primitives xmi:type="channels:FIFO"><sourceEnds node="a"/><sinkEnds node="b"/></primitives>
  </connectors>
</reo:Module>
`;
const xmlIncluding = href =>
  `<opsa-mef xmlns:xi="http://www.w3.org/2001/XInclude">\n  <xi:include href="${href}" xpointer="xpointer(/opsa-mef/*)"/>\n</opsa-mef>\n`;
const model = (name, command = 'check', options = {}) => [command, { [name]: `// Größe\n${example(name)}` }, options];

/** A command, the files, of which the first is the model, and options. */
const CASES = [
  ...['brake-supplier.dft', 'pumping-station.dft', 'signal-pairs.dft', 'crossing.spectra'].map(name => model(name)),
  model('near-miss.rsl'),
  model('workers.rsl'),
  model('pasted-module.rsl', 'match'),
  model('reading-room.rsl', 'invariants'),
  model('brake.dft', 'expand', { main: 'Circuits' }),
  ['check', { 'faults.rsl': '// é\nCIRCUIT main {\n  a = new FIFO1;\n  b = new FIFO1;\n}\n' }],
  ['check', { 'syntax.rsl': 'CONST a = 1\nCONST b = 2\n// é\nCONST c = ;\n' }],
  ['check', { 'syntax.spectra': 'spec Lift\nsys boolean up\n// é\nsys boolean down\ngar G up &;\n' }],
  ['check', { 'faults.dft': `toplevel "${ODD}";\n"${ODD}" or "${ODD}!" b\nb prob=0.1;\nidle prob=0.2;\n` }],
  ['check', { 'main.rsl': `#include "${ODD}/é.rsl"\nCONST b = a;\n`, [`${ODD}/é.rsl`]: '// é\nCONST a = nothing;\n' }],
  [
    'check',
    {
      'main.spectra': `import "${ODD}/é.spectra"\nspec Main\n`,
      [`${ODD}/é.spectra`]: 'spec Part\ndefine a := nothing;\n',
    },
  ],
  ['analyze', { 'main.xml': xmlIncluding(`${encodeURI(ODD)}/é.xml`), [`${ODD}/é.xml`]: example('cooling.xml') }],
  ['check', { 'faults.xml': example('cooling.xml').replace('gate name="PumpsLost"/', 'gate name="PumpsLosté"/') }],
  ['convert', { 'drawing.reo': ECT }],
  ['infer', { 'table.csv': example('feedwater.csv') }],
];

const files = diskFiles(root);
const formalismOf = name =>
  ['extensions', 'importedExtensions', 'jointExtensions', 'dataExtensions']
    .map(kind => formalismOfFile(name, kind))
    .find(Boolean);
const plain = text => text.replace(/\r\n?/g, '\n').replace(/^[ \t]+/gm, '');

/** All that is said about the model, with places as lines and columns, and edits as the texts that they give. */
function answers(command, texts, options, { save = text => text, ending = '\n' } = {}) {
  const folder = scratchFolder(Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, save(text)])));
  const [name] = Object.keys(texts);
  const [formalism, uri] = [formalismOf(name), uriOfPath(path.join(folder, name))];
  const source = { uri, text: command === 'infer' ? '' : files.read(uri), files };
  const { snapshot, ...report } = formalism.run(
    command,
    source,
    { definitions: new Map(), useSymmetry: true, ...options },
    new Budget(),
  );
  const open = formalismOfFile(name) && formalism.open(source);
  const inEditor = open && {
    formatted: { edits: open.format('  ') },
    renamable: open.occurrences.map(({ span }) => span),
    advice: [
      ...formalism.advise(
        source,
        { depth: 'quick', useSymmetry: true, findNearMisses: true, deepSeconds: 0 },
        new Budget(),
      ),
    ],
  };
  const withEnding = text => {
    expect([...new Set(text.match(/\r\n|\r|\n/g))]).toEqual([ending]);
    return plain(text).trimEnd().replace(/\n+/g, '\n');
  };
  if (command === 'expand') withEnding(report.output);
  const json = JSON.stringify({ ...report, inEditor }, (key, value) => {
    if (key === 'edits') return withEnding(editText(snapshot.get(value[0]?.span.uri ?? uri), value));
    if (typeof value === 'string') return plain(value).trimEnd().replaceAll(uriOfPath(folder), '');
    if (value?.start === undefined || value.cell || !snapshot.has(value.uri)) return value;
    const text = snapshot.get(value.uri);
    const column = value.start - lineStart(text, value.start) + 1;
    return [value.uri, lineNumber(text, value.start), column, textAt(snapshot, value)];
  });
  return JSON.parse(json);
}

describe.each(CASES.map(([command, texts, options]) => ({ command, texts, options, name: Object.keys(texts)[0] })))(
  '$command $name',
  ({ command, texts, options }) => {
    let clean;
    const forms = Object.entries(FORMS).filter(([, { fits }]) => !fits || Object.values(texts).every(fits));
    test.each(forms)('%s', (_, form) => {
      clean ??= answers(command, texts, options);
      expect(clean.diagnostics.map(({ code }) => code)).not.toContain('include/not-found');
      expect(answers(command, texts, options, form)).toEqual(clean);
    });
  },
);

test.each([
  ['check', 'a.rsl', '/* \u{1F4A7} */ CONST a = nothing;\n', 'nothing'],
  ['check', 'a.spectra', '/* \u{1F4A7} */ spec Lift define a := nothing;\n', 'nothing'],
  ['check', 'a.dft', 'toplevel "\u{1F4A7}"; "\u{1F4A7}" or nothing;\n', 'nothing'],
  ['check', 'a.xml', '<opsa-mef><!-- \u{1F4A7}\u{1F4A7} --><a ?/></opsa-mef>\n', '?'],
  ['convert', 'a.reo', '<reo:Module><!-- \u{1F4A7}\u{1F4A7} --><a ?/></reo:Module>\n', '?'],
])('%s %s marks the right place after an astral character', (command, name, text, marked) => {
  const { diagnostics } = answers(command, { [name]: text });
  expect(diagnostics.map(({ span }) => span.slice(2))).toContainEqual([text.indexOf(marked) + 1, marked]);
});
