// Files as they are halfway through an edit, or after a bad copy.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { root } from '../support/models.js';
import { times } from '../support/random.js';

const SCALE = Number(process.env.SYMLENS_SEEDS ?? 150) / 150;
const FIRST_SEED = Number(process.env.SYMLENS_FIRST_SEED ?? 0);

/** `usual` of them, unless `SYMLENS_SEEDS` asks for more. */
export const seeds = usual => times(Math.ceil(usual * SCALE), at => FIRST_SEED + at);

const SAMPLES = ['examples', 'libraries', 'test/fuzz/samples'].flatMap(folder =>
  readdirSync(path.join(root, folder)).map(name => ({
    name,
    text: readFileSync(path.join(root, folder, name), 'utf8'),
  })),
);

export const samples = pattern => SAMPLES.filter(({ name }) => pattern.test(name));

const TOKEN = /\s+|"[^"\n]*"|\d+(?:\.\d+)?|\w+|[^]/gu;
const ODD_NUMBERS = ['0', '1', '2', '-1', '0.5', '1e400', '1e-400', '007', '4294967296', '99999999999999999999'];
const ODD_WORDS = ['__proto__', 'constructor', 'toString', 'main', 'true', 'é', '""', '"a b"', '"<&>"', '"😀"'];
const ODD_TEXTS = [...'"\'\\([{<>}]);,.#&=\0\r\n\t\u2028\uFEFF\uD800😀', '\r\n', '/*', '*/', '//', '--', '<!--', ']]>'];

const kindOf = token => [/^\s/, /^"/, /^\d/, /^[A-Z]/, /^\w/, /^[-+*%<>=!&|]/, /^/].findIndex(kind => kind.test(token));

function swapped(text, random, isWanted, replace) {
  const tokens = text.match(TOKEN) ?? [];
  const at = random.pick(tokens.flatMap((token, index) => (isWanted(token) ? index : [])));
  return at === undefined ? text : tokens.with(at, replace(tokens[at], tokens)).join('');
}

function withLines(text, random, change) {
  const lines = text.split('\n');
  return change(lines, random.int(0, lines.length - 1), random.pick(lines)).join('\n');
}

function spliced(text, random, length, inserted) {
  const at = random.int(0, text.length);
  return text.slice(0, at) + inserted + text.slice(at + length);
}

const isVisible = token => /\S/.test(token);

/** These often leave the syntax whole, and so reach the analyses. */
const GENTLE = [
  (text, random) =>
    swapped(text, random, isVisible, (old, all) => random.pick(all.filter(own => kindOf(own) === kindOf(old)))),
  (text, random) =>
    swapped(
      text,
      random,
      token => /^"?-?\d/.test(token),
      old => old.replace(/[^"]+/, random.pick(ODD_NUMBERS)),
    ),
  (text, random) => withLines(text, random, (lines, at) => lines.toSpliced(at, 1)),
  (text, random) => withLines(text, random, (lines, at, other) => lines.toSpliced(at, 0, other)),
  (text, random) => {
    const word = random.pick(text.match(/\b[a-z]\w*/gi) ?? ['a']);
    return text.replace(new RegExp(`\\b${word}\\b`, 'g'), random.pick(ODD_WORDS));
  },
];

const ROUGH = [
  (text, random) => text.slice(0, random.int(0, text.length)),
  (text, random) => text.slice(random.int(0, text.length)),
  (text, random) => spliced(text, random, random.int(1, 30), ''),
  (text, random) => spliced(text, random, random.int(0, 1), random.pick(ODD_TEXTS)),
  (text, random) => spliced(text, random, 0, text.slice(random.int(0, text.length)).slice(0, random.int(1, 60))),
  (text, random) => swapped(text, random, isVisible, () => ''),
  (text, random) =>
    swapped(text, random, isVisible, (_, all) => random.pick([random.pick(all), random.pick(ODD_WORDS)])),
  (text, random) => text.replaceAll('\n', random.pick(['\r\n', '\r'])),
];

export function mutated(text, random) {
  const changes = random.chance(0.5) ? GENTLE : [...GENTLE, ...ROUGH, ...ROUGH];
  return times(random.pick([1, 1, 2, 4])).reduce(own => random.pick(changes)(own, random), text);
}

export function damaged(bytes, random) {
  const copy = Buffer.from(bytes);
  for (let count = random.int(1, 3); count > 0; count--)
    copy[random.int(0, copy.length - 1)] = random.pick([0, 255, random.int(0, 255)]);
  return random.chance(0.2) ? copy.subarray(0, random.int(0, copy.length)) : copy;
}

/** Every object in plain data. */
export function* partsOf(value, seen = new Set()) {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || seen.has(value)) return;
  seen.add(value);
  yield value;
  for (const part of Object.values(value)) yield* partsOf(part, seen);
}
