import type { Section } from '../../core/sections.js';
import { formatCount, listed } from '../../core/wording.js';
import type { Audit } from '../analysis/audit/audit.js';
import type { FaultTree } from '../model.js';
import { namesOf } from './cut-set-words.js';

const MOST_NAMES = 12;

const METHODS: Record<Audit['method'], string> = {
  monotone: 'from the gates, which are monotone',
  affine: 'from the gates, which are affine',
  bdd: 'by BDD, since the gates are neither monotone nor affine',
};

export const UNKNOWN_AUDIT: Section = {
  fields: {
    method: null,
    canFail: null,
    frozen: null,
    hasUniqueCutSet: null,
    uniqueCutSet: null,
    monotone: null,
    affine: null,
    failingStates: null,
    allFailingStates: null,
  },
  summary: [],
};

export function auditSection(tree: FaultTree, audit: Audit): Section {
  const { method, canFail, isMonotone, isAffine } = audit;
  const [failed, working] = [audit.frozenFailed, audit.frozenWorking].map(events => namesOf(tree, events));
  const cutSet = audit.uniqueCutSet && namesOf(tree, audit.uniqueCutSet);
  const inWords = (names: readonly string[], none: string): string => listed(names, MOST_NAMES) || none;
  return {
    fields: {
      ...UNKNOWN_AUDIT.fields,
      method,
      canFail,
      frozen: { failed, working },
      hasUniqueCutSet: cutSet !== undefined,
      uniqueCutSet: cutSet ?? null,
      monotone: isMonotone,
      affine: isAffine,
    },
    summary: [
      ['method', METHODS[method]],
      ['function', `${isMonotone ? '' : 'not '}monotone, ${isAffine ? '' : 'not '}affine`],
      ...(canFail
        ? ([
            ['failed in every failing state', inWords(failed, 'none')],
            ['working in every failing state', inWords(working, 'none')],
            ['unique cut set', cutSet ? inWords(cutSet, 'the empty set') : 'no, there are several'],
          ] as const)
        : ([['failing states', 'none: the top never fails']] as const)),
    ],
  };
}

export function failingStatesInWords(states: readonly (readonly string[])[], isWhole: boolean): string {
  const heading = `${isWhole ? 'All' : 'The first'} failing states (${formatCount(states.length)}), as the events that have failed:`;
  return [heading, ...states.map(names => `  ${names.join(', ') || '(none)'}`)].join('\n');
}
