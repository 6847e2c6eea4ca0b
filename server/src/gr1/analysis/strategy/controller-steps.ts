// The controller, one step at a time.
import type { Bdd } from '../../../bdd/bdd.js';
import type { FlatDiagram } from '../../../bdd/flat.js';
import { FALSE, TRUE } from '../../../bdd/store.js';
import type { Game } from '../game.js';
import type { Solution } from '../solve.js';
import { controllerOf, type Controller } from './controller.js';
import { nextGoal } from './goals.js';
import type { ControllerState } from './machine.js';
import { bitValues, cubeOf, nextStateIn, stepsFrom } from './states.js';

export type ControllerPosition = Omit<ControllerState, 'successors'>;

/** A step from no position is the first. */
export class ControllerSteps {
  private readonly controller: Controller;

  constructor(
    readonly game: Game,
    solution: Solution,
  ) {
    this.controller = controllerOf(game, solution);
  }

  /** The legal ones, as next values. */
  inputsAfter(from?: ControllerPosition): Bdd {
    const { encoding, env } = this.game;
    return from ? stepsFrom(cubeOf(encoding, from.values), env.steps) : env.initial.rename(encoding.toNext);
  }

  /** The inputs among these values must be legal. */
  after(from: ControllerPosition | undefined, values: readonly number[]): ControllerPosition {
    const bits = bitValues(this.game.encoding, values, 'next');
    return this.answererAt(from)(bit => bits.get(bit)!);
  }

  /** The function takes the next bits of a legal input, and does no diagram work. */
  answererAt(from?: ControllerPosition): (isTrue: (bit: number) => boolean) => ControllerPosition {
    const { encoding, manager } = this.game;
    const { answers, goals } = this.controller;
    const inputBits = encoding.bitsOf('env', 'next');
    const outputBits = new Set(encoding.bitsOf('sys', 'next'));
    const root = answers.roots[from?.goal ?? goals.roots.length];
    const bits = new Uint8Array(manager.variableCount);
    if (from) for (const [bit, value] of bitValues(encoding, from.values, 'now')) bits[bit] = Number(value);
    return isTrue => {
      for (const bit of inputBits) bits[bit] = Number(isTrue(bit));
      for (const bit of outputBits) bits[bit] = 0;
      if (!satisfy(answers, root, bits, outputBits)) throw new Error('The controller has no answer to a legal input.');
      return {
        values: nextStateIn(encoding, bit => bits[bit] === 1),
        goal: nextGoal(from?.goal ?? 0, goals.roots.length, own => satisfy(goals, goals.roots[own], bits)),
      };
    };
  }
}

/** Follows the first path to true, and sets the free bits that are true on it. They must be false beforehand. */
function satisfy(diagram: FlatDiagram, root: number, bits: Uint8Array, free?: ReadonlySet<number>): boolean {
  const hopeless = new Set([FALSE]);
  const descend = (edge: number): boolean => {
    if (edge === TRUE) return true;
    if (hopeless.has(edge)) return false;
    const bit = diagram.variables[edge >> 1];
    const [low, high] = [diagram.lows[edge >> 1] ^ (edge & 1), diagram.highs[edge >> 1] ^ (edge & 1)];
    const isFree = free?.has(bit) === true;
    if (descend(isFree || bits[bit] === 0 ? low : high)) return true;
    if (isFree && descend(high)) {
      bits[bit] = 1;
      return true;
    }
    hopeless.add(edge);
    return false;
  };
  return descend(root);
}
