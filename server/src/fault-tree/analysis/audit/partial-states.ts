// Whether the top can still fail once some events are decided. Each way of asking takes polynomial time in its input.
import type { Budget } from '../../../core/budget.js';
import { failedLiterals, type Literal, type Logic } from '../circuit.js';
import type { Unit } from '../module-diagrams.js';
import type { Layer, Layers } from '../solution.js';
import type { Parity } from './gate-bases.js';

/** At first, every event is open. */
export interface PartialState {
  /** Without a value, the event is open again. */
  set(event: number, isFailed?: boolean): void;
  canFail(): boolean;
}

/** On monotone gates, an open event may as well have failed. Only the gates that change are visited. */
export function stateOnGates({ circuit, root }: Logic, budget: Budget): PartialState {
  const { nodes } = circuit;
  const uses = circuit.usesBelow([root]);
  const nodeOf = new Map<number, number>();
  const readers = nodes.map((): Literal[] => []);
  nodes.forEach(({ kind, inputs, value }, node) => {
    if (uses[node] === 0) return;
    if (kind === 'event') nodeOf.set(value, node);
    for (const input of inputs) readers[input >> 1].push((node << 1) | (input & 1));
  });
  const holds = failedLiterals(circuit, new Set(nodeOf.keys()));
  const values = Uint8Array.from(nodes, (_, node) => Number(holds(node << 1)));
  const counts = Int32Array.from(nodes, ({ inputs }) => inputs.filter(holds).length);
  const thresholds = Int32Array.from(nodes, ({ kind, inputs, value }) => (kind === 'vote' ? value : inputs.length));
  return {
    set(event: number, isFailed: boolean = true): void {
      const start = nodeOf.get(event);
      if (start === undefined || values[start] === Number(isFailed)) return;
      values[start] ^= 1;
      // All changes pull the same way, so none is undone while it waits.
      const changed = [start];
      for (const node of changed) {
        budget.tick(readers[node].length);
        for (const reader of readers[node]) {
          const gate = reader >> 1;
          counts[gate] += values[node] === (reader & 1) ? -1 : 1;
          if (values[gate] === Number(counts[gate] >= thresholds[gate])) continue;
          values[gate] ^= 1;
          changed.push(gate);
        }
      }
    },
    canFail: () => values[root >> 1] !== (root & 1),
  };
}

/** While one of its events is open, a parity can go either way. */
export function stateOnParity({ events, isNegated }: Parity): PartialState {
  const [open, failed] = [new Set(events), new Set<number>()];
  return {
    set(event: number, isFailed?: boolean): void {
      if (!events.has(event)) return;
      open[isFailed === undefined ? 'add' : 'delete'](event);
      failed[isFailed ? 'add' : 'delete'](event);
    },
    canFail: () => open.size > 0 || (failed.size % 2 === 1) !== isNegated,
  };
}

const MAY_WORK = 1;
const MAY_FAIL = 2;
const OPEN = MAY_WORK | MAY_FAIL;

/** Modules share no event, so all that the layer above needs of one is which values it can still take. */
export function stateOnDiagrams({ layers }: Layers, budget: Budget): PartialState {
  const choices = new Map<Unit, number>();
  const readerOf = new Map(layers.flatMap(layer => layer.parts.map(part => [part, layer] as const)));
  const seenAt = new Float64Array(2 * layers.reduce((most, own) => Math.max(most, own.diagram.variables.length), 0));
  let search = 0;
  const reachesTrue = ({ parts, diagram: { variables, lows, highs } }: Layer, start: number): boolean => {
    const pending = [start];
    search++;
    for (let edge = pending.pop(); edge !== undefined; edge = pending.pop()) {
      if (edge === 1) return true;
      if (edge === 0 || seenAt[edge] === search) continue;
      seenAt[edge] = search;
      budget.tick();
      const choice = choices.get(parts[variables[edge >> 1]]) ?? OPEN;
      if (choice & MAY_WORK) pending.push(lows[edge >> 1] ^ (edge & 1));
      if (choice & MAY_FAIL) pending.push(highs[edge >> 1] ^ (edge & 1));
    }
    return false;
  };
  const choiceOf = (layer: Layer): number => {
    const [root] = layer.diagram.roots;
    return (reachesTrue(layer, root) ? MAY_FAIL : 0) | (reachesTrue(layer, root ^ 1) ? MAY_WORK : 0);
  };
  const top = layers.at(-1)!;
  choices.set(top.unit, choiceOf(top));
  return {
    set(event: number, isFailed?: boolean): void {
      let [unit, choice] = [event, isFailed === undefined ? OPEN : isFailed ? MAY_FAIL : MAY_WORK];
      while (choice !== (choices.get(unit) ?? OPEN)) {
        choices.set(unit, choice);
        const reader = readerOf.get(unit);
        if (reader) [unit, choice] = [reader.unit, choiceOf(reader)];
      }
    },
    canFail: () => (choices.get(top.unit)! & MAY_FAIL) !== 0,
  };
}
