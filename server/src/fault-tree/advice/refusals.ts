// Why a tree gets no number. One diagnostic a cause, at its first place.
import { groupBy } from '../../core/collections.js';
import { diagnostic, type Diagnostic } from '../../core/diagnostic.js';
import type { Span } from '../../core/text.js';
import { counted, formatNumber } from '../../core/wording.js';
import { chanceAt } from '../laws.js';
import { isStatic, type BasicEvent, type FaultTree } from '../model.js';

const MOST_RELATED = 20;

/** What keeps a tree from being a Boolean function. */
export function obstaclesOf(tree: FaultTree): Diagnostic[] {
  const [first, ...others] = tree.elements.flatMap(own =>
    own.kind === 'gate' && !isStatic(own.type)
      ? { span: own.typeSpan, message: `'${own.name}' is a dynamic gate (${own.type.spelling})` }
      : [],
  );
  if (!first) return readersObstacles(tree);
  const message = `This needs a static tree, and ${first.message}. The order of failures matters, so there are no cut sets.`;
  return [
    diagnostic('tree/not-analysed', first.span, message, { related: others.slice(0, MOST_RELATED) }),
    ...readersObstacles(tree),
  ];
}

export function readersObstacles({ obstacles }: FaultTree): Diagnostic[] {
  return obstacles.flatMap(({ span, what }) => notAnalysed([{ span, message: `${what} is not analysed` }]));
}

/** One cause, at the first of its places. */
export function notAnalysed([first, ...others]: readonly { span: Span; message: string }[]): Diagnostic[] {
  if (!first) return [];
  const more = others.length > 0 ? ` The same goes for ${counted(others.length, 'other place')}.` : '';
  const related = others.length > 0 ? { related: others.slice(0, MOST_RELATED) } : {};
  return [
    diagnostic('tree/not-analysed', first.span, `This tree gets no number, because ${first.message}.${more}`, related),
  ];
}

/** For events that have no probability at this time. */
export function lawProblems(events: readonly BasicEvent[], time: number): Diagnostic[] {
  const reasonOf = ({ law }: BasicEvent): string => {
    if (law.kind === 'missing' || law.kind === 'unsupported') return law.kind === 'missing' ? 'has none' : law.reason;
    return `has the value ${formatNumber(chanceAt(law, time).failed)} at time ${time}, which is not between 0 and 1`;
  };
  return [...groupBy(events, reasonOf)].slice(0, MOST_RELATED).map(([reason, [first, ...others]]) => {
    const more = others.length > 0 ? ` The same goes for ${counted(others.length, 'other event')}.` : '';
    const code =
      first.law.kind === 'missing' || first.law.kind === 'unsupported' ? 'tree/not-analysed' : 'value/out-of-range';
    return diagnostic(code, first.nameSpan, `There is no probability, because '${first.name}' ${reason}.${more}`);
  });
}
