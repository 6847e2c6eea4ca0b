import { attempt, Budget, Cancelled } from '../core/budget.js';
import { filesOfSnapshot } from '../core/files.js';
import { UsageError } from '../core/formalism.js';
import { formalismWithId } from '../formalisms.js';
import { isMemoryShort } from '../node/memory.js';
import type { Ending, Part, Request } from './protocol.js';

export function perform({ job: { subject, task, seconds }, cancelFlag }: Request, emit: (part: Part) => void): Ending {
  const { uri, snapshot, libraryFolder } = subject;
  const formalism = formalismWithId(subject.formalism)!;
  const source = { uri, text: snapshot.get(uri)!, files: filesOfSnapshot(snapshot, libraryFolder) };
  const budget = new Budget({ seconds, isMemoryShort, isCancelled: () => Atomics.load(cancelFlag, 0) !== 0 });
  try {
    const outcome = attempt(() => {
      if (task.kind === 'advise')
        for (const advice of formalism.advise(source, task.options, budget)) emit({ kind: 'advice', advice });
      else
        emit({
          kind: 'report',
          report: formalism.run(
            task.command,
            source,
            { main: task.main, definitions: new Map(), useSymmetry: true },
            budget,
          ),
        });
    });
    return outcome.kind === 'result' ? { kind: 'done' } : outcome;
  } catch (error) {
    if (error instanceof Cancelled) return { kind: 'cancelled' };
    if (error instanceof UsageError) return { kind: 'refused', reason: error.message };
    return { kind: 'failed', reason: error instanceof Error ? (error.stack ?? error.message) : String(error) };
  }
}
