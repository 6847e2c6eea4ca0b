import type { Settings } from '../client/panel/messages.js';
import type { Sheet } from '../server/src/core/panel.js';
import type { Option } from '../server/src/core/picture.js';
import { ZOOM_STEP, type Camera } from './camera.js';
import { button, element, keepingFocus, named, onKeys } from './dom.js';
import { send } from './host.js';

const NO_WALK: Option = { id: '', label: 'Step through…' };

export class Toolbar {
  private readonly tabs = element('div', { role: 'tablist', 'aria-label': 'View' });
  private readonly subjects = element('select', { id: 'subject', ...named('What to draw') });
  private readonly walks = element('select', { id: 'walks', ...named('Run to step through') });
  private readonly fold = element('input', { id: 'fold', type: 'checkbox', role: 'switch' });
  private readonly foldLabel = element('label', {}, this.fold, 'Fold symmetry');
  private readonly tools: HTMLElement;
  readonly root: HTMLElement;

  constructor(
    camera: Camera,
    private readonly change: (changes: Settings) => void,
  ) {
    this.tools = element(
      'div',
      { class: 'tools' },
      button('−', { id: 'zoom-out', ...named('Zoom out (-)') }, () => camera.zoomBy(1 / ZOOM_STEP)),
      button('+', { id: 'zoom-in', ...named('Zoom in (+)') }, () => camera.zoomBy(ZOOM_STEP)),
      button('Fit', { id: 'fit', title: 'Fit to the panel (0)' }, () => camera.fit()),
      button('Export SVG', { id: 'export' }, () => send({ type: 'export' })),
    );
    this.root = element(
      'header',
      {},
      element('div', { class: 'bar' }, this.tabs, this.tools),
      element('div', { class: 'bar options' }, this.subjects, this.walks, this.foldLabel),
    );
    this.subjects.addEventListener('change', () => change({ subject: this.subjects.value, walk: undefined }));
    this.walks.addEventListener('change', () =>
      change({ walk: this.walks.value === NO_WALK.id ? undefined : { id: this.walks.value, choices: [] } }),
    );
    this.fold.addEventListener('change', () => change({ isFolded: this.fold.checked }));
    onKeys(this.tabs, { ArrowLeft: event => this.turn(event, -1), ArrowRight: event => this.turn(event, 1) });
  }

  show(sheet: Sheet | undefined): void {
    this.root.hidden = !sheet;
    if (!sheet) return;
    const tabOf = ({ id, label }: Option): HTMLElement => {
      const isSelected = id === sheet.view;
      const attributes = { role: 'tab', 'data-id': id, 'aria-selected': isSelected, tabindex: isSelected ? 0 : -1 };
      return button(label, attributes, () => this.change({ view: id }));
    };
    keepingFocus(this.tabs, () => this.tabs.replaceChildren(...sheet.views.map(tabOf)));
    fill(this.subjects, sheet.subjects, sheet.subject);
    fill(this.walks, [sheet.walk ? { ...NO_WALK, label: 'Stop stepping' } : NO_WALK, ...sheet.walks], sheet.walk?.id);
    this.foldLabel.hidden = sheet.isFolded === undefined;
    this.fold.checked = sheet.isFolded === true;
    for (const tool of this.tools.querySelectorAll('button')) tool.disabled = sheet.svg === undefined;
  }

  private turn({ target }: Event, step: number): void {
    const tabs = [...this.tabs.querySelectorAll('button')];
    const next = tabs.at((tabs.indexOf(target as HTMLButtonElement) + step) % tabs.length);
    next?.focus();
    next?.click();
  }
}

function fill(select: HTMLSelectElement, options: readonly Option[], chosen: string | undefined): void {
  select.hidden = options.length < 2;
  select.replaceChildren();
  for (const { id, label } of options) select.add(new Option(label, id, false, id === chosen));
}
