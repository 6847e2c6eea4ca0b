// All spare gates mean the same, so `csp` without `dorm` gives a hot spare, which nobody means.
import { insertion } from '../../core/text.js';
import { listed } from '../../core/wording.js';
import { inputsOf, type BasicEvent, type Element } from '../model.js';
import type { Lowering } from './lowering.js';

/** Every input must be resolved. An event is named once, at the first gate that has it as a spare or below one. */
export function checkColdSpares({ file, findings }: Lowering, elements: readonly Element[]): void {
  const isSeen = new Uint8Array(elements.length);
  for (const gate of elements) {
    if (gate.kind !== 'gate' || gate.type.operator !== 'spare' || gate.type.spelling !== 'csp') continue;
    const hot: BasicEvent[] = [];
    const below = gate.inputs.slice(1);
    for (const place of below) {
      if (isSeen[place]) continue;
      isSeen[place] = 1;
      const element = elements[place];
      if (element.kind === 'event' && lacksDormancy(element)) hot.push(element);
      for (const input of inputsOf(element)) below.push(input);
    }
    if (hot.length === 0) continue;
    const names = listed(hot.map(({ name }) => `'${name}'`));
    const message = `'csp' does not make the spares of '${gate.name}' cold: without 'dorm=0', ${names} can fail at the full rate while waiting.`;
    findings.add('tree/ignored', gate.typeSpan, message, () => [
      {
        title: `Add 'dorm=0' to ${names}`,
        edits: hot.map(({ lawSpan }) => insertion(file.uri, lawSpan.end, ' dorm=0')),
      },
    ]);
  }
}

function lacksDormancy({ law, dormancy }: BasicEvent): boolean {
  return dormancy === undefined && law.kind === 'erlang' && law.rate > 0;
}
