import type { Formalism } from '../core/formalism.js';
import { runCommand } from './commands/run.js';
import { GALILEO_EXTENSION, OPEN_PSA_EXTENSIONS } from './formats.js';
import { openModel } from './language/open-model.js';
import { advise } from './live-advice.js';

export const faultTree: Formalism = {
  id: 'galileo',
  extensions: [GALILEO_EXTENSION],
  importedExtensions: [],
  jointExtensions: OPEN_PSA_EXTENSIONS,
  dataExtensions: [...['.csv', '.tsv', '.txt'].flatMap(plain => [plain, `${plain}.gz`]), '.xlsx'],
  commands: ['check', 'symmetry', 'analyze', 'convert', 'export', 'infer', 'verify', 'render'],
  options: [
    'main',
    'missionTime',
    'skipsCutSets',
    'wantsMttf',
    'wantsImportance',
    'wantsPairs',
    'likeliest',
    'cutSetOrbits',
    'table',
    'dataUri',
    'systemColumn',
    'countColumn',
    'sheet',
    'resolvesByWeight',
    'backEnd',
    'seed',
    'searchSeconds',
    'maxError',
  ],
  open: openModel,
  advise,
  run: runCommand,
};
