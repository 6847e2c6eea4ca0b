import type { Budget } from '../../core/budget.js';
import type { Command, CommandOptions, Report, Source } from '../../core/formalism.js';
import { analyze } from './analyze.js';
import { audit } from './audit.js';
import { check } from './check.js';
import { classify } from './classify.js';
import { CommandRun } from './command-run.js';
import { convert } from './convert.js';
import { equiv } from './equiv.js';
import { expand } from './expand.js';
import { exportTable } from './export.js';
import { infer } from './infer.js';
import { order } from './order.js';
import { render } from './render.js';
import { symmetry } from './symmetry.js';
import { verify } from './verify.js';

const COMMANDS: Partial<Record<Command, (run: CommandRun) => void>> = {
  check,
  symmetry,
  analyze,
  convert,
  verify,
  render,
  equiv,
  audit,
  expand,
  classify,
  order,
  export: exportTable,
};

export function runCommand(command: Command, source: Source, options: CommandOptions, budget: Budget): Report {
  if (command === 'infer') return infer(source, options, budget);
  const run = new CommandRun(source, options, budget);
  COMMANDS[command]!(run);
  return run.report();
}
