import type { Lens } from '../../core/advice.js';
import { planReduction } from '../analysis/reduction/counter-form.js';
import type { Subject } from '../analysis/built-model.js';
import type { CircuitSymmetry } from '../analysis/symmetry/find.js';
import { groupInWords, orderInWords } from './group-words.js';

export function lensOf({ label, declaration }: Subject, symmetry: CircuitSymmetry): Lens {
  const { span, text } = declaration.name;
  const canReduce = symmetry.order > 1n && planReduction(symmetry.anonymous).savesStates;
  const title = [...headline(symmetry), ...(canReduce ? ['Reduce'] : [])].join(' · ');
  return { span, title: label === text ? title : `${label}: ${title}`, reduces: canReduce ? label : undefined };
}

function headline(symmetry: CircuitSymmetry): string[] {
  const { order, orderWithInterface, groupWithInterface, complete } = symmetry;
  if (order > 1n) return [groupInWords(symmetry), `group order ${orderInWords(symmetry)}`];
  if (!complete) return ['Symmetry unknown: the search was cut short'];
  if (orderWithInterface === 1n) return ['No symmetry found'];
  return [
    'Symmetry blocked by exported nodes',
    `group order 1, or ${orderInWords(symmetry, groupWithInterface)} with those permuted`,
  ];
}
