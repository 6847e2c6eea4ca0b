// The two strategies as one thing to play against.
import type { Bdd } from '../../bdd/bdd.js';
import { listed, namesInBrief } from '../../core/wording.js';
import type { Game } from '../analysis/game.js';
import { blockingConstraints } from '../analysis/strategy/blocking.js';
import type { ControllerPosition, ControllerSteps } from '../analysis/strategy/controller-steps.js';
import type { CounterPosition, CounterSteps } from '../analysis/strategy/counter-steps.js';
import { goalNames } from '../analysis/strategy/goals.js';
import { cubeOf, oneOf } from '../analysis/strategy/states.js';
import type { Player } from '../model.js';

/** A moment of a play. Its diagrams live as long as the scope in which it was made. */
export interface Stage {
  /** Of all variables. The start has none. */
  readonly values?: readonly number[];
  /** With the values, it decides all that the strategy does from here. */
  readonly memory: number;
  /** What the strategy is after. */
  readonly aim?: string;
  /** The next states that the user can choose from. */
  readonly options: Bdd;
  /** What a counter-strategy plays next. */
  readonly inputs?: readonly number[];
  /** Only if there is no option. */
  ending(): string;
  /** It takes one of the options. */
  after(chosen: readonly number[]): Stage;
}

export interface Opponent {
  readonly game: Game;
  readonly title: string;
  readonly user: Player;
  /** The variables that take part. */
  readonly shown: readonly number[];
  readonly start: Stage;
}

export function controllerOpponent(steps: ControllerSteps): Opponent {
  const { game } = steps;
  const { encoding } = game;
  const goals = goalNames(game);
  const stageAt = (position?: ControllerPosition): Stage => ({
    values: position?.values,
    memory: position?.goal ?? 0,
    options: steps.inputsAfter(position),
    ending: () => 'No input keeps the assumptions, so the controller has won.',
    after: chosen => stageAt(steps.after(position, chosen)),
    aim: position && isAwaited(game, position) ? `works towards ${inBrief(goals[position.goal])}` : undefined,
  });
  const shown = encoding.specification.variables.map((_, variable) => variable);
  return { game, title: 'Play against the controller', user: 'env', shown, start: stageAt() };
}

function isAwaited({ encoding, sys }: Game, { values, goal }: ControllerPosition): boolean {
  return sys.goals[goal].given(cubeOf(encoding, values)).isFalse;
}

export function counterOpponent(steps: CounterSteps): Opponent {
  const { game, layers, shown } = steps;
  const { encoding } = game;
  const goals = goalNames(game);
  const stageAt = (position?: CounterPosition): Stage => {
    const { inputs, answers, from } = steps.turnAt(position);
    const trap = position && layers[position.layer].trap;
    return {
      values: position?.values,
      memory: position?.assumption ?? 0,
      options: answers,
      inputs: oneOf(encoding, inputs),
      ending: () =>
        `You have no legal answer, because of ${inBrief(blockingConstraints(game, inputs, from)) || 'a monitor or a counter'}.`,
      after: chosen => {
        const layer = steps.lowestLayerWith(cubeOf(encoding, chosen).rename(encoding.toNext));
        return stageAt(steps.positionOf(chosen, layer, position?.assumption ?? 0));
      },
      aim: trap && `starves ${inBrief(goals[trap.goal])}`,
    };
  };
  return { game, title: 'Play against the counter-strategy', user: 'sys', shown, start: stageAt() };
}

function inBrief(names: readonly string[]): string {
  return listed(namesInBrief(names));
}
