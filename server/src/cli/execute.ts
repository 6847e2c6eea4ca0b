import { existsSync, realpathSync } from 'node:fs';
import { Budget } from '../core/budget.js';
import { UsageError, type Command, type CommandOptions, type Report } from '../core/formalism.js';
import { diskFiles, reasonOf, uriOfPath } from '../node/disk.js';
import { isMemoryShort } from '../node/memory.js';
import { writeWhole } from '../node/whole-file.js';
import { openAll } from './inputs.js';
import { commandOptions, type OwnOptions } from './options.js';
import { printReports, type Terminal } from './output.js';
import { pathOfUri } from './places.js';
import { Progress } from './progress.js';
import { pictureRequest, rendered } from './render.js';
import { sarifLog } from './sarif.js';

export interface Options extends OwnOptions {
  readonly json: boolean;
  readonly define?: ReadonlyMap<string, string>;
  readonly symmetry: boolean;
  readonly timeout: number;
}

export async function execute(
  command: Command,
  paths: readonly string[],
  options: Options,
  terminal: Terminal,
): Promise<Report['status']> {
  if (command === 'check' && options.output !== undefined && !options.sarif)
    throw new UsageError("With 'check', -o needs --sarif.");
  const files = diskFiles(terminal.root);
  const { define: definitions = new Map<string, string>(), output } = options;
  const models = openAll(paths, command, options, files);
  if (command === 'infer' && output !== undefined && isAmong(output, paths))
    throw new UsageError(`${output} is the table. Choose another file to write.`);
  const progress = new Progress(terminal);
  const common: CommandOptions = {
    ...commandOptions(options),
    definitions,
    useSymmetry: options.symmetry,
    outputUri: output === undefined ? undefined : uriOfPath(output),
    other: command === 'equiv' ? models.pop()!.source : undefined,
    picture: command === 'render' ? pictureRequest(options) : undefined,
    onProgress: progress.begin,
  };
  const reports = models.map(({ formalism, source, companions }) => {
    try {
      return formalism.run(
        command,
        source,
        { ...common, companions },
        new Budget({ seconds: options.timeout, isMemoryShort, onPulse: progress.pulse }),
      );
    } finally {
      progress.end();
    }
  });
  const unused = [...definitions.keys()].find(name => reports.every(report => report.unusedDefinitions.includes(name)));
  if (unused !== undefined)
    throw new UsageError(`-D ${unused}: no file has a constant, define, parameter or house event of that name.`);
  if (command === 'render') reports[0] = await rendered(reports[0], options);
  if (options.sarif) reports[0] = { ...reports[0], output: sarifLog(reports) };
  const [{ output: text, outputBytes }] = reports;
  const inputs = reports.flatMap(({ snapshot }) => [...snapshot.keys()].map(pathOfUri));
  if (text !== undefined && output !== undefined) write(output, outputBytes ? Buffer.from(outputBytes) : text, inputs);
  printReports(command, reports, options, terminal);
  return (['faulty', 'unanswered'] as const).find(status => reports.some(report => report.status === status)) ?? 'fine';
}

function isAmong(path: string, inputs: readonly string[]): boolean {
  return existsSync(path) && inputs.some(input => existsSync(input) && realpathSync(input) === realpathSync(path));
}

function write(path: string, text: string | Buffer, inputs: readonly string[]): void {
  if (isAmong(path, inputs)) throw new UsageError(`${path} is part of the model. Choose another file to write.`);
  try {
    writeWhole(path, text);
  } catch (error) {
    const isFolderMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new UsageError(`Nothing was written: ${isFolderMissing ? 'the folder of ' : ''}${path} ${reasonOf(error)}.`);
  }
}
