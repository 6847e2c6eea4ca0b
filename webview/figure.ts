import { Camera } from './camera.js';
import { element, keepingFocus, makeTabStop, onKeys } from './dom.js';
import { DIRECTIONS, neighbourOf } from './neighbours.js';

export interface FigureActions {
  reveal(id: string): void;
  setOpen(key: string, isOpen: boolean): void;
}

const SVG = 'http://www.w3.org/2000/svg';
const PAN_STEP = 60;
const KEYS =
  'Diagram. Arrow keys move among shapes, Enter reveals the source, Space opens or closes, and Shift with an arrow pans.';

const markAt = ({ target }: Event): SVGGElement | null => (target as Element).closest<SVGGElement>('.mark');
const isOnToggle = ({ target }: Event): boolean => (target as Element).closest('.toggle') !== null;

/** The drawing, and what the mouse and the keys do to its marks. */
export class Figure {
  readonly root = element('div', { id: 'figure', role: 'application', 'aria-label': KEYS });
  readonly camera: Camera;
  private readonly content = document.createElementNS(SVG, 'g');
  private marks: SVGGElement[] = [];
  private svg: string | undefined;
  /** What was just opened or closed stays where it is on the screen. */
  private anchor: { key: string; box: DOMRect } | undefined;

  constructor(private readonly actions: FigureActions) {
    const canvas = document.createElementNS(SVG, 'svg');
    canvas.append(this.content);
    this.root.append(canvas);
    this.camera = new Camera(this.root, this.content);
    this.root.addEventListener('click', event => {
      const mark = markAt(event);
      if (event.detail > 1) return;
      this.focus(mark ?? undefined);
      if (isOnToggle(event)) this.toggle(mark);
      else this.reveal(mark);
    });
    this.root.addEventListener('dblclick', event => isOnToggle(event) || this.toggle(markAt(event)));
    onKeys(this.root, {
      ...Object.fromEntries(
        Object.entries(DIRECTIONS).map(([key, direction]) => [key, event => this.move(event, direction)]),
      ),
      PageDown: event => this.moveInOrder(event, 1),
      PageUp: event => this.moveInOrder(event, -1),
      Enter: event => this.reveal(markAt(event)),
      ' ': event => this.toggle(markAt(event)),
    });
  }

  /** The pan and zoom are kept for each `picture`. */
  show(picture: string, svg: string | undefined, noteCount: number): void {
    this.root.hidden = svg === undefined;
    if (svg !== this.svg) keepingFocus(this.root, () => this.draw(svg, noteCount));
    this.svg = svg;
    if (svg !== undefined) this.camera.show(picture);
    this.returnToAnchor();
  }

  highlight(ids: readonly string[]): void {
    this.classify('is-at-cursor', ids);
  }

  light(ids: readonly string[]): void {
    this.root.classList.toggle('has-lit', this.classify('is-lit', ids) > 0);
  }

  private classify(name: string, ids: readonly string[]): number {
    const wanted = new Set(ids);
    return this.marks.filter(mark => mark.classList.toggle(name, wanted.has(mark.dataset.id!))).length;
  }

  private draw(svg: string | undefined, noteCount: number): void {
    const stop = this.marks.find(mark => mark.tabIndex === 0)?.dataset.id;
    if (svg === undefined) this.content.replaceChildren();
    else this.content.replaceChildren(new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement);
    // The page shows the notes itself, at a size that no zoom changes.
    for (const note of [...this.content.querySelectorAll('.caption > g')].reverse().slice(0, noteCount)) note.remove();
    this.content.firstElementChild?.setAttribute('role', 'group');
    this.marks = [...this.content.querySelectorAll<SVGGElement>('.mark')];
    for (const mark of this.marks) {
      mark.setAttribute('role', 'button');
      if (mark.dataset.isOpen) mark.setAttribute('aria-expanded', mark.dataset.isOpen);
    }
    const first = this.marks.find(mark => !mark.matches('.link, .frame')) ?? this.marks[0];
    makeTabStop(this.marks, this.marks.find(mark => mark.dataset.id === stop) ?? first);
    this.root.tabIndex = first ? -1 : 0;
  }

  private reveal(mark: SVGGElement | null): void {
    if (mark) this.actions.reveal(mark.dataset.id!);
  }

  private toggle(mark: SVGGElement | null): void {
    const key = mark?.dataset.opens;
    if (!mark || key === undefined) return;
    this.anchor = { key, box: mark.getBoundingClientRect() };
    this.actions.setOpen(key, mark.dataset.isOpen !== 'true');
  }

  private returnToAnchor(): void {
    const { anchor } = this;
    this.anchor = undefined;
    const box = anchor && this.marks.find(mark => mark.dataset.opens === anchor.key)?.getBoundingClientRect();
    if (box && !this.camera.isFitted) this.camera.panBy(anchor.box.x - box.x, anchor.box.y - box.y);
  }

  private focus(mark: SVGGElement | undefined): void {
    if (mark) makeTabStop(this.marks, mark);
    (mark ?? this.root).focus({ preventScroll: true });
  }

  private move(event: KeyboardEvent, direction: readonly [number, number]): void {
    if (event.shiftKey || this.marks.length === 0)
      return this.camera.panBy(-direction[0] * PAN_STEP, -direction[1] * PAN_STEP);
    const from = markAt(event);
    this.goTo(from ? neighbourOf(from, this.marks, direction) : this.marks.find(mark => mark.tabIndex === 0));
  }

  /** This reaches every mark, even one that lies on top of another. */
  private moveInOrder(event: KeyboardEvent, step: number): void {
    this.goTo(this.marks.at((this.marks.indexOf(markAt(event)!) + step) % this.marks.length));
  }

  private goTo(mark: SVGGElement | undefined): void {
    if (!mark) return;
    this.focus(mark);
    this.camera.bringIntoView(mark);
  }
}
