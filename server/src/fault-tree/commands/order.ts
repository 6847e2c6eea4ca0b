import { guaranteedFactor, type Ordering } from '../../bdd/best-order.js';
import { counted, formatCount, formatNumber, listed } from '../../core/wording.js';
import type { Pool } from '../../groups/group.js';
import { namesOf } from '../advice/cut-set-words.js';
import { GateOrder, type EventGroup } from '../analysis/gate-order.js';
import { pairwiseSymmetry } from '../analysis/pairs/pairwise.js';
import type { Session } from '../session.js';
import type { CommandRun } from './command-run.js';

const NO_GROUP: EventGroup = { group: [], eventAt: () => undefined };
const SHARE_FOR_THE_GROUP = 0.2;
const MOST_NAMES = 100;

export function order(run: CommandRun): void {
  const { options, budget, sections } = run;
  const { epsilon = 0 } = options;
  sections.set('top', { fields: {}, summary: [] }).set('order', { fields: { order: null }, summary: [] });
  const session = run.analysable();
  const gate = session && run.step('the BDD', () => new GateOrder(session.logic, budget));
  if (!session || !gate) return;
  const { asWritten, events } = gate;
  const sifted = run.step('a first order', () => gate.sifted()) ?? asWritten;
  const group = options.useSymmetry ? run.step('the symmetry', () => groupOf(run, session), false) : undefined;
  const found = run.step('the best order', () => gate.best(epsilon, sifted, group ?? NO_GROUP));
  const { variables, size }: Ordering = found ?? sifted;
  const names = namesOf(
    session.tree,
    variables.map(variable => events[variable]),
  );
  const factor = found && guaranteedFactor(epsilon, variables.length);
  // Each event needs a node.
  const least = Math.max(variables.length, Math.ceil((size / (factor ?? Infinity)) * (1 - 1e-12)));
  const guarantee =
    least === size
      ? 'no order gives fewer'
      : `${factor ? `within a factor of ${formatNumber(factor * 1.0005)} of the best` : 'found by sifting, with no guarantee'}; no order gives fewer than ${formatCount(least)}`;
  sections.set('order', {
    fields: {
      order: {
        events: names,
        sizeBefore: asWritten.size,
        size,
        leastPossible: least,
        factor: factor !== undefined && Number.isFinite(factor) ? factor : null,
        expanded: found?.expanded ?? null,
      },
    },
    summary: [
      ['as written', counted(asWritten.size, 'node')],
      ['reordered', `${counted(size, 'node')}: ${guarantee}`],
      ['order', listed(names, MOST_NAMES) || 'the gate is constant'],
      ...(found ? [['searched', counted(found.expanded, 'set of events', 'sets of events')] as const] : []),
    ],
  });
}

/** The group of the cut sets is that of the function only in a monotone tree. Any other gets its swaps. */
function groupOf({ budget }: CommandRun, session: Session): EventGroup {
  const share = budget.withShareOfTheTime(SHARE_FOR_THE_GROUP);
  const solution = session.solution(share);
  if (solution.layers.every(({ isMonotone }) => isMonotone)) {
    const { group, blocks } = session.symmetry(share);
    return { group, eventAt: point => (blocks[point]?.kind === 'event' ? blocks[point].element : undefined) };
  }
  const { swaps } = pairwiseSymmetry(session.logic, session.tree.elements.length, solution, share);
  const poolOf = (events: readonly number[]): Pool => ({
    kind: 'pool',
    copies: events.map(event => Int32Array.of(event)),
    inner: [],
  });
  return { group: swaps.map(poolOf), eventAt: event => event };
}
