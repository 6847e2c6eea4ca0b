// The environment's strategy, listed state by state.
import type { Bdd } from '../../../bdd/bdd.js';
import type { Budget } from '../../../core/budget.js';
import { getOrAdd, unique } from '../../../core/collections.js';
import type { Game } from '../game.js';
import { blockingConstraints } from './blocking.js';
import { CounterSteps, type CounterPosition } from './counter-steps.js';
import { goalNames } from './goals.js';
import { losingLayers } from './losing-layers.js';
import { machineVariable, type CounterState, type CounterStrategy, type Move } from './machine.js';
import { nextStateIn, oneOf } from './states.js';

export interface Extent {
  readonly states: number;
  /** For each move. */
  readonly answers: number;
}

const WHOLE: Extent = { states: 500, answers: 128 };
/** Narrow, so that it reaches some depth. */
const PREFIX: Extent = { states: 128, answers: 2 };

/** None if the game is realizable. One that does not fit into `whole` is cut to a prefix. */
export function counterStrategy(game: Game, budget: Budget, whole: Extent = WHOLE): CounterStrategy | undefined {
  return game.manager.within(budget, () => {
    const layers = losingLayers(game);
    return layers && listCounterStrategy(new CounterSteps(game, layers), whole);
  });
}

export function listCounterStrategy(steps: CounterSteps, whole: Extent = WHOLE): CounterStrategy {
  const prefix = { states: Math.min(whole.states, PREFIX.states), answers: Math.min(whole.answers, PREFIX.answers) };
  return new Explorer(steps, whole).run(false) ?? new Explorer(steps, prefix).run(true)!;
}

class Explorer {
  private readonly positions: CounterPosition[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly game: Game;
  private readonly shown: readonly number[];
  private readonly shownBits: number[];

  constructor(
    private readonly steps: CounterSteps,
    private readonly extent: Extent,
  ) {
    this.game = steps.game;
    this.shown = steps.shown;
    this.shownBits = this.shown.flatMap(variable => this.game.encoding.bits.next[variable]);
  }

  run(mayCut: boolean): CounterStrategy | undefined {
    const { game, positions } = this;
    const { layers } = this.steps;
    const { name, variables } = game.encoding.specification;
    const names = goalNames(game);
    const isPartial = (move?: Move): boolean => !move || move.answers.length < move.answerCount;
    const first = game.manager.scope(() => this.moveAt());
    const states: CounterState[] = [];
    let isCut = isPartial(first);
    for (const position of positions) {
      if (isCut && !mayCut) return undefined;
      const { trap } = layers[position.layer];
      const move = positions.length > this.extent.states ? undefined : game.manager.scope(() => this.moveAt(position));
      const values = this.shown.map(variable => position.values[variable]);
      states.push({ values, starves: trap ? names[trap.goal] : [], move });
      isCut ||= isPartial(move);
    }
    if (isCut && !mayCut) return undefined;
    const met = isCut ? layers : positions.map(({ layer }) => layers[layer]);
    return {
      name,
      variables: this.shown.map(variable => machineVariable(variables[variable])),
      first,
      states,
      isCut,
      mayGetStuck: isCut || [first, ...states.map(({ move }) => move!)].some(({ answerCount }) => answerCount === 0n),
      starved: unique(met.flatMap(({ trap }) => trap?.goal ?? [])).map(goal => names[goal]),
    };
  }

  private moveAt(position?: CounterPosition): Move {
    const { encoding } = this.game;
    const { inputs, answers, from } = this.steps.turnAt(position);
    const isInput = (variable: number): boolean => encoding.specification.variables[variable].owner === 'env';
    const example = oneOf(encoding, answers.isFalse ? inputs : answers);
    const isForced = (variable: number): boolean =>
      !answers.isFalse && answers.andNot(encoding.hasValue(variable, 'next', example[variable])).isFalse;
    return {
      inputs: this.shown.map(variable => (isInput(variable) ? example[variable] : null)),
      answers: this.listed(answers, position?.assumption ?? 0),
      answerCount: answers.count(this.shownBits),
      forced: this.shown.map(variable => (!isInput(variable) && isForced(variable) ? example[variable] : null)),
      blockedBy: answers.isFalse ? blockingConstraints(this.game, inputs, from) : [],
    };
  }

  private listed(answers: Bdd, assumption: number): number[] {
    const listed: number[] = [];
    let rest = answers;
    while (!rest.isFalse && listed.length < this.extent.answers) {
      const layer = this.steps.lowestLayerWith(rest);
      const own = rest.andNot(this.steps.nextLayers[layer - 1]);
      const states: number[][] = [];
      if (own.count(this.shownBits) > this.extent.answers - listed.length) states.push(oneOf(this.game.encoding, own));
      else own.forEachSolution(this.shownBits, isTrue => states.push(nextStateIn(this.game.encoding, isTrue)));
      listed.push(...states.map(values => this.numberOf(values, layer, assumption)));
      rest = rest.andNot(own);
    }
    return listed;
  }

  private numberOf(values: readonly number[], layer: number, before: number): number {
    return getOrAdd(this.numbers, `after ${before}: ${values.join()}`, () => {
      const position = this.steps.positionOf(values, layer, before);
      const add = (): number => this.positions.push(position) - 1;
      return getOrAdd(this.numbers, `towards ${position.assumption}: ${values.join()}`, add);
    });
  }
}
