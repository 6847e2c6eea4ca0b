// The third-party notices, from esbuild's record of what went into each bundle.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { recordOf, root } from './tasks.mjs';

export const NOTICES = 'dist/THIRD-PARTY-NOTICES.txt';

/** A bundled package under any other licence needs a decision. */
const PERMITTED = ['MIT', 'ISC', 'BSD-2-Clause', 'BSD-3-Clause', 'Apache-2.0', 'BlueOak-1.0.0'];

const read = (...parts) => readFileSync(path.join(root, ...parts), 'utf8');
const mitTerms = () => /Permission is hereby granted[^]*/.exec(read('LICENSE'))[0].trim();

/** What Viz.js has compiled to WebAssembly, by the name in its provenance. */
const INSIDE_VIZ = {
  graphviz: (version, source) => ({
    title: `Graphviz ${version} (Eclipse Public License), inside @viz-js/viz`,
    text: `Graphviz is included in object code form under the Eclipse Public License, https://graphviz.org/license/.
Its contributors give no warranty and accept no liability. Its source code, with its copyright notices and
the text of that licence, is available under the same licence at
${source}`,
  }),
  expat: (version, source) => ({
    title: `Expat ${version} (MIT), inside @viz-js/viz`,
    text: `Source: ${source}

Copyright (c) 1998-2000 Thai Open Source Software Center Ltd and Clark Cooper
Copyright (c) Expat maintainers

${mitTerms()}`,
  }),
  emsdk: version => ({
    title: `Emscripten ${version} runtime (MIT), inside @viz-js/viz`,
    text: `Copyright (c) Emscripten authors\n\n${mitTerms()}`,
  }),
};

/** The folders of the packages that have code in a bundle. */
export function packagesIn(bundle) {
  if (!existsSync(recordOf(bundle)))
    throw new Error(`Nothing records what is in ${bundle}. Build it with scripts/esbuild.mjs, or delete it.`);
  const inputs = JSON.parse(readFileSync(recordOf(bundle), 'utf8'));
  return inputs.flatMap(input => /^(?:[\w-]+:)?(.*node_modules\/(?:@[^/]+\/)?[^/]+)/.exec(input)?.[1] ?? []);
}

export function writeNotices() {
  const bundles = readdirSync(path.join(root, 'dist'), { recursive: true })
    .filter(name => /\.[cm]?js$/.test(name))
    .map(name => `dist/${name}`);
  const notices = [...new Set(bundles.flatMap(packagesIn))].flatMap(noticesOf);
  const sections = new Map(
    notices.map(({ title, text }) => [title, `${title}\n${'='.repeat(title.length)}\n\n${text}`]),
  );
  const sorted = [...sections.keys()].sort().map(title => sections.get(title));
  writeFileSync(
    path.join(root, NOTICES),
    `${['Symlens includes the following software.', ...sorted].join('\n\n\n')}\n`,
  );
}

export function titleOf(folder) {
  const { name, version, license } = JSON.parse(read(folder, 'package.json'));
  if (!PERMITTED.includes(license)) throw new Error(`${name} is bundled, and its licence is ${license}.`);
  return `${name} ${version} (${license})`;
}

function noticesOf(folder) {
  const title = titleOf(folder);
  if (folder.endsWith('@viz-js/viz')) {
    const [copyright] = /^Copyright.*/m.exec(read(folder, 'dist/viz.js'));
    return [{ title, text: `${copyright}\n\n${mitTerms()}` }, ...insideViz(folder)];
  }
  const files = readdirSync(path.join(root, folder)).filter(name =>
    /^(licen[cs]e|copying|notice|thirdpartynotices)/i.test(name),
  );
  if (files.length > 0) return [{ title, text: files.map(name => read(folder, name).trim()).join('\n\n') }];
  const { author, license, repository } = JSON.parse(read(folder, 'package.json'));
  if (!author || !repository) throw new Error(`${title} is bundled, and has neither a licence file nor an author.`);
  const text = `By ${author.name ?? author}, under the ${license} licence. The package has no licence file; see its source:`;
  return [{ title, text: `${text}\n${repository.url ?? repository}` }];
}

function insideViz(folder) {
  const sources = new Set(read(folder, 'lib/provenance.json').match(/(?<="uri": *")[^"]+/g));
  return [...sources].map(source => {
    const [, name, version] = /\/(\w+)[-@](\d+(?:\.\d+)+)[^/]*$/.exec(source) ?? [];
    if (!INSIDE_VIZ[name]) throw new Error(`@viz-js/viz is built from ${source}, for which there is no notice.`);
    return INSIDE_VIZ[name](version, source);
  });
}
