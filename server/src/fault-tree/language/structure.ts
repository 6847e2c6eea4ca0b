// Checks on the graph of gates. None recurses, since a chain of gates may be 100,000 deep.
import { getOrAdd } from '../../core/collections.js';
import { removeSpans } from '../../core/edits.js';
import { formatCount } from '../../core/wording.js';
import { inputsOf, isStatic, type Element, type Gate } from '../model.js';
import { hasNoOutput, removalFix } from './gates.js';
import type { Lowering } from './lowering.js';

const MAX_SHOWN_PATH = 8;
const [UNSEEN, DONE] = [-1, -2];

/** Reports each input that closes a cycle, on the way down from the top and then from every other element. */
export function checkCycles(lowering: Lowering, elements: readonly Element[], top: number): void {
  const depths = new Int32Array(elements.length).fill(UNSEEN);
  const nextInputs = new Int32Array(elements.length);
  const path: number[] = [];
  const descend = (root: number): void => {
    if (depths[root] !== UNSEEN) return;
    depths[root] = path.push(root) - 1;
    while (path.length > 0) {
      const place = path.at(-1)!;
      const at = nextInputs[place]++;
      const input = inputsOf(elements[place]).at(at);
      if (input === undefined) depths[path.pop()!] = DONE;
      else if (input < 0 || hasNoOutput(lowering, input)) continue;
      else if (depths[input] === UNSEEN) depths[input] = path.push(input) - 1;
      else if (depths[input] !== DONE) {
        const gate = elements[place] as Gate;
        const message = `'${elements[input].name}' depends on itself: ${cycleText(elements, path, depths[input])}.`;
        lowering.findings.add('tree/cycle', gate.inputSpans[at], message, () =>
          gate.inputs.length > 1 ? [removalFix(lowering, gate, at)] : [],
        );
      }
    }
  };
  if (top >= 0) descend(top);
  for (let place = 0; place < elements.length; place++) descend(place);
}

function cycleText(elements: readonly Element[], path: readonly number[], start: number): string {
  const names = (from: number, to?: number): string[] => path.slice(from, to).map(place => elements[place].name);
  const [length, half] = [path.length - start, MAX_SHOWN_PATH / 2];
  const shown =
    length <= MAX_SHOWN_PATH
      ? names(start)
      : [...names(start, start + half), `(${formatCount(length - MAX_SHOWN_PATH)} more)`, ...names(-half)];
  return [...shown, shown[0]].join(' → ');
}

/** Reports the root of each part that the top does not reach. Every input must be resolved. */
export function checkReach({ file, findings }: Lowering, elements: readonly Element[], top: number): void {
  const isReached = reachedFrom(elements, top);
  const uses = new Int32Array(elements.length);
  for (const element of elements) for (const input of inputsOf(element)) uses[input]++;
  elements.forEach(({ name, nameSpan }, root) => {
    if (isReached[root] || uses[root] > 0) return;
    const message = `No gate uses '${name}', so it has no effect on the top '${elements[top].name}'.`;
    findings.add('tree/unreachable', nameSpan, message, () => {
      const removed = [root];
      const usesRemoved = new Map<number, number>();
      for (const place of removed)
        for (const input of inputsOf(elements[place])) {
          usesRemoved.set(input, (usesRemoved.get(input) ?? 0) + 1);
          if (!isReached[input] && usesRemoved.get(input) === uses[input]) removed.push(input);
        }
      const spans = removed.map(place => elements[place].span);
      const more = removed.length > 1 ? ` and the ${formatCount(removed.length - 1)} that only it uses` : '';
      return [{ title: `Remove '${name}'${more}`, edits: removeSpans(file.text, spans) }];
    });
  });
}

/** A dependency, a restriction or a spare gate acts on what lies below it, whether or not it has a parent. */
function actsDownwards(element: Element): boolean {
  return element.kind === 'gate' && !isStatic(element.type) && !['pand', 'por'].includes(element.type.operator);
}

function reachedFrom(elements: readonly Element[], top: number): Uint8Array {
  const parents = new Map<number, number[]>();
  if (elements.some(actsDownwards))
    elements.forEach((element, place) => {
      for (const input of inputsOf(element)) getOrAdd(parents, input, () => []).push(place);
    });
  const isReached = new Uint8Array(elements.length);
  const isAboveReached = new Uint8Array(elements.length);
  const [down, up]: number[][] = [[top], []];
  while (down.length + up.length > 0) {
    const isDown = down.length > 0;
    const place = (isDown ? down : up).pop()!;
    const marks = isDown ? isReached : isAboveReached;
    if (marks[place]) continue;
    marks[place] = 1;
    if (isDown) {
      up.push(place);
      for (const input of inputsOf(elements[place])) down.push(input);
    } else {
      if (actsDownwards(elements[place])) down.push(place);
      for (const parent of parents.get(place) ?? []) up.push(parent);
    }
  }
  return isReached;
}
