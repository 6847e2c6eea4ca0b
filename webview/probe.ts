// Lets the editor suite, which runs in the extension host, read and use the real page.
import type { Probe, Probed } from '../client/panel/messages.js';

export function answerProbe({ selector, text = '', action }: Probe): Probed {
  const matches = [...document.querySelectorAll(selector)].filter(
    own => !own.closest('[hidden]') && new RegExp(text).test(own.textContent),
  );
  const found = matches.map(own => ({
    ...Object.fromEntries([...own.attributes].map(({ name, value }) => [name, value])),
    text: own.textContent,
  }));
  if (action && matches.length > 0) matches[0].dispatchEvent(eventFor(matches[0], action));
  return found;
}

function eventFor(target: Element, action: NonNullable<Probe['action']>): Event {
  const options = { bubbles: true, cancelable: true };
  if (typeof action === 'string') return new MouseEvent(action, options);
  if ('key' in action) return new KeyboardEvent('keydown', { ...options, key: action.key });
  (target as HTMLSelectElement).value = action.select;
  return new Event('change', options);
}
