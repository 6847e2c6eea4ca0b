import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { OWN_OPTIONS } from '../../server/src/cli/options.js';
import { SEVERITY_OF_CODE } from '../../server/src/core/diagnostic.js';
import { symlens } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const root = path.join(import.meta.dirname, '..', '..');
const read = page => readFileSync(path.join(root, page), 'utf8');
const prose = page => read(page).replace(/^```[^]*?^```/gm, '');
const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);
const manual = readdirSync(path.join(root, 'docs')).flatMap(name => (name.endsWith('.md') ? `docs/${name}` : []));
const pages = ['README.md', ...manual];

const anchors = page =>
  matches(prose(page), /^#+ (.*)/gm).map(heading =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('every link leads to a file and a heading', () => {
  const links = pages.flatMap(page =>
    matches(prose(page).replace(/`[^`\n]*`/g, ''), /\]\((?!https?:)([^)]+)\)/g).map(link => [page, ...link.split('#')]),
  );
  const broken = links.filter(([page, file, anchor]) => {
    const target = file ? path.join(path.dirname(page), file) : page;
    return !existsSync(path.join(root, target)) || (anchor && !anchors(target).includes(anchor));
  });
  expect(links.length).toBeGreaterThan(manual.length);
  expect(broken).toEqual([]);
});

test('the README lists every page', () => {
  expect(manual.filter(page => !read('README.md').includes(`](${page})`))).toEqual([]);
});

test('every npm script that is named exists, and the reverse', () => {
  const named = pages.flatMap(page => matches(read(page), /npm (?:run |(?=start|test))([\w:]+)/g));
  const { scripts } = JSON.parse(read('package.json'));
  expect(new Set([...named, 'prepare'])).toEqual(new Set(Object.keys(scripts)));
});

test('the page on the command line has every command and option', () => {
  const commands = matches(symlens(root, '--help').stdout, /^ {2}(\w+) \[options\]/gm);
  expect(commands).toContain('lsp');
  const words = [...commands, ...OWN_OPTIONS.map(({ option }) => option().long)];
  expect(words.filter(word => !new RegExp(`[\` ]${word}[\` ]`).test(read('docs/cli.md')))).toEqual([]);
});

test('the page on the editor has every command, and every setting with its default', () => {
  const { commands, configuration } = JSON.parse(read('package.json')).contributes;
  const page = read('docs/editor.md').replace(/ +/g, ' ');
  const cells = [
    ...commands.map(({ command }) => `| \`${command}\` |`),
    ...Object.entries(configuration.properties).map(
      ([name, { default: value }]) => `| \`${name}\` | ${value === true ? 'on' : value} |`,
    ),
  ];
  expect(cells.filter(cell => !page.includes(cell))).toEqual([]);
});

test('the section of each diagnostic starts with its severity', () => {
  const sections = [...read('docs/diagnostics.md').matchAll(/^### (.*)\n\n(\w+)/gm)];
  expect(Object.fromEntries(sections.map(([, code, word]) => [code, word.toLowerCase()]))).toEqual(SEVERITY_OF_CODE);
});

const examplesOf = page =>
  matches(read(page), /^```(?:sh|console)\n([^]*?)^```/gm).flatMap(block => [
    ...block.matchAll(/^(?:(symlens .*)|\$ (symlens .*)\n((?:[^$].*\n)*))/gm),
  ]);

test.each(pages.filter(page => examplesOf(page).length > 0))('the commands in %s run', page => {
  const cwd = scratchFolder();
  cpSync(path.join(root, 'examples'), path.join(cwd, 'examples'), { recursive: true });
  for (const [, plain, prompted, shown] of examplesOf(page)) {
    const line = plain ?? prompted;
    const words = line.replace(/ +#.*/, '').match(/'[^']*'|\S+/g);
    const { status, stdout, stderr } = symlens(cwd, ...words.slice(1).map(word => word.replaceAll("'", '')));
    // A negative verdict is an answer too.
    expect(/^symlens (verify|equiv)/.test(line) ? [0, 1] : [0], `${line}\n${stderr}`).toContain(status);
    expect(stdout + stderr, line).not.toContain(': error: ');
    if (shown) expect(stdout, line).toBe(shown);
  }
});
