import type { Fetch } from './fetched-files.js';
import type { Platform, Thread } from './platform.js';
import type { Ending, Job, Part, Reply, Request } from './protocol.js';

/** What a job needs of the editor. */
export interface Surroundings {
  readonly fetch: Fetch;
  confinement(): Request['confinement'];
}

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
/** Without shared memory it cannot hear of a cancellation, and is only given the time that a new one takes to start. */
const DEAF_GRACE_MS = 500;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Runs jobs one at a time in a worker thread, and replaces a worker that dies or will not stop. */
export class Lane {
  private readonly waiting: Entry[] = [];
  private running?: Entry;
  private worker?: Thread;
  private isWorkerReady = false;
  private watchdog?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly platform: Platform,
    private readonly surroundings: Surroundings,
  ) {}

  /** Starts the worker ahead of the first job. */
  warmUp(): Thread {
    if (this.worker) return this.worker;
    this.isWorkerReady = false;
    const worker: Thread = this.platform.startThread({
      onReply: reply => this.worker === worker && this.receive(worker, reply),
      onDeath: ending => this.discard(worker, ending),
    });
    return (this.worker = worker);
  }

  submit(job: Job, onPart: (part: Part) => void): Ticket {
    const cancelFlag = new Int32Array(this.platform.sharesMemory ? new SharedArrayBuffer(4) : new ArrayBuffer(4));
    let entry: Entry;
    const ended = new Promise<Ending>(end => (entry = { job, onPart, end, cancelFlag }));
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
    if (entry === this.running) this.awaitCancellation();
    else if (this.waiting.includes(entry)) this.waiting.splice(this.waiting.indexOf(entry), 1);
  }

  /** A worker that is still starting is not to blame, and the next one would take as long. */
  private awaitCancellation(): void {
    if (!this.isWorkerReady || this.running?.cancelFlag[0] !== 1) return;
    this.watch(this.platform.sharesMemory ? GRACE_MS : DEAF_GRACE_MS, { kind: 'cancelled' });
  }

  private startNext(): void {
    if (this.running || this.waiting.length === 0) return;
    const { job, cancelFlag } = (this.running = this.waiting.shift()!);
    this.warmUp().post({ job, cancelFlag, confinement: this.surroundings.confinement() });
    this.watch(job.seconds * 1000 + GRACE_MS, {
      kind: 'out-of-budget',
      reason: `the time limit of ${job.seconds} s was reached`,
    });
  }

  private receive(worker: Thread, reply: Reply): void {
    if ('isReady' in reply) {
      this.isWorkerReady = true;
      this.awaitCancellation();
    } else if ('ending' in reply) this.finish(reply.ending);
    else if ('wanted' in reply)
      void this.surroundings.fetch(reply.wanted).then(fetched => worker.post({ fetched, serial: reply.serial }));
    else if (this.running?.cancelFlag[0] === 0) this.running.onPart(reply.part);
  }

  private watch(delayMs: number, ending: Ending): void {
    clearTimeout(this.watchdog);
    this.watchdog = setTimeout(() => this.discard(this.worker!, ending), Math.min(delayMs, LONGEST_TIMER_MS));
  }

  private discard(worker: Thread, ending: Ending): void {
    if (this.worker !== worker) return;
    this.worker = undefined;
    worker.terminate();
    this.finish(ending);
  }

  private finish(ending: Ending): void {
    clearTimeout(this.watchdog);
    this.running?.end(ending);
    this.running = undefined;
    this.startNext();
  }
}
