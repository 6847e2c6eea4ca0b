import { NO_ADVICE, type Advice, type Check } from '../core/advice.js';
import { diagnostic, distinct, type Diagnostic } from '../core/diagnostic.js';
import type { AdviceOptions, Formalism } from '../core/formalism.js';
import type { Lane, Ticket } from '../jobs/lane.js';
import type { Ending } from '../jobs/protocol.js';
import type { Client } from './client.js';
import { mostSevere, shownDiagnostics, toLspDiagnostic } from './diagnostics.js';
import type { View } from './view.js';
import type { Workspace } from './workspace.js';

const QUICK_SECONDS = 20;
/** The cheap checks wait this long for the hints, so that the marks of one edit come together. */
const PUBLISH_PATIENCE_MS = 300;
const DEEP_DELAY_MS = 300;
const DEEP_ANALYSES_IN_A_JOB = 6;

/** The analysis of one version of one document. */
export class Run {
  advice: Advice = NO_ADVICE;
  isSuperseded = false;
  hasHints = false;
  hasMarks = false;
  /** Both resolve at once if the run is superseded. */
  readonly hinted = signal();
  readonly finishedQuick = signal();
  readonly tickets: Ticket[] = [];
  readonly timers: NodeJS.Timeout[] = [];

  /** A verdict, once known, is never replaced by the lack of one. */
  absorb(part: Partial<Advice>): void {
    const decided = this.advice.checks.filter(({ status }) => status === 'holds' || status === 'fails');
    const checks = (part.checks ?? this.advice.checks).map(
      check => decided.find(({ name }) => name === check.name) ?? check,
    );
    this.advice = { ...this.advice, ...part, checks };
  }

  stop(): void {
    this.isSuperseded = true;
    this.tickets.forEach(ticket => ticket.cancel());
    this.timers.forEach(clearTimeout);
    this.hinted.give();
    this.finishedQuick.give();
  }
}

function signal(): { promise: Promise<void>; give: () => void } {
  let give!: () => void;
  return { promise: new Promise<void>(resolve => (give = resolve)), give };
}

/** Follows the open documents with analyses. An edit cancels the last one, whose answers are then dropped. */
export class LiveAnalysis {
  private readonly runs = new Map<string, Run>();
  private readonly rehearsed = new Set<Formalism>();

  constructor(
    private readonly workspace: Workspace,
    private readonly client: Client,
    private readonly lanes: Readonly<Record<AdviceOptions['depth'], Lane>>,
  ) {
    workspace.listener = {
      onStale: (uri, isIndirect) => this.restart(uri, isIndirect),
      onClosed: (uri, spelling) => {
        this.runs.get(uri)?.stop();
        this.runs.delete(uri);
        client.inBackground(client.connection.sendDiagnostics({ uri: spelling, diagnostics: [] }));
      },
    };
  }

  runOf(uri: string): Run | undefined {
    return this.runs.get(uri);
  }

  restartAll(): void {
    for (const uri of this.workspace.openUris) this.restart(uri, true);
  }

  diagnosticsOf(view: View): Diagnostic[] {
    const { diagnostics, checks } = this.runs.get(view.uri)?.advice ?? NO_ADVICE;
    const failures = checks
      .filter(({ status }) => status === 'fails')
      .map(({ name, span }) =>
        diagnostic('property/fails', span, `${name} does not hold. Its lens shows a run on which it fails.`),
      );
    return shownDiagnostics(
      distinct([
        ...view.model.diagnostics,
        ...diagnostics,
        ...failures,
        ...checks.flatMap(({ warnings = [] }) => warnings),
      ]),
      view,
      this.client.settings,
    );
  }

  /** Takes in a verdict that the user asked for, unless the text has changed since. */
  record(view: View, run: Run | undefined, check: Check): void {
    if (!run || run.isSuperseded) return;
    run.absorb({ checks: run.advice.checks.map(other => (other.name === check.name ? check : other)) });
    this.showChecks(view);
  }

  private showChecks(view: View): void {
    this.publish(view);
    this.client.refresh();
  }

  private restart(uri: string, isIndirect: boolean): void {
    const earlier = this.runs.get(uri);
    earlier?.stop();
    const run = new Run();
    this.runs.set(uri, run);
    this.rehearse(uri);
    // Edits that arrive together are read once.
    run.timers.push(setTimeout(() => this.client.inBackground(this.analyse(uri, run, isIndirect))));
  }

  /** On an empty model, the worker sets up the language while this thread does the same. */
  private rehearse(uri: string): void {
    const formalism = this.workspace.formalismOf(uri);
    if (!formalism || this.rehearsed.has(formalism)) return;
    this.rehearsed.add(formalism);
    const { libraryFolder } = this.workspace.files;
    const subject = { formalism: formalism.id, uri, snapshot: new Map([[uri, '']]), libraryFolder };
    const task = { kind: 'advise', options: this.options('quick') } as const;
    this.lanes.quick.submit({ subject, task, seconds: QUICK_SECONDS }, () => undefined);
  }

  private async analyse(uri: string, run: Run, isIndirect: boolean): Promise<void> {
    try {
      const view = await this.workspace.settled(() => (run.isSuperseded ? undefined : this.workspace.view(uri)));
      if (!view || run.isSuperseded) return;
      run.timers.push(setTimeout(() => run.hasMarks || this.publish(view), PUBLISH_PATIENCE_MS));
      const ending = await this.submit(view, run, 'quick', ({ lenses, diagnostics }) => {
        if (diagnostics) {
          run.hasMarks = true;
          this.publish(view);
        }
        if (!lenses) return;
        // The editor asks for lenses after an edit, and not again unless it is told to.
        if (isIndirect || run.hasHints) this.client.refresh();
        run.hasHints = true;
        run.hinted.give();
      });
      if (run.isSuperseded) return;
      if (ending.kind !== 'done') this.reportEnding(view, run, ending);
      else if (this.options('deep').deepSeconds > 0) {
        run.timers.push(setTimeout(() => this.client.inBackground(this.deepen(view, run)), DEEP_DELAY_MS));
      }
    } finally {
      run.hinted.give();
      run.finishedQuick.give();
    }
  }

  private async deepen(view: View, run: Run): Promise<void> {
    const ending = await this.submit(
      view,
      run,
      'deep',
      ({ checks, lenses }) => (checks ?? lenses) && this.showChecks(view),
    );
    if (!run.isSuperseded && ending.kind !== 'done') this.reportEnding(view, run, ending);
  }

  private submit(
    view: View,
    run: Run,
    depth: AdviceOptions['depth'],
    onPart: (advice: Partial<Advice>) => void,
  ): Promise<Ending> {
    const options = this.options(depth);
    const seconds = QUICK_SECONDS + (depth === 'deep' ? DEEP_ANALYSES_IN_A_JOB * options.deepSeconds : 0);
    const ticket = this.lanes[depth].submit(
      { subject: view.subject, task: { kind: 'advise', options }, seconds },
      part => {
        if (part.kind !== 'advice') return;
        run.absorb(part.advice);
        onPart(part.advice);
      },
    );
    run.tickets.push(ticket);
    return ticket.ended;
  }

  private options(depth: AdviceOptions['depth']): AdviceOptions {
    const { settings } = this.client;
    return {
      depth,
      useSymmetry: settings['symlens.symmetry.enabled'],
      findNearMisses: settings['symlens.hints.nearMiss'],
      findBrokenSymmetry: settings['symlens.hints.broken'],
      deepSeconds: settings['symlens.states.timeLimit'],
      missionTime: settings['symlens.faultTrees.missionTime'],
    };
  }

  private reportEnding(view: View, run: Run, ending: Ending): void {
    if (!('reason' in ending)) return;
    const span = { uri: view.uri, start: 0, end: 0 };
    if (ending.kind === 'failed') this.client.connection.console.error(ending.reason);
    const problem =
      ending.kind === 'out-of-budget'
        ? diagnostic('limit/budget', span, `The analysis stopped, because ${ending.reason}.`)
        : diagnostic(
            'internal',
            span,
            `The analysis failed, through no fault of the model: ${ending.reason.split('\n')[0]}`,
          );
    const checks = run.advice.checks.map((check): Check =>
      check.status === 'pending' ? { ...check, status: 'unanswered', summary: 'no verdict' } : check,
    );
    run.absorb({ diagnostics: [...run.advice.diagnostics, problem], checks });
    this.showChecks(view);
  }

  private publish(view: View): void {
    const { client } = this;
    const diagnostics = mostSevere(this.diagnosticsOf(view)).map(item => toLspDiagnostic(item, view, client));
    client.inBackground(
      client.connection.sendDiagnostics({
        uri: view.spell(view.uri),
        version: this.workspace.versionOf(view.uri),
        diagnostics,
      }),
    );
  }
}
