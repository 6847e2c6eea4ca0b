import type { Formalism } from '../core/formalism.js';
import { runCommand } from './commands/run.js';
import { openModel } from './language/open-model.js';
import { advise } from './live-advice.js';

export const gr1: Formalism = {
  id: 'spectra',
  extensions: ['.spectra'],
  importedExtensions: [],
  jointExtensions: [],
  commands: ['check', 'symmetry', 'analyze', 'verify', 'synthesize', 'convert', 'render'],
  options: ['skipsReasons', 'wantsCounterStrategy'],
  open: openModel,
  advise,
  run: runCommand,
};
