import type { Settings, Shown } from '../client/panel/messages.js';
import type { PanelAnswer, Sheet } from '../server/src/core/panel.js';
import { ZOOM_STEP } from './camera.js';
import { button, element, onKeys } from './dom.js';
import { Figure } from './figure.js';
import { rememberShown, send } from './host.js';
import { Stepper } from './stepper.js';
import { TableView } from './table.js';
import { Toolbar } from './toolbar.js';

const WELCOME = 'Open a Reo circuit, a fault tree or a Spectra specification to see its diagram.';

/** Shares an answer out among the parts of the page, and turns what they do into the next question. */
export class Panel {
  readonly figure = new Figure({
    reveal: id => send({ type: 'reveal', id }),
    setOpen: (key, isOpen) => this.change({ opened: { ...this.shown?.settings.opened, [key]: isOpen } }),
  });
  private readonly toolbar = new Toolbar(this.figure.camera, changes => this.change(changes));
  private readonly table = new TableView(() => this.light());
  private readonly stepper = new Stepper({
    choose: choices => this.change({ walk: { id: this.sheet!.walk!.id, choices } }),
    onStep: () => this.light(),
  });
  private readonly problem = element('p', { id: 'problem', role: 'status', hidden: true });
  private readonly notes = element('div', { id: 'notes' });
  private readonly main = element(
    'main',
    {},
    this.problem,
    this.figure.root,
    this.notes,
    this.table.root,
    this.stepper.root,
  );
  private shown: Shown | undefined;
  private sheet: Sheet | undefined;
  private uri: string | undefined;

  constructor(private readonly body: HTMLElement) {
    body.append(this.toolbar.root, element('div', { id: 'progress' }), this.main);
    const { camera } = this.figure;
    const zoomIn = (): void => camera.zoomBy(ZOOM_STEP);
    onKeys(this.main, { '+': zoomIn, '=': zoomIn, '-': () => camera.zoomBy(1 / ZOOM_STEP), 0: () => camera.fit() });
    this.clear([]);
  }

  showEmpty(): void {
    this.clear([WELCOME]);
    this.main.ariaBusy = 'false';
  }

  /** Another file's picture must not stand under this file's name. */
  showBusy(uri: string): void {
    if (uri !== this.uri) this.clear(['Drawing…']);
    this.uri = uri;
    this.main.ariaBusy = 'true';
  }

  showAnswer(shown: Shown, answer: NonNullable<PanelAnswer>): void {
    if (shown.uri !== this.uri) this.clear([]);
    this.uri = shown.uri;
    this.shown = shown;
    rememberShown(shown);
    this.main.ariaBusy = 'false';
    this.showProblem('problem' in answer ? answer.problem : undefined);
    if ('sheet' in answer) this.showSheet(answer.sheet);
    else if (this.sheet) this.figure.highlight([]);
    else this.offerReset(shown);
  }

  /** With no picture there is no toolbar, and what was asked for may itself be the problem. */
  private offerReset({ uri, settings }: Shown): void {
    this.showNotes([]);
    if (settings.walk ?? settings.subject ?? settings.opened ?? settings.view)
      this.notes.append(button('Show the first view', {}, () => send({ type: 'ask', uri, settings: {} })));
  }

  private clear(notes: readonly string[]): void {
    this.uri = this.shown = undefined;
    this.showProblem(undefined);
    this.showSheet(undefined);
    this.showNotes(notes);
  }

  private showProblem(problem: string | undefined): void {
    this.problem.textContent = problem ?? '';
    this.problem.hidden = problem === undefined;
    this.body.classList.toggle('is-outdated', problem !== undefined);
  }

  private showSheet(sheet: Sheet | undefined): void {
    const isSameModel = this.sheet !== undefined && this.sheet.subject === sheet?.subject;
    const isSamePicture = isSameModel && this.sheet?.view === sheet?.view;
    this.sheet = sheet;
    this.toolbar.show(sheet);
    this.showNotes(sheet?.notes ?? []);
    this.table.show(sheet?.table, isSamePicture);
    this.stepper.show(sheet?.walk, isSameModel);
    this.figure.show(
      JSON.stringify([this.uri, sheet?.subject, sheet?.view, sheet?.isFolded]),
      sheet?.svg,
      sheet?.notes.length ?? 0,
    );
    this.light();
  }

  private showNotes(notes: readonly string[]): void {
    this.notes.replaceChildren(...notes.map(note => element('p', {}, note)));
  }

  private light(): void {
    this.figure.light(this.table.lit ?? this.stepper.lit ?? []);
  }

  private change(changes: Settings): void {
    if (!this.shown) return;
    this.shown = { uri: this.shown.uri, settings: { ...this.shown.settings, ...changes } };
    send({ type: 'ask', ...this.shown });
  }
}
