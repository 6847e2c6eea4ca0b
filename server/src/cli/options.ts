// The options that only some commands, or some languages, have.
import { InvalidArgumentError, Option } from 'commander';
import type { Command, CommandOptions, Formalism } from '../core/formalism.js';
import { uriOfPath } from '../node/disk.js';

export interface OwnOptions {
  readonly main?: string;
  readonly output?: string;
  readonly sarif?: boolean;
  readonly plain?: boolean;
  readonly classes?: boolean;
  readonly ltl?: readonly string[];
  readonly ctl?: readonly string[];
  readonly property?: string;
  readonly fairness?: CommandOptions['fairness'];
  readonly weak?: boolean;
  readonly time?: number;
  readonly cutSets?: boolean;
  readonly mttf?: boolean;
  readonly importance?: boolean;
  readonly pairs?: boolean;
  readonly likeliest?: number;
  readonly orbits?: number;
  readonly verdictOnly?: boolean;
  readonly counterStrategy?: boolean;
  readonly table?: CommandOptions['table'];
  readonly data?: string;
  readonly system?: string;
  readonly count?: string;
  readonly sheet?: string;
  readonly resolve?: boolean;
  readonly backend?: CommandOptions['backEnd'];
  readonly seed?: number;
  readonly searchTime?: number;
  readonly maxError?: number;
  readonly forEvery?: string;
  readonly rename?: boolean;
  readonly failing?: number;
  readonly method?: CommandOptions['expansion'];
  readonly epsilon?: number;
  readonly breakSymmetry?: boolean;
  readonly format?: 'svg' | 'dot';
  readonly view?: string;
  readonly fold?: boolean;
  readonly expand?: boolean;
  readonly walk?: string;
  readonly choose?: readonly string[];
  readonly step?: number;
}

interface OwnOption {
  readonly commands: readonly Command[];
  readonly option: () => Option;
}

const own = (
  commands: readonly Command[],
  flags: string,
  description: string,
  refine: (option: Option) => Option = option => option,
): OwnOption => ({ commands, option: () => refine(new Option(flags, description)) });

const repeated = (option: Option): Option => option.argParser((text, earlier: string[] = []) => [...earlier, text]);

const numeric =
  (what: string, isFine: (value: number) => boolean) =>
  (option: Option): Option =>
    option.argParser(text => {
      if (text.trim() === '' || !(Number(text) >= 0) || !isFine(Number(text)))
        throw new InvalidArgumentError(`Give ${what} that is not negative.`);
      return Number(text);
    });

const whole = numeric('a whole number', Number.isSafeInteger);

export const OWN_OPTIONS: readonly OwnOption[] = [
  own(
    ['reduce', 'convert', 'export', 'synthesize', 'infer', 'render', 'expand'],
    '-o, --output <file>',
    'where to write; without it, standard output',
  ),
  own(['check'], '--sarif', 'write the diagnostics as SARIF 2.1.0', option => option.conflicts('json')),
  own(['check'], '-o, --output <file>', 'where to write the SARIF; without it, standard output'),
  own(['reduce'], '--plain', "keep to the thesis's dialect, without Symlens's extensions"),
  own(['analyze'], '--classes', "count a circuit's bisimulation classes too"),
  own(['verify'], '--ltl <formula>', 'an LTL formula; may be repeated', repeated),
  own(['verify'], '--ctl <formula>', 'a CTL formula; may be repeated', repeated),
  own(['verify'], '--property <name>', "one of the file's properties"),
  own(['verify'], '--fairness <kind>', 'look only at the runs that are fair to every instance', option =>
    option.choices(['weak', 'strong']),
  ),
  own(['equiv'], '--weak', 'ignore the steps that have no flow at an exported node'),
  own(
    ['check', 'symmetry', 'analyze', 'convert', 'export', 'render'],
    '--time <time>',
    'the mission time; 1 for Galileo and 8760 for Open-PSA',
    numeric('a time', Number.isFinite),
  ),
  own(['analyze'], '--no-cut-sets', "give a tree's probability alone", option =>
    option.conflicts(['likeliest', 'orbits']),
  ),
  own(['analyze'], '--mttf', 'give the mean time to failure too'),
  own(['analyze'], '--importance', 'give the importance of each event too'),
  own(['symmetry', 'analyze'], '--pairs', 'list the events that can be swapped, with or without negation'),
  own(['analyze', 'export'], '--likeliest <count>', 'list this many of the most likely cut sets', whole),
  own(['analyze'], '--orbits <count>', 'list this many cut sets up to symmetry (default: 10)', whole),
  own(['verify'], '--verdict-only', 'say whether a specification is realizable, and not why'),
  own(['synthesize'], '--counter-strategy', "write the environment's strategy for an unrealizable specification"),
  own(['export'], '--table <name>', 'what to write', option =>
    option.choices(['cut-sets', 'importance']).makeOptionMandatory(),
  ),
  own(['verify'], '--data <file>', 'the table of failure data to check a tree against'),
  own(['infer', 'verify'], '--system <column>', 'the column that says whether the system failed'),
  own(['infer', 'verify'], '--count <column>', 'the column that says how often each row was seen, or none'),
  own(['infer', 'verify'], '--sheet <name>', 'the sheet of a workbook to read'),
  own(['infer'], '--resolve', 'settle rows that contradict each other by weight'),
  own(['infer'], '--backend <name>', 'what builds the parts that do not decompose (default: exact)', option =>
    option.choices(['exact', 'evolution']),
  ),
  own(['infer'], '--seed <number>', 'the seed of the evolutionary search', whole),
  own(
    ['infer'],
    '--search-time <seconds>',
    'how long the evolutionary search may take',
    numeric('a time', Number.isFinite),
  ),
  own(
    ['infer'],
    '--max-error <share>',
    'the share of patterns that the evolutionary search may get wrong in each part',
    numeric('a share of at most 1', value => value <= 1),
  ),
  own(['render'], '--format <name>', "what to write; without it, by the file's extension, or SVG", option =>
    option.choices(['svg', 'dot']),
  ),
  own(['verify', 'invariants'], '--for-every <constant>', 'decide it for every value of this constant'),
  own(['equiv'], '--rename', "let two trees' events correspond under other names"),
  own(['audit'], '--failing <count>', 'list this many failing states', whole),
  own(['expand'], '--method <name>', 'what to aim for (default: shallow)', option =>
    option.choices(['shallow', 'small']),
  ),
  own(
    ['order'],
    '--epsilon <share>',
    'how far to relax the search (default: 0, which is exact)',
    numeric('a share', Number.isFinite),
  ),
  own(['convert'], '--break-symmetry', 'add clauses that break symmetry to a .cnf file'),
  own(['render'], '--view <name>', 'which picture of the model to draw'),
  own(['render'], '--fold', 'draw one copy for each orbit'),
  own(['render'], '--no-fold', 'draw every copy, as far as they fit'),
  own(['render'], '--expand', 'open every sub-circuit or gate, as far as they fit'),
  own(['render'], '--walk <name>', 'light a step of a run: simulate, play or property:NAME'),
  own(['render'], '--choose <choice>', 'the next move of a simulation or a play; may be repeated', repeated),
  own(['render'], '--step <number>', 'the step to light; without it, the last', whole),
];

/** Each with the flag that gave it. */
function given(options: OwnOptions): [string, Partial<CommandOptions>][] {
  const formulas = [...formulasOf('LTL', options.ltl), ...formulasOf('CTL', options.ctl)];
  const all: [string, Partial<CommandOptions>][] = [
    ['--main', { main: options.main }],
    [options.ltl ? '--ltl' : '--ctl', { formulas: formulas.length > 0 ? formulas : undefined }],
    ['--property', { property: options.property }],
    ['--fairness', { fairness: options.fairness }],
    ['--weak', { ignoresHiddenSteps: options.weak }],
    ['--classes', { countsClasses: options.classes }],
    ['--plain', { isPlain: options.plain }],
    ['--time', { missionTime: options.time }],
    ['--no-cut-sets', { skipsCutSets: options.cutSets === false || undefined }],
    ['--mttf', { wantsMttf: options.mttf }],
    ['--importance', { wantsImportance: options.importance }],
    ['--pairs', { wantsPairs: options.pairs }],
    ['--likeliest', { likeliest: options.likeliest }],
    ['--orbits', { cutSetOrbits: options.orbits }],
    ['--verdict-only', { skipsReasons: options.verdictOnly }],
    ['--counter-strategy', { wantsCounterStrategy: options.counterStrategy }],
    ['--table', { table: options.table }],
    ['--data', { dataUri: options.data === undefined ? undefined : uriOfPath(options.data) }],
    ['--system', { systemColumn: options.system }],
    ['--count', { countColumn: options.count }],
    ['--sheet', { sheet: options.sheet }],
    ['--resolve', { resolvesByWeight: options.resolve }],
    ['--backend', { backEnd: options.backend }],
    ['--seed', { seed: options.seed }],
    ['--search-time', { searchSeconds: options.searchTime }],
    ['--max-error', { maxError: options.maxError }],
    ['--for-every', { forEvery: options.forEvery }],
    ['--rename', { upToRenaming: options.rename }],
    ['--failing', { failingStates: options.failing }],
    ['--method', { expansion: options.method }],
    ['--epsilon', { epsilon: options.epsilon }],
    ['--break-symmetry', { breaksSymmetry: options.breakSymmetry }],
  ];
  return all.filter(([, value]) => Object.values(value)[0] !== undefined);
}

export function commandOptions(options: OwnOptions): Partial<CommandOptions> {
  return given(options).reduce((all, [, value]) => ({ ...all, ...value }), {});
}

/** A flag that means nothing for the language. */
export function foreignFlag(options: OwnOptions, formalism: Formalism): string | undefined {
  return given(options).find(([, value]) => !formalism.options.some(name => name in value))?.[0];
}

function formulasOf(logic: 'LTL' | 'CTL', texts: readonly string[] = []): NonNullable<CommandOptions['formulas']> {
  return texts.map((text, at) => ({
    logic,
    name: `${logic.toLowerCase()}_formula${texts.length > 1 ? at + 1 : ''}`,
    text,
  }));
}
