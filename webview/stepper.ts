import type { Moment, Walk } from '../server/src/core/picture.js';
import { button, element, keepingFocus, onKeys } from './dom.js';

export interface StepperActions {
  /** Asks for the same walk with these choices. */
  choose(choices: readonly string[]): void;
  onStep(): void;
}

const hasChoices = ({ chosen, choices }: Walk): boolean => chosen.length + choices.length > 0;

/** Steps through a counterexample, a simulation or a play. A walk with choices always stands at its last moment. */
export class Stepper {
  readonly root = element('section', { id: 'walk', 'aria-label': 'Steps' });
  private readonly title = element('h2');
  private readonly counter = element('span', { id: 'counter', role: 'status' });
  private readonly back = button('◂ Back', { id: 'back' }, () => this.goTo(this.place - 1));
  private readonly forward = button('Forward ▸', { id: 'forward' }, () => this.advance());
  private readonly moments = element('ol', { id: 'moments', role: 'listbox', 'aria-label': 'Moments' });
  private readonly values = element('ul', { id: 'values', 'aria-label': 'Values', tabindex: 0 });
  private readonly outlook = element('div', { id: 'outlook' });
  private walk: Walk | undefined;
  private place = 0;
  /** The choices made so far and those that were stepped back over, which Forward makes again. */
  private history: readonly string[] = [];

  constructor(private readonly actions: StepperActions) {
    this.root.append(
      element('div', { class: 'bar' }, this.title, this.counter, this.back, this.forward),
      element('div', { class: 'columns' }, this.moments, this.values),
      this.outlook,
    );
    const back = (): void => this.goTo(this.place - 1);
    const forward = (): void => this.advance();
    onKeys(this.root, { ArrowLeft: back, ArrowRight: forward });
    onKeys(this.moments, {
      ArrowUp: back,
      ArrowDown: forward,
      Home: () => this.goTo(0),
      End: () => this.goTo(this.last),
    });
  }

  get lit(): readonly string[] | undefined {
    return this.walk?.moments[this.place]?.lit;
  }

  show(walk: Walk | undefined, isSameModel: boolean): void {
    const isSameWalk = isSameModel && walk?.id === this.walk?.id;
    this.walk = walk;
    this.root.hidden = !walk;
    if (!walk) return;
    if (!isSameWalk || walk.chosen.some((key, place) => key !== this.history[place])) this.history = walk.chosen;
    this.place = Math.max(0, hasChoices(walk) ? this.last : isSameWalk ? Math.min(this.place, this.last) : 0);
    this.title.textContent = this.title.title = walk.title;
    keepingFocus(this.moments, () => {
      this.moments.replaceChildren();
      walk.moments.forEach((moment, place) => this.moments.append(this.item(moment, place, walk)));
      this.showMoment(walk);
    });
  }

  private get last(): number {
    return (this.walk?.moments.length ?? 0) - 1;
  }

  /** The choice that was stepped back over, or else the one that goes round the loop, if it is on offer. */
  private nextChoice({ chosen, choices, loopsTo }: Walk): string | undefined {
    const key = this.history[chosen.length] ?? (loopsTo && chosen[loopsTo - 1]);
    return choices.find(({ id }) => id === key)?.id;
  }

  private nextPlace(walk: Walk): number | undefined {
    return hasChoices(walk) ? undefined : this.place < this.last ? this.place + 1 : walk.loopsTo;
  }

  private advance(): void {
    const { walk } = this;
    if (!walk) return;
    const key = this.nextChoice(walk);
    if (key !== undefined) this.actions.choose([...walk.chosen, key]);
    else this.goTo(this.nextPlace(walk) ?? this.place);
  }

  private goTo(place: number): void {
    const { walk } = this;
    if (!walk || place < 0 || place === this.place) return;
    if (hasChoices(walk)) return this.actions.choose(walk.chosen.slice(0, place));
    this.place = place;
    const hadFocus = this.moments.contains(document.activeElement);
    this.showMoment(walk);
    if (hadFocus) (this.moments.children[place] as HTMLElement).focus();
    this.actions.onStep();
  }

  private item({ label }: Moment, place: number, { loopsTo }: Walk): HTMLElement {
    const item = element(
      'li',
      { role: 'option', class: loopsTo !== undefined && place >= loopsTo ? 'in-loop' : undefined },
      element('span', { class: 'place' }, String(place)),
      element('span', { class: 'label' }, label),
    );
    if (place === loopsTo) item.append(element('span', { class: 'tag' }, 'loop'));
    else if (place === this.last && loopsTo !== undefined)
      item.append(element('span', { class: 'tag' }, `↺ ${loopsTo}`));
    item.addEventListener('click', () => this.goTo(place));
    return item;
  }

  private showMoment(walk: Walk): void {
    const { place, last } = this;
    [...this.moments.children].forEach((item, own) => {
      item.setAttribute('aria-selected', String(own === place));
      item.setAttribute('tabindex', own === place ? '0' : '-1');
    });
    this.counter.textContent = last < 0 ? '' : hasChoices(walk) ? `Step ${place}` : `Step ${place} of ${last}`;
    // A button that is really disabled would drop the focus.
    this.back.ariaDisabled = String(place === 0);
    this.forward.ariaDisabled = String((this.nextChoice(walk) ?? this.nextPlace(walk)) === undefined);
    this.values.replaceChildren(...(walk.moments[place]?.values ?? []).map(valueItem));
    keepingFocus(this.root, () => this.outlook.replaceChildren(...this.outlookOf(walk)), ['.choice', '#back']);
    scrollTo(this.moments, this.moments.children[place]);
    scrollTo(this.values, this.values.querySelector('.is-changed'));
  }

  private outlookOf({ loopsTo, ending, prompt, chosen, choices }: Walk): HTMLElement[] {
    const loop = loopsTo === undefined ? undefined : loopInWords(loopsTo, this.last);
    const buttons = choices.map(({ id, label }) =>
      button(label, { class: 'choice', 'data-id': id }, () => this.actions.choose([...chosen, id])),
    );
    return [
      ...[loop, ending, prompt].flatMap(text => (text ? element('p', {}, text) : [])),
      ...(buttons.length > 0
        ? [element('div', { class: 'choices', role: 'group', 'aria-label': 'Choices' }, ...buttons)]
        : []),
    ];
  }
}

function loopInWords(first: number, last: number): string {
  return `↺ ${first === last ? `Step ${last}` : `Steps ${first} to ${last}`} can repeat for ever.`;
}

function valueItem({ name, value, isChanged }: Moment['values'][number]): HTMLElement {
  const sign = isChanged ? { role: 'img', title: 'Changed', 'aria-label': 'changed' } : {};
  return element(
    'li',
    { class: isChanged ? 'is-changed' : undefined },
    element('span', { class: 'sign', ...sign }, isChanged ? '●' : ''),
    element('span', { class: 'name' }, name),
    element('span', { class: 'value' }, value),
  );
}

/** `scrollIntoView` would also scroll whatever holds the panel. */
function scrollTo(list: HTMLElement, item: Element | null | undefined): void {
  if (!item) return;
  const [inner, outer] = [item, list].map(own => own.getBoundingClientRect());
  list.scrollTop += Math.min(inner.top - outer.top, Math.max(0, inner.bottom - outer.bottom));
}
