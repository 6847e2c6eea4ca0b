import { getOrAdd, groupBy } from '../../../core/collections.js';
import { SILENT } from '../automaton.js';
import type { BlockMove } from '../pools/block-moves.js';
import type { CounterRule } from '../pools/counter-rules.js';
import type { Linear } from '../pools/linear.js';
import { flowGuard, joined, transitionText, type Identifiers, type Ports } from './writing.js';

const LONGEST_CHOICE_NAME = 36;

/** Writes the rules of a counter module as CARML transitions. */
export class CounterTransitions {
  private readonly choiceNames = new Map<BlockMove, string>();

  constructor(
    private readonly counters: readonly string[],
    private readonly ports: Ports,
    private readonly identifiers: Identifiers,
  ) {}

  write({ choices, guards, movers, flow, next }: CounterRule): string {
    const { counters } = this;
    const text = (linear: Linear): string =>
      linear.text(quantity => counters[quantity] ?? this.choiceName(choices[quantity - counters.length]));
    const ranges = choices.map(
      move =>
        `${this.choiceName(move)} in 0..${move.claims.length > 0 ? `min(1, ${counters[move.from]})` : counters[move.from]}`,
    );
    const conditions = guards.map(
      ({ counter, demand, isExact }) => `${counters[counter]} ${isExact ? '==' : '>='} ${text(demand)}`,
    );
    return transitionText(
      ranges.length > 0 ? `choose ${joined(ranges, ',')}:` : '',
      movers ? [...conditions, `${text(movers)} >= 1`] : conditions,
      flow ? flowGuard(flow, this.ports) : this.chosenFlow(choices.filter(move => move.claims.length > 0)),
      next.flatMap((value, counter) => (value.isJust(counter) ? [] : [`${counters[counter]} := ${text(value)}`])),
    );
  }

  private chosenFlow(claimants: readonly BlockMove[]): string[] {
    const { names, carries } = this.ports;
    const total = (moves: readonly BlockMove[]): string => moves.map(move => this.choiceName(move)).join(' + ');
    const [{ flow: broadcast }] = claimants;
    return names.flatMap((name, port) => {
      const users = claimants.filter(move => move.claims.includes(port));
      if (users.length === 0) return broadcast[port] === SILENT ? [`!${name}`] : [name, carries(port, broadcast[port])];
      const byDatum = [...groupBy(users, move => move.flow[port])].filter(([datum]) => datum >= 0);
      return [
        `${total(users)} == (${name} ? 1 : 0)`,
        ...byDatum.map(([datum, moves]) => `(${total(moves)} == 1 -> ${carries(port, datum)})`),
      ];
    });
  }

  private choiceName(move: BlockMove): string {
    return getOrAdd(this.choiceNames, move, () => {
      const name = `${this.counters[move.from]}_to_${this.counters[move.next]}`;
      return this.identifiers.fresh(name.length <= LONGEST_CHOICE_NAME ? name : `move${this.choiceNames.size}`);
    });
  }
}
