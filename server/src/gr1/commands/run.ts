import type { Budget } from '../../core/budget.js';
import type { Command, CommandOptions, Report, Source } from '../../core/formalism.js';
import { analyze, check, symmetry, verify } from './analyze.js';
import { CommandRun } from './command-run.js';
import { render } from './render.js';
import { convert, synthesize } from './write.js';

const COMMANDS: Partial<Record<Command, (run: CommandRun) => void>> = {
  check,
  symmetry,
  analyze,
  verify,
  synthesize,
  convert,
  render,
};

export function runCommand(command: Command, source: Source, options: CommandOptions, budget: Budget): Report {
  const run = new CommandRun(source, options, budget, command === 'check');
  COMMANDS[command]!(run);
  return run.report();
}
