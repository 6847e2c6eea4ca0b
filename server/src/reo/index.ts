import type { Formalism } from '../core/formalism.js';
import { runCommand } from './commands/run.js';
import { EXTENSIONS, IMPORTED_EXTENSIONS } from './formats.js';
import { openModel } from './language/open-model.js';
import { advise } from './live-advice.js';

export const reo: Formalism = {
  id: 'reo',
  extensions: EXTENSIONS,
  importedExtensions: IMPORTED_EXTENSIONS,
  jointExtensions: [],
  commands: [
    'check',
    'symmetry',
    'analyze',
    'reduce',
    'verify',
    'equiv',
    'convert',
    'render',
    'invariants',
    'match',
    'classify',
  ],
  options: ['main', 'formulas', 'property', 'countsClasses', 'isPlain', 'forEvery', 'fairness', 'ignoresHiddenSteps'],
  open: openModel,
  advise,
  run: runCommand,
};
