import { attempt, type Budget } from '../../core/budget.js';
import type { Command, CommandOptions, Report, Source } from '../../core/formalism.js';
import { analyze, check, symmetry } from './analyze.js';
import { classify } from './classify.js';
import { CommandRun } from './command-run.js';
import { convert } from './convert.js';
import { equiv } from './equiv.js';
import { invariants } from './invariants.js';
import { match } from './match.js';
import { reduce } from './reduce.js';
import { render } from './render.js';
import { verifyCommand } from './verify.js';

const COMMANDS: Partial<Record<Command, (run: CommandRun) => void>> = {
  check,
  symmetry,
  analyze,
  reduce,
  equiv,
  verify: verifyCommand,
  render,
  invariants,
  match,
  classify,
};

export function runCommand(command: Command, source: Source, options: CommandOptions, budget: Budget): Report {
  if (command === 'convert') return convert(source, options);
  const run = new CommandRun(source, options, budget);
  const outcome = attempt(() => COMMANDS[command]!(run));
  if (outcome.kind === 'out-of-budget') run.giveUp('limit/budget', `No answer: ${outcome.reason}.`);
  return run.report();
}
