import { Command, CommanderError, InvalidArgumentError } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { UsageError, type Command as CommandName } from '../core/formalism.js';
import { execute, type Options } from './execute.js';
import { printFailure, type Terminal } from './output.js';

export const EXIT = { fine: 0, faulty: 1, usage: 2, unanswered: 3 } as const;

const DEFAULT_TIMEOUT_S = 100;

const COMMANDS: readonly (readonly [CommandName, string, string])[] = [
  ['check', '<file...>', 'show the diagnostics that the editor shows, symmetry hints included'],
  ['symmetry', '<file>', 'show the symmetry group and its orbits'],
  ['analyze', '<file>', 'show the group, and count states, orbits and deadlocks'],
  ['verify', '<file>', "check the file's properties, or the formulas given; with neither, freedom from deadlock"],
  ['equiv', '<file> <other>', 'decide whether two models are bisimilar at their exported nodes'],
  ['convert', '<file>', 'import an ECT .reo file as RSL'],
  ['reduce', '<file>', 'write a self-contained model that counts interchangeable copies'],
];

export function runCli(argv: readonly string[], terminal: Terminal): number {
  const wantsJson = argv.includes('--json');
  let exitCode: number = EXIT.fine;
  const program = new Command('symlens')
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride()
    .configureOutput({ writeOut: terminal.out, writeErr: terminal.err, outputError: () => undefined });
  for (const [name, files, description] of COMMANDS) {
    const command = program
      .command(`${name} ${files}`)
      .description(description)
      .option('--json', 'print one JSON object')
      .option('--main <name>', 'the circuit to analyse')
      .option('-D, --define <name=value>', 'override a CONST; may be repeated', addDefinition)
      .option('--no-symmetry', 'neither look for symmetry nor use it')
      .option('--timeout <seconds>', 'give up after this long', parseSeconds, DEFAULT_TIMEOUT_S)
      .action(() => {
        exitCode = EXIT[execute(name, command.args, { ...command.opts<Options>(), json: wantsJson }, terminal)];
      });
    if (name === 'reduce' || name === 'convert')
      command.option('-o, --output <file>', 'where to write; without it, standard output');
    if (name === 'reduce') command.option('--plain', "keep to the thesis's dialect, without Symlens's extensions");
    if (name === 'analyze') command.option('--classes', 'count the bisimulation classes too');
    if (name === 'verify') {
      command
        .option('--ltl <formula>', 'an LTL formula; may be repeated', append)
        .option('--ctl <formula>', 'a CTL formula; may be repeated', append)
        .option('--property <name>', "one of the file's properties");
    }
  }
  program
    .command('lsp')
    .description('run the language server')
    .requiredOption('--stdio', 'speak the protocol on standard input and output')
    .option('--clientProcessId <id>', 'stop when this process ends')
    .action(terminal.serve);
  try {
    program.parse(wantsJson && argv[0] === '--json' ? argv.slice(1) : argv, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return EXIT.fine;
    if (error instanceof CommanderError || error instanceof UsageError) {
      printFailure(
        error.message === '(outputHelp)' ? 'Name a command.' : error.message.replace(/^error: /, ''),
        wantsJson,
        terminal,
      );
      return EXIT.usage;
    }
    printFailure(
      `Symlens failed, through no fault of the model: ${error instanceof Error ? error.stack : String(error)}`,
      wantsJson,
      terminal,
    );
    return EXIT.unanswered;
  }
}

function append(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

function addDefinition(text: string, earlier: ReadonlyMap<string, string> = new Map()): Map<string, string> {
  const [, name, value] = /^\s*([^=\s]+)\s*=\s*(\S+)\s*$/.exec(text) ?? [];
  if (value === undefined) throw new InvalidArgumentError('Write it as name=value.');
  return new Map([...earlier, [name, value]]);
}

function parseSeconds(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('Give a positive number of seconds.');
  return Number(text);
}
