import { Worker } from 'node:worker_threads';
import { MEMORY_LIMIT_MB } from '../node/memory.js';
import type { Ending, Job, Part, Reply, Request } from './protocol.js';

export interface Ticket {
  readonly ended: Promise<Ending>;
  /** No part is delivered after this. */
  cancel(): void;
}

interface Entry extends Request {
  readonly onPart: (part: Part) => void;
  readonly end: (ending: Ending) => void;
}

/** How long a worker may ignore a cancellation or a deadline before it is replaced. */
const GRACE_MS = 2000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Runs jobs one at a time in a worker thread, and replaces a worker that dies or will not stop. */
export class Lane {
  private readonly waiting: Entry[] = [];
  private running?: Entry;
  private worker?: Worker;
  private watchdog?: NodeJS.Timeout;

  constructor(private readonly script: string) {}

  /** Starts the worker ahead of the first job. */
  warmUp(): Worker {
    if (this.worker) return this.worker;
    const worker = new Worker(this.script, {
      resourceLimits: { maxOldGenerationSizeMb: MEMORY_LIMIT_MB, maxYoungGenerationSizeMb: 96 },
    });
    worker.on('message', (reply: Reply) => this.worker === worker && this.receive(reply));
    worker.on('error', (error: NodeJS.ErrnoException) => {
      const isOutOfMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
      this.discard(
        worker,
        isOutOfMemory
          ? { kind: 'out-of-budget', reason: 'the memory limit was reached' }
          : { kind: 'failed', reason: error.message },
      );
    });
    worker.on('exit', () => this.discard(worker, { kind: 'failed', reason: 'the worker stopped' }));
    return (this.worker = worker);
  }

  submit(job: Job, onPart: (part: Part) => void): Ticket {
    let entry: Entry;
    const ended = new Promise<Ending>(
      end => (entry = { job, onPart, end, cancelFlag: new Int32Array(new SharedArrayBuffer(4)) }),
    );
    this.waiting.push(entry!);
    this.startNext();
    return { ended, cancel: () => this.cancel(entry) };
  }

  dispose(): void {
    for (const entry of this.waiting.splice(0)) entry.end({ kind: 'cancelled' });
    if (this.worker) this.discard(this.worker, { kind: 'cancelled' });
  }

  private cancel(entry: Entry): void {
    if (Atomics.exchange(entry.cancelFlag, 0, 1) !== 0) return;
    entry.end({ kind: 'cancelled' });
    if (entry === this.running) this.watch(GRACE_MS, { kind: 'cancelled' });
    else if (this.waiting.includes(entry)) this.waiting.splice(this.waiting.indexOf(entry), 1);
  }

  private startNext(): void {
    if (this.running || this.waiting.length === 0) return;
    const { job, cancelFlag } = (this.running = this.waiting.shift()!);
    this.warmUp().postMessage({ job, cancelFlag } satisfies Request);
    this.watch(job.seconds * 1000 + GRACE_MS, {
      kind: 'out-of-budget',
      reason: `the time limit of ${job.seconds} s was reached`,
    });
  }

  private receive(reply: Reply): void {
    if ('ending' in reply) this.finish(reply.ending);
    else if (this.running?.cancelFlag[0] === 0) this.running.onPart(reply.part);
  }

  private watch(delayMs: number, ending: Ending): void {
    clearTimeout(this.watchdog);
    this.watchdog = setTimeout(() => this.discard(this.worker!, ending), Math.min(delayMs, LONGEST_TIMER_MS));
  }

  private discard(worker: Worker, ending: Ending): void {
    if (this.worker !== worker) return;
    this.worker = undefined;
    void worker.terminate();
    this.finish(ending);
  }

  private finish(ending: Ending): void {
    clearTimeout(this.watchdog);
    this.running?.end(ending);
    this.running = undefined;
    this.startNext();
  }
}
