// The analyses of one element of a dynamic tree, at one mission time. The rest of the tree goes on acting on it.
import { Results, type Budget } from '../core/budget.js';
import type { Diagnostic } from '../core/diagnostic.js';
import { dynamicObstacles } from './advice/dynamic-refusals.js';
import { decompose, type Decomposition } from './analysis/dynamic/decomposition.js';
import type { Estimate, ModelSize } from './analysis/dynamic/estimate.js';
import { DynamicSolver } from './analysis/dynamic/solver.js';
import { structuralSymmetry, type StructuralSymmetry } from './analysis/symmetry/structure.js';
import type { FaultTree } from './model.js';

export class DynamicSession {
  private readonly results = new Results();

  constructor(
    readonly tree: FaultTree,
    readonly top: number,
    readonly time: number,
    private readonly useSymmetry: boolean,
  ) {}

  /** The elements that can affect the top, itself included, as the file orders them. */
  members(budget: Budget): readonly number[] {
    return this.decomposition(budget).members;
  }

  /** If there are any, there is no number. The symmetry can still be asked for. */
  obstacles(budget: Budget): Diagnostic[] {
    return dynamicObstacles(this.tree, this.decomposition(budget), this.time);
  }

  /** The points are places in `members`. */
  symmetry(budget: Budget): StructuralSymmetry {
    return this.results.once('symmetry', () => structuralSymmetry(this.tree, this.members(budget), this.top, budget));
  }

  /** When time or states run out, this and the next two give wider intervals, and throw only if they have none. */
  unreliability(budget: Budget): Estimate {
    return this.results.once('unreliability', () => this.curve([this.time], budget)[0]);
  }

  /** The times must rise. */
  curve(times: readonly number[], budget: Budget): Estimate[] {
    return this.solver(budget).unreliability(times, budget);
  }

  /** None if a further failure can end that of the top. */
  mttf(budget: Budget): Estimate | undefined {
    return this.results.once('mttf', () => this.solver(budget).mttf(budget));
  }

  /** Of what has been explored so far. */
  size(budget: Budget): ModelSize {
    return this.solver(budget).size();
  }

  private decomposition(budget: Budget): Decomposition {
    return this.results.once('decomposition', () => decompose(this.tree, this.top, this.useSymmetry, budget));
  }

  private solver(budget: Budget): DynamicSolver {
    return this.results.once('solver', () => new DynamicSolver(this.decomposition(budget), this.useSymmetry, budget));
  }
}
