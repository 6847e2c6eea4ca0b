import type { Bdd } from '../../../bdd/bdd.js';
import { spelling, widthFor } from '../../../bdd/integers.js';
import { Renaming, type Manager } from '../../../bdd/manager.js';
import { getOrAdd } from '../../../core/collections.js';
import type { Netlist } from '../circuit/netlist.js';
import { isBroadcast, type Attachment } from '../states/assembly.js';
import { areEqual, type Encoding, type FlowCode, type Unit } from './unit.js';
import { orderUnits } from './unit-order.js';

export interface Factor<U extends Unit = Unit> {
  readonly unit: U;
  readonly encoding: ReturnType<U['encode']> & Encoding;
  /** It moves or stays, and passes on what its nodes still need from the factors below. */
  readonly relation: Bdd;
  /** By port, as its encoding reads them. */
  readonly flows: readonly FlowCode[];
  /** The variables that no factor above reads. */
  readonly hidden: readonly number[];
}

export interface Product {
  readonly factors: readonly Factor[];
  /** Over both states and the visible nodes. At least one unit moves. */
  readonly steps: Bdd;
  /** By node, the given codes and those of the watched nodes. */
  readonly flows: ReadonlyMap<number, FlowCode>;
  /** By watched instance, the variable that says whether it moves. */
  readonly moveBits: ReadonlyMap<number, number>;
}

/** What a product shows of a step besides the given nodes. Each must be at a unit that is a single instance. */
export interface Watched {
  readonly nodes: ReadonlySet<number>;
  readonly instances: ReadonlySet<number>;
}

/**
 * A node's variables lie at the first of its units. An instance that is first at more nodes than this leaves that to
 * the next unit, since with all its ports above the units that they lead to, each port would double the product.
 */
const MOST_BRANCHES = 6;

export const NOTHING_WATCHED: Watched = { nodes: new Set(), instances: new Set() };

/**
 * Joins units at their nodes, and hides all nodes but the given ones. Where one of many ends must take part, the ends
 * form a chain, each either taking the flow or passing it on. So every variable is read by neighbours only, and can be
 * hidden as soon as the product has passed it.
 */
export function productOf(
  manager: Manager,
  netlist: Netlist,
  units: readonly Unit[],
  visible: ReadonlyMap<number, FlowCode>,
  watched: Watched = NOTHING_WATCHED,
): Product {
  const sideOf = ({ node, direction }: Attachment): string => `${node} ${direction}`;
  const endsLeft = new Map<string, number>();
  for (const port of units.flatMap(unit => unit.ports))
    endsLeft.set(sideOf(port), (endsLeft.get(sideOf(port)) ?? 0) + 1);
  const nodeCodes = new Map(visible);
  const shown = new Map(visible);
  const moveBits = new Map<number, number>();
  const codeWidth = widthFor(netlist.dataCount + 1);
  const passedOn = new Map<string, FlowCode>();
  let mustMove = manager.true;

  /** By node: the stand-in that a hub has for its code, and the variables that the hub hides. */
  const awaited = new Map<number, { standIn: FlowCode; hidden: number[] }>();

  const drafts = orderUnits(units).map((unit, at): Factor => {
    const hidden: number[] = [];
    const fresh = (width: number = codeWidth): number[] => {
      const variables = manager.addVariables(width);
      hidden.push(...variables);
      return variables;
    };
    // A watched node gets its variables here too, so that they lie next to the first unit that reads them.
    const codeFor = (node: number): FlowCode => {
      const code = manager.addVariables(codeWidth);
      if (watched.nodes.has(node)) shown.set(node, code);
      else (awaited.get(node)?.hidden ?? hidden).push(...code);
      return code;
    };
    const branches = unit.ports.filter(
      port =>
        !nodeCodes.has(port.node) &&
        !awaited.has(port.node) &&
        endsLeft.get(sideOf(port)) === 1 &&
        endsLeft.has(sideOf({ ...port, direction: port.direction === 'sink' ? 'source' : 'sink' })) &&
        unit.ports.every(other => other === port || other.node !== port.node),
    );
    const isHub = unit.instances.length === 1 && branches.length > MOST_BRANCHES;
    const links: [FlowCode, FlowCode, FlowCode][] = [];
    const flows = unit.ports.map(port => {
      if (isHub && branches.includes(port)) {
        awaited.set(port.node, { standIn: manager.addVariables(codeWidth), hidden });
        return awaited.get(port.node)!.standIn;
      }
      const offered = passedOn.get(sideOf(port)) ?? getOrAdd(nodeCodes, port.node, () => codeFor(port.node));
      const left = endsLeft.get(sideOf(port))! - 1;
      endsLeft.set(sideOf(port), left);
      if (left === 0 || isBroadcast(netlist, port)) return offered;
      const [own, rest] = [fresh(), fresh()];
      links.push([offered, own, rest]);
      passedOn.set(sideOf(port), rest);
      return own;
    });
    const isWatched = unit.instances.length === 1 && watched.instances.has(unit.instances[0]);
    const [moveBit] = isWatched ? manager.addVariables(1) : [];
    if (isWatched) moveBits.set(unit.instances[0], moveBit);
    const encoding = unit.encode(manager, flows);
    const isDue = mustMove;
    mustMove = at === units.length - 1 ? manager.false : manager.variable(fresh(1)[0]);
    const relation = manager.scope(() => {
      const isSilent = (code: FlowCode): Bdd => spelling(manager, code, 0);
      const stays = manager.all([
        ...flows.map(isSilent),
        areEqual(manager, encoding.now, encoding.next),
        isDue.implies(mustMove),
      ]);
      const chains = links.map(([offered, own, rest]) =>
        isSilent(own)
          .and(areEqual(manager, offered, rest))
          .or(isSilent(rest).and(areEqual(manager, offered, own))),
      );
      const acts = isWatched ? manager.variable(moveBit).ite(encoding.moves, stays) : encoding.moves.or(stays);
      return manager.all([acts, encoding.always ?? manager.true, ...chains]);
    });
    return { unit, encoding, relation, flows, hidden };
  });

  const toCodes = new Renaming(
    [...awaited.values()].flatMap(({ standIn }) => standIn),
    [...awaited.keys()].flatMap(node => nodeCodes.get(node)!),
  );
  const hubs = new Set<readonly number[]>([...awaited.values()].map(({ hidden }) => hidden));
  const factors = drafts.map(draft =>
    hubs.has(draft.hidden) ? { ...draft, relation: draft.relation.rename(toCodes) } : draft,
  );
  const used = new Set(units.flatMap(unit => unit.ports.map(({ node }) => node)));
  const unusedAreSilent = manager.all(
    [...visible].filter(([node]) => !used.has(node)).map(([, code]) => spelling(manager, code, 0)),
  );
  const { below } = manager.iterate({ count: factors.length, below: manager.true }, ({ count, below }) =>
    count === 0
      ? undefined
      : {
          count: count - 1,
          below: below.andExists(factors[count - 1].relation, manager.cube(factors[count - 1].hidden)),
        },
  );
  return { factors, steps: units.length === 0 ? manager.false : below.and(unusedAreSilent), flows: shown, moveBits };
}
