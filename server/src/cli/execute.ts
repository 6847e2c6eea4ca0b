import { existsSync, realpathSync } from 'node:fs';
import writeFileAtomic from 'write-file-atomic';
import { Budget } from '../core/budget.js';
import type { Files } from '../core/files.js';
import {
  UsageError,
  type Command,
  type CommandOptions,
  type Formalism,
  type Report,
  type Source,
} from '../core/formalism.js';
import { listed } from '../core/wording.js';
import { formalismOfFile, FORMALISMS } from '../formalisms.js';
import { diskFiles, reasonOf, uriOfPath } from '../node/disk.js';
import { isMemoryShort } from '../node/memory.js';
import { pathOfUri, printReports, type Terminal } from './output.js';
import { Progress } from './progress.js';

export interface Options {
  readonly json: boolean;
  readonly main?: string;
  readonly define?: ReadonlyMap<string, string>;
  readonly symmetry: boolean;
  readonly timeout: number;
  readonly output?: string;
  readonly plain?: boolean;
  readonly classes?: boolean;
  readonly ltl?: readonly string[];
  readonly ctl?: readonly string[];
  readonly property?: string;
}

export function execute(
  command: Command,
  paths: readonly string[],
  options: Options,
  terminal: Terminal,
): Report['status'] {
  const files = diskFiles(terminal.root);
  const { define: definitions = new Map<string, string>(), output } = options;
  const models = paths.map(path => open(path, command, files));
  const progress = new Progress(terminal);
  const common: CommandOptions = {
    main: options.main,
    definitions,
    useSymmetry: options.symmetry,
    formulas: [...formulasOf('LTL', options.ltl), ...formulasOf('CTL', options.ctl)],
    property: options.property,
    countsClasses: options.classes,
    isPlain: options.plain,
    outputUri: output === undefined ? undefined : uriOfPath(output),
    other: command === 'equiv' ? models.pop()!.source : undefined,
    onProgress: progress.begin,
  };
  const reports = models.map(({ formalism, source }) => {
    try {
      return formalism.run(
        command,
        source,
        common,
        new Budget({ seconds: options.timeout, isMemoryShort, onPulse: progress.pulse }),
      );
    } finally {
      progress.end();
    }
  });
  const unused = [...definitions.keys()].find(name => reports.every(report => report.unusedDefinitions.includes(name)));
  if (unused !== undefined) throw new UsageError(`-D ${unused}: no file has a constant of that name.`);
  const [{ output: text, snapshot }] = reports;
  if (text !== undefined && output !== undefined) write(output, text, [...snapshot.keys()].map(pathOfUri));
  printReports(command, reports, options, terminal);
  return (['faulty', 'unanswered'] as const).find(status => reports.some(report => report.status === status)) ?? 'fine';
}

function open(path: string, command: Command, files: Files): { formalism: Formalism; source: Source } {
  const uri = uriOfPath(path);
  const text = files.read(uri);
  if (typeof text !== 'string') throw new UsageError(`${path} ${text.reason}.`);
  const importer = formalismOfFile(path, 'importedExtensions');
  if (importer && command !== 'convert')
    throw new UsageError(`${path} must be imported first, with 'symlens convert'.`);
  const formalism = importer ?? formalismOfFile(path);
  if (!formalism)
    throw new UsageError(
      `${path} is of no kind that Symlens reads: ${listed(FORMALISMS.flatMap(({ extensions }) => extensions))}.`,
    );
  return { formalism, source: { uri, text, files } };
}

function formulasOf(logic: 'LTL' | 'CTL', texts: readonly string[] = []): NonNullable<CommandOptions['formulas']> {
  return texts.map((text, at) => ({
    logic,
    name: `${logic.toLowerCase()}_formula${texts.length > 1 ? at + 1 : ''}`,
    text,
  }));
}

function write(path: string, text: string, inputs: readonly string[]): void {
  if (existsSync(path) && inputs.some(input => realpathSync(input) === realpathSync(path)))
    throw new UsageError(`${path} is part of the model. Choose another file to write.`);
  try {
    writeFileAtomic.sync(path, text);
  } catch (error) {
    const isFolderMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new UsageError(`Nothing was written: ${isFolderMissing ? 'the folder of ' : ''}${path} ${reasonOf(error)}.`);
  }
}
