import type { Formalism } from '../core/formalism.js';
import { runCommand } from './commands.js';
import { EXTENSIONS } from './language/includes.js';
import { openModel } from './language/open-model.js';
import { advise } from './live-advice.js';

export const reo: Formalism = { id: 'reo', extensions: EXTENSIONS, open: openModel, advise, run: runCommand };
