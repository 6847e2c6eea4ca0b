// On the examples and libraries, and on every model under the folder that SYMLENS_CASES names.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { editText } from '../../server/src/core/text.js';
import { Findings } from '../../server/src/fault-tree/language/findings.js';
import { format as formatGalileo } from '../../server/src/fault-tree/language/format.js';
import { parseFile as parseGalileo } from '../../server/src/fault-tree/language/parse.js';
import { formalismOfFile, FORMALISMS } from '../../server/src/formalisms.js';
import { format as formatSpectra } from '../../server/src/gr1/language/editing/format.js';
import { placesOf } from '../../server/src/gr1/language/editing/places.js';
import { parseFile as parseSpectra } from '../../server/src/gr1/language/parse.js';
import { diskFiles, uriOfPath } from '../../server/src/node/disk.js';
import { format as formatReo } from '../../server/src/reo/language/format.js';
import { parseFile as parseReo } from '../../server/src/reo/language/parse.js';
import { root } from '../support/models.js';

const LANGUAGES = {
  reo: { parse: parseReo, format: formatReo },
  spectra: { parse: parseSpectra, format: (file, margin) => formatSpectra(file, placesOf(file.tokens), margin) },
  galileo: { parse: (uri, text) => parseGalileo(uri, text, new Findings()), format: formatGalileo },
};
const files = diskFiles(root);

const modelsUnder = (folder, formalism) =>
  readdirSync(folder, { recursive: true })
    .filter(name => formalismOfFile(name) === formalism)
    .map(name => uriOfPath(path.join(folder, name)));

const words = tokens => tokens.map(({ tokenType, image }) => `${tokenType.name} ${image}`).join('\n');
const contentOf = ({ text, tokens, comments }) => [words(tokens), words(comments), text.replace(/\s/g, '')];

function checkFormatter({ id }, uri, text) {
  const { parse, format } = LANGUAGES[id];
  const before = parse(uri, text);
  const after = parse(uri, editText(text, format(before, '  ')));
  expect.soft(contentOf(after), uri).toEqual(contentOf(before));
  expect.soft(format(after, '  '), uri).toEqual([]);
}

test.each(FORMALISMS)('$id: formatting keeps tokens and comments, and formatting again changes nothing', formalism => {
  const own = ['examples', 'libraries'].flatMap(folder => modelsUnder(path.join(root, folder), formalism));
  expect(own).not.toEqual([]);
  for (const uri of own) {
    const text = files.read(uri);
    const squeezed = text.replace(/^ +/gm, '').replace(/ *([;,{}()]) */g, '$1');
    const cut = [0.3, 0.5, 0.8].map(share => text.slice(0, share * text.length));
    for (const form of [text, squeezed, ...cut]) checkFormatter(formalism, uri, form);
  }
});

test.runIf(process.env.SYMLENS_CASES).each(FORMALISMS)('$id: so it is for every public model', formalism => {
  const models = modelsUnder(process.env.SYMLENS_CASES, formalism);
  expect(models).not.toEqual([]);
  const uriOfText = new Map(models.map(uri => [files.read(uri), uri]));
  for (const [text, uri] of uriOfText) checkFormatter(formalism, uri, text);
});
