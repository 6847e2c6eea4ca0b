// The environment's strategy, one step at a time. Its memory is the goal of its own that it works towards.
import type { Bdd } from '../../../bdd/bdd.js';
import type { Game } from '../game.js';
import { nextGoal } from './goals.js';
import type { Layer } from './losing-layers.js';
import { cubeOf, stepsFrom } from './states.js';

export interface CounterPosition {
  /** Of all variables. Those that no clause reads have their lowest. */
  readonly values: readonly number[];
  readonly layer: number;
  readonly assumption: number;
}

export interface Turn {
  /** A cube of the next state. */
  readonly inputs: Bdd;
  /** The legal next states with those inputs, on the variables that are shown. */
  readonly answers: Bdd;
  /** The present state as a cube. */
  readonly from?: Bdd;
}

/** A step from no position is the first. Its diagrams live as long as the present scope. */
export class CounterSteps {
  /** The variables that some clause reads. */
  readonly shown: readonly number[];
  /** The layers' states, as next ones. Even a variable that no clause reads has a range there, so it gets its value. */
  readonly nextLayers: readonly Bdd[];
  private readonly inputBits: number[];
  private readonly outputs: Bdd;
  private readonly unread: Bdd;

  constructor(
    readonly game: Game,
    readonly layers: readonly Layer[],
  ) {
    const { encoding, manager } = game;
    const read = new Set(game.clauses.flatMap(({ formula }) => encoding.specification.formulas.variablesOf(formula)));
    this.shown = [...read].sort((a, b) => a - b);
    this.inputBits = encoding.bitsOf('env', 'next');
    this.outputs = manager.cube(encoding.bitsOf('sys', 'next'));
    const unreadBits = encoding.bits.next.filter((_, variable) => !read.has(variable)).flat();
    this.unread = manager.cube(
      unreadBits,
      unreadBits.map(() => false),
    );
    this.nextLayers = layers.map(({ states }) => states.rename(encoding.toNext).given(this.unread));
  }

  turnAt(position?: CounterPosition): Turn {
    const { encoding, env, sys } = this.game;
    const { toNext } = encoding;
    if (!position) {
      const winning = this.game.unansweredStarts(this.layers.at(-1)!.states.not()).rename(toNext);
      return this.turnOf(winning.given(this.unread).pick(this.inputBits), sys.initial.rename(toNext));
    }
    const cube = cubeOf(encoding, position.values);
    const steps = stepsFrom(cube, sys.steps);
    const escapes = steps.andExists(this.targetAt(position, cube).rename(toNext).not(), this.outputs);
    const winning = stepsFrom(cube, env.steps).andNot(escapes).given(this.unread);
    // Inputs that stay as they are make a shorter story.
    const same = cube.rename(toNext).exists(this.outputs);
    return this.turnOf(winning.given(same).isTrue ? same : winning.pick(this.inputBits), steps, cube);
  }

  /** `before` is the assumption of the position that was left. */
  positionOf(values: readonly number[], layer: number, before: number): CounterPosition {
    const { encoding, env } = this.game;
    const cube = cubeOf(encoding, values);
    const holds = (goal: number): boolean => env.goals[goal].given(cube).isTrue;
    return { values, layer, assumption: this.layers[layer].trap ? nextGoal(before, env.goals.length, holds) : 0 };
  }

  /** Of next states. */
  lowestLayerWith(states: Bdd): number {
    let [tooLow, enough] = [0, this.layers.length - 1];
    while (enough - tooLow > 1) {
      const middle = (tooLow + enough) >> 1;
      if (states.andNot(this.nextLayers[middle]).isFalse) enough = middle;
      else tooLow = middle;
    }
    if (!states.andNot(this.nextLayers[enough]).isFalse) throw new Error('An answer escapes the counter-strategy.');
    return enough;
  }

  private turnOf(inputs: Bdd, steps: Bdd, from?: Bdd): Turn {
    return { inputs, answers: steps.given(this.unread).and(inputs.given(this.unread)), from };
  }

  private targetAt({ layer, assumption }: CounterPosition, cube: Bdd): Bdd {
    const { states, trap } = this.layers[layer];
    if (!trap) return this.layers[layer - 1].states;
    const rings = trap.rings[assumption];
    return rings[rings.findIndex(ring => ring.given(cube).isTrue) - 1] ?? states;
  }
}
