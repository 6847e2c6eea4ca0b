import { attempt, Budget } from '../../../core/budget.js';
import { getOrAdd, groupBy, range } from '../../../core/collections.js';
import { SILENT } from '../automaton.js';
import { forEachSetOfClaimants, jointFlow, type BlockMove } from '../states/pool-rules.js';
import type { BlockTable } from './counter-form.js';
import { fitsOnLine, joined, Linear, type Identifiers } from './writing.js';

export interface Vocabulary {
  readonly counters: readonly string[];
  readonly ports: readonly string[];
  readonly identifiers: Identifiers;
  /** The condition that a port carries the datum with this number. */
  carries(port: number, datum: number): string;
}

/** How many copies take a move. */
interface Share {
  readonly move: BlockMove;
  readonly amount: Linear;
}

/** Past this many transitions, one with a choice for each move reads better than one for each set of moves. */
const MOST_SEPARATE_TRANSITIONS = 48;
const LONGEST_CHOICE_NAME = 36;

/** Writes the transitions of a counter module. Their number and length do not depend on the number of copies. */
export class CounterTransitions {
  private readonly choiceNames = new Map<BlockMove, string>();

  constructor(
    private readonly table: BlockTable,
    private readonly words: Vocabulary,
  ) {}

  write(): string[] {
    return [...groupBy(this.table.moves, move => move.broadcast)].flatMap(([broadcast, moves]) => {
      const claimants = moves.filter(move => move.claims.length > 0);
      const others = moves.filter(move => move.claims.length === 0);
      const sets = setsOf(claimants);
      const transitions = sets
        ? sets.map(set => this.forSet(set, others, broadcast !== ''))
        : [this.forAllSets(claimants, others, broadcast !== '')];
      return transitions.filter(transition => transition !== undefined);
    });
  }

  private forSet(set: readonly BlockMove[], others: readonly BlockMove[], mustAllMove: boolean): string | undefined {
    if (set.length === 0 && others.length === 0) return undefined;
    const flow = jointFlow(set.length > 0 ? set : [others[0]]);
    const firing = this.words.ports.filter((_, port) => flow[port] !== SILENT);
    const flowGuard = [firing.length > 0 ? `{${firing.join(', ')}}` : 'epsilon', ...this.data(flow)];
    const shares = set.map(move => ({ move, amount: Linear.of('') }));
    return this.transition([], shares, others, mustAllMove, set.length === 0, flowGuard);
  }

  private forAllSets(claimants: readonly BlockMove[], others: readonly BlockMove[], mustAllMove: boolean): string {
    const { words, table } = this;
    const choices = claimants.map(move => `${this.choiceName(move)} in 0..min(1, ${words.counters[move.from]})`);
    const total = (moves: readonly BlockMove[]): string => moves.map(move => this.choiceName(move)).join(' + ');
    const [{ flow: common }] = claimants;
    const flowGuard = words.ports.flatMap((name, port) => {
      const users = claimants.filter(move => move.claims.includes(port));
      if (table.isBroadcast[port] && common[port] !== SILENT) return [name, words.carries(port, common[port])];
      if (users.length === 0) return [`!${name}`];
      const byDatum = [...groupBy(users, move => move.flow[port])].filter(([datum]) => datum >= 0);
      return [
        `${total(users)} == (${name} ? 1 : 0)`,
        ...byDatum.map(([datum, moves]) => `(${total(moves)} == 1 -> ${words.carries(port, datum)})`),
      ];
    });
    const shares = claimants.map(move => ({ move, amount: Linear.of(this.choiceName(move)) }));
    return this.transition(choices, shares, others, mustAllMove, true, flowGuard);
  }

  private transition(
    choices: string[],
    claimed: readonly Share[],
    others: readonly BlockMove[],
    mustAllMove: boolean,
    mayBeEmpty: boolean,
    flowGuard: readonly string[],
  ): string {
    const { counters } = this.words;
    const shares = [...claimed];
    const guards: string[] = [];
    const claimedFrom = groupBy(claimed, share => share.move.from);
    // Beside a copy that does move, a silent move that changes nothing is the same as none.
    const othersFrom = groupBy(
      others.filter(move => mustAllMove || mayBeEmpty || move.next !== move.from),
      move => move.from,
    );
    counters.forEach((counter, state) => {
      const demand = (claimedFrom.get(state) ?? []).reduce((total, share) => total.add(share.amount), new Linear());
      const chosen = othersFrom.get(state) ?? [];
      const last = mustAllMove ? chosen.at(-1) : undefined;
      for (const move of last ? chosen.slice(0, -1) : chosen) {
        choices.push(`${this.choiceName(move)} in 0..${counter}`);
        shares.push({ move, amount: Linear.of(this.choiceName(move)) });
        demand.addTerm(this.choiceName(move), 1);
      }
      if (last) shares.push({ move: last, amount: Linear.of(counter).add(demand, -1) });
      if (mustAllMove && !last) guards.push(`${counter} == ${demand.toString()}`);
      else if (/^[1-9]| /.test(demand.toString())) guards.push(`${counter} >= ${demand.toString()}`);
    });
    if (mayBeEmpty && !mustAllMove)
      guards.push(`${shares.reduce((total, share) => total.add(share.amount), new Linear()).toString()} >= 1`);

    const values = counters.map(counter => Linear.of(counter));
    for (const { move, amount } of shares) {
      values[move.from].add(amount, -1);
      values[move.next].add(amount);
    }
    const updates = range(counters.length).flatMap(state =>
      values[state].toString() === counters[state] ? [] : [`${counters[state]} := ${values[state].toString()}`],
    );
    const parts = [
      choices.length > 0 ? `choose ${joined(choices, ',')}:` : '',
      joined(guards, ' &'),
      `-[${joined(flowGuard, ' &')}]->`,
      joined(updates, ' &'),
    ].filter(part => part !== '');
    return `  ${fitsOnLine(`  ${parts.join(' ')};`) ? parts.join(' ') : parts.join('\n    ')};`;
  }

  private data(flow: readonly number[]): string[] {
    return flow.flatMap((datum, port) => (datum >= 0 ? [this.words.carries(port, datum)] : []));
  }

  private choiceName(move: BlockMove): string {
    return getOrAdd(this.choiceNames, move, () => {
      const { counters, identifiers } = this.words;
      const name = `${counters[move.from]}_to_${counters[move.next]}`;
      return identifiers.fresh(name.length <= LONGEST_CHOICE_NAME ? name : `move${this.choiceNames.size}`);
    });
  }
}

/** Each set of moves that can share a step, if they are few. Small sets come first. */
function setsOf(claimants: readonly BlockMove[]): BlockMove[][] | undefined {
  const sets: BlockMove[][] = [];
  const allowance = new Budget().withWork(Math.max(MOST_SEPARATE_TRANSITIONS, claimants.length + 1));
  const outcome = attempt(() =>
    forEachSetOfClaimants(
      claimants,
      () => true,
      set => {
        allowance.tick();
        sets.push([...set]);
      },
    ),
  );
  return outcome.kind === 'result' ? sets.sort((a, b) => a.length - b.length) : undefined;
}
