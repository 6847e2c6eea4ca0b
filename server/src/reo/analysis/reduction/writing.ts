// Small helpers for writing CARML that a person can read.
import type { Direction } from '../../model.js';
import { SILENT } from '../automaton.js';
import type { Netlist } from '../circuit/netlist.js';
import { leavesOf, valueNumbered, type Type } from '../values/types.js';

const LINE_WIDTH = 118;
const TAKEN =
  'MODULE CIRCUIT for if else new epsilon IF true false min max first member Data Bool int NODE ROUTE_NODE NULL join source sink sources sinks main';

/** Hands out identifiers, none twice. */
export class Identifiers {
  private readonly taken: Set<string>;
  private readonly suffixes = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set([...TAKEN.split(' '), ...taken]);
  }

  fresh(wish: string): string {
    const base = wish
      .replace(/\[(\d+)\]/g, '$1')
      .replace(/-/g, 'minus')
      .replace(/[^\p{L}\d_]+/gu, '_')
      .replace(/_$/, '')
      .replace(/^(?=\d|$)/, 'n');
    let name = base;
    while (this.taken.has(name)) {
      this.suffixes.set(base, (this.suffixes.get(base) ?? 1) + 1);
      name = `${base}_${this.suffixes.get(base)}`;
    }
    this.taken.add(name);
    return name;
  }
}

/** Joins items on one line if they fit, and otherwise gives each a line of its own. */
export function joined(items: readonly string[], separator: string, room: number = LINE_WIDTH - 10): string {
  const line = items.join(`${separator} `);
  return line.length <= room ? line : items.join(`${separator}\n    `);
}

/** How a reduced model names an exported node. The ports of a module that was the main circuit have other names. */
export function exportedName({ ends }: Netlist, end: number): string {
  const { direction } = ends[end];
  return `${direction}[${end - ends.findIndex(other => other.direction === direction)}]`;
}

export interface Ports {
  readonly names: readonly string[];
  /** The condition that a port carries the datum with this number. */
  readonly carries: (port: number, datum: number) => string;
}

export function portsNamed(names: readonly string[], dataType: Type): Ports {
  const carries = (port: number, datum: number): string =>
    leavesOf(`#${names[port]}`, dataType, valueNumbered(dataType, datum))
      .map(({ path, text }) => `${path} == ${text}`)
      .join(' & ');
  return { names, carries };
}

export function portLines(ports: readonly { direction: Direction }[], names: readonly string[]): string[] {
  return ports.map(({ direction }, port) => `  ${direction === 'source' ? 'in' : 'out'}: ${names[port]};`);
}

export function flowGuard(flow: readonly number[], { names, carries }: Ports): string[] {
  const firing = names.filter((_, port) => flow[port] !== SILENT);
  return [
    firing.length > 0 ? `{${firing.join(', ')}}` : 'epsilon',
    ...flow.flatMap((datum, port) => (datum >= 0 ? [carries(port, datum)] : [])),
  ];
}

export function transitionText(
  choices: string,
  guards: readonly string[],
  flow: readonly string[],
  updates: readonly string[],
): string {
  const parts = [choices, joined(guards, ' &'), `-[${joined(flow, ' &')}]->`, joined(updates, ' &')].filter(
    part => part !== '',
  );
  const line = `  ${parts.join(' ')};`;
  return line.length <= LINE_WIDTH && !line.includes('\n') ? line : `  ${parts.join('\n    ')};`;
}

export function moduleText(heading: string, sections: readonly (readonly string[])[]): string {
  return `MODULE ${heading} {\n${sections
    .filter(lines => lines.length > 0)
    .map(lines => lines.join('\n'))
    .join('\n\n')}\n}`;
}
