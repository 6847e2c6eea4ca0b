import type { Terminal } from './output.js';

const QUIET_SECONDS = 1;

/** One line on a terminal that says what is being done and for how long. Short runs show none. */
export class Progress {
  private readonly startMs = Date.now();
  private task = 'Reading';
  private shown = '';

  constructor(private readonly terminal: Terminal) {}

  readonly begin = (task: string): void => {
    this.task = task;
    this.pulse();
  };

  readonly pulse = (): void => {
    const seconds = Math.floor((Date.now() - this.startMs) / 1000);
    if (seconds >= QUIET_SECONDS) this.show(`${this.task}… ${seconds} s (Ctrl+C stops)`);
  };

  end(): void {
    this.show('');
  }

  private show(line: string): void {
    if (this.terminal.showsProgress && line !== this.shown) this.terminal.err(`\r\x1b[K${line}`);
    this.shown = line;
  }
}
