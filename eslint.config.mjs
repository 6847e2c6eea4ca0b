import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const FORMALISMS = ['reo', 'fault-tree', 'gr1'];
const ONE_PLATFORM = ['node:*', '**/node/*', '**/browser/*'];
const PLATFORM = [...ONE_PLATFORM, 'vscode', 'vscode-*'];
const LANGIUM = ['langium', 'langium/*'];
const FRONTS = ['**/lsp/*', '**/cli/*', '**/jobs/*', '**/formalisms.js'];
const inside = names => names.map(name => `**/${name}/**`);

/** Data flows from text to front, and imports never point the other way. See docs/architecture.md. */
const mustNotImport = (files, ...groups) => ({
  files: files.map(pattern => `server/src/${pattern}`),
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ group: groups.flat(), message: 'See the layers in docs/architecture.md.' }] },
    ],
  },
});

/** Of what runs in another process, only the types of the contracts may be imported. Both are regular expressions. */
const sharesOnlyTypes = (files, foreign, contracts) => ({
  files: [files],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          { regex: `^(?!.*${contracts}\\.js$).*(${foreign})` },
          { regex: `${contracts}\\.js$`, allowTypeImports: true },
        ],
      },
    ],
  },
});

export default defineConfig(
  { ignores: ['dist', '.cache', '**/generated'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['test/editor/*.cjs'],
    languageOptions: { globals: globals.mocha },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['client/**/*.ts', 'webview/**/*.ts', 'server/src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  mustNotImport(['core/**'], PLATFORM, LANGIUM, FRONTS, inside([...FORMALISMS, 'groups', 'bdd'])),
  mustNotImport(['groups/**', 'bdd/**', 'functions/**'], PLATFORM, LANGIUM, FRONTS, inside(FORMALISMS)),
  mustNotImport(['drawing/**'], PLATFORM, LANGIUM, FRONTS, inside([...FORMALISMS, 'groups', 'bdd', 'syntax'])),
  mustNotImport(['syntax/**'], PLATFORM, FRONTS, inside([...FORMALISMS, 'groups', 'bdd'])),
  ...FORMALISMS.flatMap(name => {
    const outside = [...PLATFORM, ...FRONTS, ...inside(FORMALISMS.filter(other => other !== name))];
    const facade = ['**/session.js', '**/commands/*', '**/properties.js', '**/live-advice.js', '**/index.js'];
    return [
      mustNotImport([`${name}/*.ts`, `${name}/commands/**`], outside, LANGIUM),
      mustNotImport(
        [`${name}/language/**`, `${name}/open-psa/**`, `${name}/data/**`],
        outside,
        facade,
        inside(['analysis', 'advice']),
      ),
      mustNotImport(
        [`${name}/analysis/**`, `${name}/inference/**`],
        outside,
        LANGIUM,
        facade,
        inside(['language', 'advice']),
      ),
      mustNotImport([`${name}/advice/**`], outside, LANGIUM, facade, inside(['language'])),
      mustNotImport(
        [`${name}/pictures/**`],
        outside,
        LANGIUM,
        facade,
        ['!**/session.js', '!**/commands/command-run.js'],
        inside(['language']),
      ),
    ];
  }),
  {
    // This is a rule of its own, so that it adds to the layers above and does not replace them.
    files: ['server/src/reo/analysis/equivalence/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex:
                '/(reduction|folding|symmetry|ids|twins|states|groups|explicit|planner|every-size)/|/[^/]*(pool|counter|orbit|abstraction|twins)[^/]*(/|$)',
              message: 'The comparison checks reductions, so it sees only circuits as written.',
            },
          ],
        },
      ],
    },
  },
  {
    files: ['server/src/reo/analysis/ids/{proof,term-trees}.ts'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '/(search|automorphisms|ties|tied-graph|graph|refinement|slot-inference)\\.js$',
              message: 'The proof of a symmetry must owe nothing to the search that proposed it.',
            },
          ],
        },
      ],
    },
  },
  // What checks a run shares no code with the engines that find one.
  mustNotImport(
    ['reo/analysis/replay/**'],
    PLATFORM,
    LANGIUM,
    FRONTS,
    ['**/session.js', '**/commands/*', '**/properties.js', '**/live-advice.js', '**/index.js'],
    inside(['fault-tree', 'gr1', 'language', 'advice', 'bdd', 'groups']),
    inside(['symbolic', 'symmetry', 'twins', 'reduction', 'ids', 'rules', 'explicit', 'states', 'every-size']),
    inside(['planner', 'pools', 'folding']),
    ['**/verification/*', '!**/verification/formula.js', '**/module/behaviour.js'],
  ),
  mustNotImport(['lsp/**'], inside([...FORMALISMS, 'cli']), ONE_PLATFORM),
  mustNotImport(['lsp/launch.ts', 'lsp/main.ts', 'lsp/browser-main.ts'], inside([...FORMALISMS, 'cli'])),
  mustNotImport(['cli/**'], inside([...FORMALISMS, 'lsp'])),
  mustNotImport(['jobs/**'], inside([...FORMALISMS, 'lsp', 'cli']), ONE_PLATFORM),
  mustNotImport(['node/**', 'browser/**'], inside([...FORMALISMS, 'lsp', 'cli'])),
  sharesOnlyTypes('client/**', '/server/', '/server/src/core/(panel|picture)'),
  sharesOnlyTypes('client/launch.ts', '/server/(?!src/node/bytecode)', '/server/src/core/(panel|picture)'),
  sharesOnlyTypes(
    'webview/**',
    '/(server|client)/|^node:|^vscode$',
    '/(server/src/core/(panel|picture)|client/panel/messages)',
  ),
);
