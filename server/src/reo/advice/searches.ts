// What the search for symmetry looked at, so that finding none is never read as a proof that there is none.
import { listed } from '../../core/wording.js';
import type { CircuitSymmetry } from '../analysis/symmetry/find.js';

const IN_WORDS = { wiring: 'the wiring', glue: 'the behaviour of the glue', ids: 'the ids in the rules' };

type Search = keyof typeof IN_WORDS;

/** A search that was left out because it could have added nothing counts as made. */
export function searchesOf({ isUncertified, idObstacle }: CircuitSymmetry): {
  searched: Search[];
  notSearched: { search: Search; reason: string }[];
} {
  const reasons: Partial<Record<Search, string>> = {
    glue: isUncertified ? 'a limit on work or time was reached' : undefined,
    ids: idObstacle,
  };
  const all = Object.keys(IN_WORDS) as Search[];
  return {
    searched: all.filter(search => reasons[search] === undefined),
    notSearched: all.flatMap(search => (reasons[search] === undefined ? [] : [{ search, reason: reasons[search] }])),
  };
}

export function searchInWords(symmetry: CircuitSymmetry): string {
  const { searched, notSearched } = searchesOf(symmetry);
  return [
    `${listed(searched.map(search => IN_WORDS[search]))}.`,
    ...notSearched.map(({ search, reason }) => `Not ${IN_WORDS[search]}, because ${reason}.`),
    'Other symmetry may exist.',
  ].join(' ');
}

/** The parts of a lens for a circuit in which none was found. */
export function searchInBrief(symmetry: CircuitSymmetry): string[] {
  const { searched, notSearched } = searchesOf(symmetry);
  return [
    `No symmetry found in ${listed(searched).replace(' and ', ' or ')}`,
    ...notSearched.map(({ search }) => `${search} not searched`),
  ];
}
