import { attempt, Budget, Cancelled } from '../core/budget.js';
import { filesOfSnapshot, type Files } from '../core/files.js';
import { UsageError, type Report, type Source } from '../core/formalism.js';
import { formalismWithId } from '../formalisms.js';
import type { Ending, Part, Request } from './protocol.js';

export async function perform(
  { job: { subject, task, seconds }, cancelFlag }: Request,
  outside: Files,
  isMemoryShort: (() => boolean) | undefined,
  emit: (part: Part) => void,
): Promise<Ending> {
  const { uri, snapshot, libraryFolder } = subject;
  const formalism = formalismWithId(subject.formalism)!;
  const known = {
    ...filesOfSnapshot(snapshot, libraryFolder),
    stream: task.kind === 'command' ? outside.stream?.bind(outside) : undefined,
  };
  const files = subject.mayReadDisk
    ? { ...known, read: (own: string) => snapshot.get(own) ?? outside.read(own) }
    : known;
  // A table is in no snapshot.
  const sourceAt = (own: string): Source => ({ uri: own, text: snapshot.get(own) ?? '', files });
  const budget = new Budget({ seconds, isMemoryShort, isCancelled: () => Atomics.load(cancelFlag, 0) !== 0 });
  try {
    const outcome = attempt(() => {
      if (task.kind === 'advise') {
        for (const advice of formalism.advise(sourceAt(uri), task.options, budget)) emit({ kind: 'advice', advice });
        return undefined;
      }
      const other = task.otherUri === undefined ? undefined : sourceAt(task.otherUri);
      const options = {
        definitions: new Map<string, string>(),
        useSymmetry: true,
        ...task,
        other,
        companions: task.companionUris?.map(sourceAt),
        onProgress: (message: string) => emit({ kind: 'progress', message }),
      };
      return formalism.run(task.command, sourceAt(uri), options, budget);
    });
    if (outcome.kind !== 'result') return outcome;
    budget.checkCancelled();
    if (outcome.value) emit({ kind: 'report', report: await withDrawing(outcome.value) });
    return { kind: 'done' };
  } catch (error) {
    if (error instanceof Cancelled) return { kind: 'cancelled' };
    if (error instanceof UsageError) return { kind: 'refused', reason: error.message };
    return { kind: 'failed', reason: error instanceof Error ? (error.stack ?? error.message) : String(error) };
  }
}

async function withDrawing(report: Report): Promise<Report> {
  const { picture } = report;
  if (!picture?.figure) return report;
  const { svgOf } = await import('../drawing/sheet.js');
  return { ...report, output: await svgOf(picture, picture.figure) };
}
