import type { Bdd } from '../../../bdd/bdd.js';
import { spelling } from '../../../bdd/integers.js';
import type { Manager } from '../../../bdd/manager.js';
import { groupBy } from '../../../core/collections.js';
import type { Netlist } from '../circuit/netlist.js';
import { isBroadcast, type Attachment } from '../states/assembly.js';
import type { Factor } from './product.js';
import { areEqual } from './unit.js';

/**
 * Relates a state to those in which any instances have each made a move that needs no partner. The circuit can make
 * these moves one after the other, so the relation leads to reachable states only.
 */
export function soloSteps(manager: Manager, netlist: Netlist, factors: readonly Factor[]): Bdd {
  const portsAt = groupBy(
    factors.flatMap(({ unit }) => unit.ports),
    ({ node }) => node,
  );
  const sharing = new Map(
    [...portsAt].map(([node, ports]) => [node, new Set(ports.map(({ direction }) => direction)).size]),
  );
  const isOpen = (port: Attachment): boolean =>
    sharing.get(port.node) === 1 && (portsAt.get(port.node)!.length === 1 || !isBroadcast(netlist, port));
  const ofFactor = ({ unit: { ports, instances }, encoding, flows }: Factor): Bdd => {
    const stays = areEqual(manager, encoding.now, encoding.next);
    const hasOwnNodes = new Set(ports.map(({ node }) => node)).size === ports.length;
    if (instances.length > 1 || encoding.always || !hasOwnNodes) return stays;
    const closed = flows.filter((_, port) => !isOpen(ports[port])).flat();
    return stays.or(encoding.moves.andExists(spelling(manager, closed, 0), manager.cube(flows.flat())));
  };
  return manager.scope(() => manager.all(factors.map(factor => manager.scope(() => ofFactor(factor)))));
}
