import { existsSync, realpathSync } from 'node:fs';
import writeFileAtomic from 'write-file-atomic';
import { Budget } from '../core/budget.js';
import { UsageError, type Command, type Report } from '../core/formalism.js';
import { listed } from '../core/wording.js';
import { formalismOfFile, FORMALISMS } from '../formalisms.js';
import { diskFiles, reasonOf, uriOfPath } from '../node/disk.js';
import { isMemoryShort } from '../node/memory.js';
import { pathOfUri, printReports, type Terminal } from './output.js';

export interface Options {
  readonly json: boolean;
  readonly main?: string;
  readonly define?: ReadonlyMap<string, string>;
  readonly symmetry: boolean;
  readonly timeout: number;
  readonly output?: string;
}

export function execute(
  command: Command,
  paths: readonly string[],
  options: Options,
  terminal: Terminal,
): Report['status'] {
  const files = diskFiles(terminal.root);
  const { main, define: definitions = new Map<string, string>(), symmetry: useSymmetry, output } = options;
  const progress = (message: string): unknown =>
    terminal.showsProgress && terminal.err(`\r\x1b[K${message && `${message}…`}`);
  const reports = paths.map(path => {
    const uri = uriOfPath(path);
    const text = files.read(uri);
    if (typeof text !== 'string') throw new UsageError(`${path} ${text.reason}.`);
    const formalism = formalismOfFile(path);
    if (!formalism)
      throw new UsageError(
        `${path} is of no kind that Symlens reads: ${listed(FORMALISMS.flatMap(({ extensions }) => extensions))}.`,
      );
    const budget = new Budget({ seconds: options.timeout, isMemoryShort });
    try {
      return formalism.run(
        command,
        { uri, text, files },
        { main, definitions, useSymmetry, onProgress: progress },
        budget,
      );
    } finally {
      progress('');
    }
  });
  const unused = [...definitions.keys()].find(name => reports.every(report => report.unusedDefinitions.includes(name)));
  if (unused !== undefined) throw new UsageError(`-D ${unused}: no file has a constant of that name.`);
  const [{ output: text, snapshot }] = reports;
  if (text !== undefined && output !== undefined) write(output, text, [...snapshot.keys()].map(pathOfUri));
  printReports(command, reports, options, terminal);
  return (['faulty', 'unanswered'] as const).find(status => reports.some(report => report.status === status)) ?? 'fine';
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
