import type { Lens } from '../../core/advice.js';
import { groupBy } from '../../core/collections.js';
import { listed } from '../../core/wording.js';
import { mayReduce } from '../analysis/reduction/choose.js';
import type { Subject } from '../analysis/built-model.js';
import type { CircuitSymmetry } from '../analysis/symmetry/find.js';
import { groupInWords, orderInWords } from './group-words.js';
import { searchInBrief } from './searches.js';

export function lensOf({ label, declaration }: Subject, symmetry: CircuitSymmetry, steps?: CircuitSymmetry): Lens {
  const { span, text } = declaration.name;
  const canReduce = mayReduce(symmetry);
  const title = [...headline(symmetry, steps), ...(canReduce ? ['Reduce'] : [])].join(' · ');
  return { span, title: label === text ? title : `${label}: ${title}`, reduces: canReduce ? label : undefined };
}

/** A circuit that takes an id has the same lens for each. Those that a click reduces stay apart. */
export function withoutRepeats(labelled: readonly { label: string; lens: Lens }[]): Lens[] {
  const textOf = ({ label, lens }: (typeof labelled)[number]): string => lens.title.replace(`${label}: `, '');
  const alike = groupBy(labelled, own => `${own.lens.span.start} ${own.lens.reduces ?? textOf(own)}`);
  return [...alike.values()].map(all =>
    all.length > 1
      ? { ...all[0].lens, title: `${listed(all.map(({ label }) => label))}: ${textOf(all[0])}` }
      : all[0].lens,
  );
}

function headline(symmetry: CircuitSymmetry, steps: CircuitSymmetry | undefined): string[] {
  const { order, orderWithInterface, groupWithInterface, complete } = symmetry;
  if (order > 1n) return [groupInWords(symmetry), `group order ${orderInWords(symmetry)}`];
  if (steps)
    return [
      `Symmetric but for the start: ${groupInWords(steps)}`,
      `group order ${orderInWords(symmetry)}, or ${orderInWords(steps)} for the steps alone`,
    ];
  if (!complete) return ['Symmetry unknown: the search was cut short'];
  if (orderWithInterface === 1n) return searchInBrief(symmetry);
  return [
    'Symmetry blocked by exported nodes',
    `group order 1, or ${orderInWords(symmetry, groupWithInterface)} with those permuted`,
  ];
}
