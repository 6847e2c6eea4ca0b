// What the user can ask for on a gate.
import type { Offer, OutlineItem } from '../../core/editing.js';
import { gateKindOf } from './gate-types.js';

const EPSILON_FOR_A_QUICK_ORDER = 0.3;

export function offersFor(item: OutlineItem | undefined): Offer[] {
  const spelling = item?.kind === 'gate' ? item.detail!.split(/[\s"]/)[0] : '';
  const operator = gateKindOf(spelling)?.type(spelling).operator;
  if (!item || !operator || !['and', 'or', 'not', 'xor', 'vote'].includes(operator)) return [];
  const offer = (title: string, task: Offer['task']): Offer => ({ title, task: { ...task, main: item.name } });
  const expansions = [
    offer('Expand into AND and OR, with few levels', { command: 'expand', expansion: 'shallow' }),
    offer('Expand into AND and OR, with few gates', { command: 'expand', expansion: 'small' }),
  ];
  return [
    ...(operator === 'vote' || operator === 'xor' ? expansions : []),
    offer('Classify as a symmetric function', { command: 'classify' }),
    offer('Audit for frozen events and failing states', { command: 'audit' }),
    offer('Find the best variable order', { command: 'order' }),
    offer('Find a good variable order, quickly', { command: 'order', epsilon: EPSILON_FOR_A_QUICK_ORDER }),
    offer('Export to SAT', { command: 'convert', breaksSymmetry: false }),
    offer('Export to SAT, with symmetry broken', { command: 'convert', breaksSymmetry: true }),
    offer('Compare with another fault tree…', { command: 'equiv' }),
  ];
}
