import { Command, CommanderError, InvalidArgumentError } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { UsageError, type Command as CommandName } from '../core/formalism.js';
import { execute, type Options } from './execute.js';
import { OWN_OPTIONS } from './options.js';
import { printFailure, type Terminal } from './output.js';

export const EXIT = { fine: 0, faulty: 1, usage: 2, unanswered: 3 } as const;

const DEFAULT_TIMEOUT_S = 100;

const HELP_FOOTER = `
Models: Reo (.rsl, .carml), fault trees (.dft, .xml, .opsa), GR(1) (.spectra).
'symlens COMMAND --help' lists a command's options.

Exit status: 0 fine, 1 errors or a negative verdict, 2 wrong usage, 3 no answer.`;

const COMMANDS: readonly (readonly [CommandName, string, string])[] = [
  ['check', '<file...>', 'show the diagnostics that the editor shows, symmetry hints included'],
  ['symmetry', '<file...>', 'show the symmetry group and its orbits'],
  ['analyze', '<file...>', "show the group, and a circuit's states or a fault tree's probability and cut sets"],
  ['verify', '<file>', "check a circuit's properties, a specification's realizability, or a tree against data"],
  ['equiv', '<file> <other>', 'decide whether two circuits are bisimilar, or two fault trees equal'],
  ['convert', '<file...>', 'turn ECT into RSL, Spectra into slugs, and a fault tree into Open-PSA, Galileo or DIMACS'],
  ['export', '<file...>', "write a fault tree's cut sets or importance as CSV"],
  ['synthesize', '<file>', 'write a controller for a specification, as JSON, DOT or AIGER'],
  ['infer', '<data>', 'write a fault tree that explains a table of failure data'],
  ['reduce', '<file>', 'write a self-contained model that counts interchangeable copies'],
  ['render', '<file...>', 'draw a model as SVG or DOT'],
  ['invariants', '<file>', "find linear invariants on a pool's counters, and prove them for every size"],
  ['match', '<file>', 'find the modules that are equal but for their names'],
  ['audit', '<file...>', "show a fault tree's frozen events, its cut set if it has only one, and failing states"],
  ['expand', '<file...>', 'write a fault tree with AND and OR gates in the place of its votes'],
  ['classify', '<file...>', 'say whether a gate or a function is symmetric, fully or under rotation'],
  ['order', '<file...>', "search for the best variable order of a gate's BDD"],
];

export async function runCli(argv: readonly string[], terminal: Terminal): Promise<number> {
  const wantsJson = argv.includes('--json');
  let exitCode: number = EXIT.fine;
  const program = new Command('symlens')
    .description(manifest.description)
    .version(manifest.version)
    .addHelpText('after', HELP_FOOTER)
    .exitOverride()
    .configureOutput({ writeOut: terminal.out, writeErr: terminal.err, outputError: () => undefined });
  for (const [name, files, description] of COMMANDS) {
    const command = program
      .command(`${name} ${files}`)
      .description(description)
      .option('--json', 'print one JSON object')
      .option('--main <name>', 'the circuit or gate to analyse')
      .option('-D, --define <name=value>', 'override a constant or parameter; may be repeated', addDefinition)
      .option('--no-symmetry', 'neither look for symmetry nor use it')
      .option('--timeout <seconds>', 'give up after this long on each model', parseSeconds, DEFAULT_TIMEOUT_S)
      .action(async () => {
        exitCode = EXIT[await execute(name, command.args, { ...command.opts<Options>(), json: wantsJson }, terminal)];
      });
    for (const { commands, option } of OWN_OPTIONS) if (commands.includes(name)) command.addOption(option());
  }
  program
    .command('lsp')
    .description('run the language server')
    .requiredOption('--stdio', 'speak the protocol on standard input and output')
    .option('--clientProcessId <id>', 'stop when this process ends')
    .action(terminal.serve);
  try {
    await program.parseAsync(wantsJson && argv[0] === '--json' ? argv.slice(1) : argv, { from: 'user' });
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

function addDefinition(text: string, earlier: ReadonlyMap<string, string> = new Map()): Map<string, string> {
  const [, name, value] = /^\s*([^=\s]+)\s*=\s*(\S+)\s*$/.exec(text) ?? [];
  if (value === undefined) throw new InvalidArgumentError('Write it as name=value.');
  return new Map([...earlier, [name, value]]);
}

function parseSeconds(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('Give a positive number of seconds.');
  return Number(text);
}
