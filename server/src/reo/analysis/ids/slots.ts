// The places of a module that may hold an id, and which of them hold the same kind.
import type { Bounds, Type } from '../values/types.js';
import type { Meeting, Mention } from './meetings.js';

/** A place that holds one integer or literal: a scalar of a variable or a datum, or the index of an array. */
export interface Slot {
  /** None for a name that `choose` or a quantifier binds, and for the result of arithmetic. */
  readonly bounds?: Bounds;
  /** As the module's text would read it, such as `owner` or `#request.sender`. */
  readonly path?: string;
  readonly role: 'value' | 'truth' | 'datum' | 'index' | 'temporary';
  /** Literals of different enumerations have different numbers. */
  readonly enumeration?: string;
  /** None for an index and for a temporary. */
  readonly type?: Type;
}

/** The slots of a value, laid out like its type. */
export interface Shape {
  readonly slot?: number;
  readonly index?: number;
  readonly element?: Shape;
  readonly fields?: ReadonlyMap<string, Shape>;
}

export interface ModuleSlots {
  readonly slots: readonly Slot[];
  /** By slot, the first of those that hold the same kind. */
  readonly leaders: readonly number[];
  readonly variables: readonly Shape[];
  /** By port, the shape of its datum. */
  readonly data: readonly Shape[];
  /** The slots of the data that the module reads. */
  readonly readData: ReadonlySet<number>;
  readonly meetings: readonly Meeting[];
  readonly mentions: readonly Mention[];
}

export function slotsIn({ slot, index, element, fields }: Shape): number[] {
  const inner = [...(element ? [element] : []), ...(fields?.values() ?? [])];
  return [slot, index].filter(own => own !== undefined).concat(inner.flatMap(slotsIn));
}

export function stemOf(portName: string): string {
  return portName.replace(/\[\d+\]$/, '');
}
