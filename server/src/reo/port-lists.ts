// The rules for the lists after `new`, shared by the checks made while typing and those made while building.
import { counted } from '../core/wording.js';
import { DIRECTIONS, type Direction } from './model.js';

type ByDirection<T> = Readonly<Record<Direction, readonly T[]>>;

/** A side may be left empty if the semicolon shows that this is meant. Its ends are then joined later. */
export function portCountProblem(
  prototype: string,
  ports: ByDirection<string>,
  given: ByDirection<unknown>,
  isDivided: boolean,
): string | undefined {
  const mayBeEmpty = isDivided || given.source.length === 0;
  if (DIRECTIONS.every(side => given[side].length === ports[side].length || (mayBeEmpty && given[side].length === 0)))
    return undefined;
  const has = `${counted(ports.source.length, 'input')} and ${counted(ports.sink.length, 'output')}`;
  return `${prototype} has ${has}, but the list gives ${given.source.length} and ${given.sink.length}. Write ${prototype}${portList(ports)}, with NULL for an end to leave open.`;
}

export function portList({ source, sink }: ByDirection<string>): string {
  return `(${source.join(', ')}${sink.length > 0 ? `; ${sink.join(', ')}` : ''})`;
}

export function argumentCountProblem(
  name: string,
  parameters: readonly string[],
  given: number,
  brackets: '<>' | '()' = '<>',
): string | undefined {
  if (given === parameters.length) return undefined;
  const form = parameters.length === 0 ? '' : ` Write ${name}${brackets[0]}${parameters.join(', ')}${brackets[1]}.`;
  return `${name} takes ${counted(parameters.length, 'argument')}, not ${given}.${form}`;
}
