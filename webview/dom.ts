type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** A string among the children becomes text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export function button(label: string, attributes: Attributes, onClick: () => void): HTMLButtonElement {
  const made = element('button', { type: 'button', ...attributes }, label);
  made.addEventListener('click', onClick);
  return made;
}

/** For a button whose label is a sign. */
export const named = (name: string): Attributes => ({ title: name, 'aria-label': name });

/** Keys with Ctrl, Alt or Cmd are left to the editor. */
export function onKeys(target: HTMLElement, actions: Readonly<Record<string, (event: KeyboardEvent) => void>>): void {
  target.addEventListener('keydown', event => {
    if (event.ctrlKey || event.altKey || event.metaKey || event.defaultPrevented || !actions[event.key]) return;
    event.preventDefault();
    actions[event.key](event);
  });
}

/** Taking the focus at any other time would take it from the editor, while the user types. */
export const holdsFocus = (container: Element): boolean =>
  document.hasFocus() && container.contains(document.activeElement);

/** Rebuilds a part of the page. The focus goes to what has the same `data-id`, or else to the first fallback there is. */
export function keepingFocus(
  container: Element,
  rebuild: () => void,
  fallbacks: readonly string[] = ['[tabindex="0"]'],
): void {
  const id = holdsFocus(container) ? (document.activeElement?.getAttribute('data-id') ?? '') : undefined;
  rebuild();
  if (id === undefined || holdsFocus(container)) return;
  const heirs = [`[data-id="${CSS.escape(id)}"]`, ...fallbacks].map(own => container.querySelector<HTMLElement>(own));
  heirs.find(heir => heir !== null)?.focus({ preventScroll: true });
}

/** Of a group that the arrow keys move in, Tab stops at one. */
export function makeTabStop(group: Iterable<HTMLElement | SVGElement>, stop: Element | undefined): void {
  for (const member of group) member.tabIndex = member === stop ? 0 : -1;
}
