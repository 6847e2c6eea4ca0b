import type { Budget } from '../../../core/budget.js';
import type { Declaration, Program } from '../../model.js';
import { ModelError } from '../model-error.js';
import { Sizes } from './sizes.js';

/** The user's numbers that change how many instances the circuit has. This only chooses what to ask about. */
export function sizeConstants(program: Program, main: Declaration, budget: Budget): Sizes[] {
  return [...program.declarations.values()].flatMap(constant => {
    if (constant.kind !== 'constant' || constant.isLibrary || constant.uses.length > 0) return [];
    const sizes = new Sizes(program, main, constant, budget);
    try {
      return sizes.varies(main.id) && sizes.at(4).netlist.instances.length !== sizes.at(5).netlist.instances.length
        ? [sizes]
        : [];
    } catch (error) {
      if (error instanceof ModelError) return [];
      throw error;
    }
  });
}
