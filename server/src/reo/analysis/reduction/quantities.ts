// What a property of a reduced model can read, and how each such number is written.
import { Numbering } from '../../../core/collections.js';
import { variable, type Term } from '../values/terms.js';
import { leavesOf, partsOf, valueCount, valueNumbered, type Type } from '../values/types.js';

/** It has at least one of the two spellings. */
export interface Quantity {
  readonly name: string;
  /** An integer expression that needs no brackets. */
  readonly integer?: string;
  /** For each value from 0 up, the condition that it has that value. */
  readonly cases?: readonly string[];
}

const MOST_CASES = 256;

/** Numbers quantities, so that they can be the variables of terms. */
export class Quantities {
  readonly all: Quantity[] = [];
  private readonly numbers = new Numbering<string>();

  termFor(quantity: Quantity, magnitude: number): Term {
    const number = this.numbers.of(quantity.name);
    this.all[number] = quantity;
    return variable(number, magnitude);
  }
}

export const integerAt = (path: string): Quantity => ({ name: path, integer: path });
export const conditionAt = (path: string): Quantity => ({ name: path, integer: path, cases: [`!${path}`, path] });

/** One for each scalar of a variable. None for a scalar that has too many values to list. */
export function scalarsAt(path: string, type: Type): (Quantity | undefined)[] {
  if (type.kind === 'int') return [integerAt(path)];
  if (type.kind === 'array' || type.kind === 'struct')
    return partsOf(type).flatMap(part => scalarsAt(path + part.selector, part.type));
  const cases = casesOf(path, type);
  return [cases && { name: path, cases }];
}

/** The flow at an exported node: 0 for silence, or the datum's number plus one. */
export function flowAt(node: string, dataType: Type): Quantity | undefined {
  const data = casesOf(`#${node}`, dataType);
  const integer = dataType.kind === 'int' ? `(${node} ? #${node} + (${1 - dataType.low}) : 0)` : undefined;
  return data || integer ? { name: node, integer, cases: data && [`!${node}`, ...data] } : undefined;
}

function casesOf(path: string, type: Type): string[] | undefined {
  if (valueCount(type) > MOST_CASES) return undefined;
  return Array.from({ length: valueCount(type) }, (_, number) =>
    leavesOf(path, type, valueNumbered(type, number))
      .map(leaf => `${leaf.path} == ${leaf.text}`)
      .join(' & '),
  );
}
