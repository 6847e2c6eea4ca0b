import type { Bdd } from '../../../bdd/bdd.js';
import { spelling, widthFor } from '../../../bdd/integers.js';
import type { Manager } from '../../../bdd/manager.js';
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
  /** The variables that no factor above reads. */
  readonly hidden: readonly number[];
}

export interface Product {
  readonly factors: readonly Factor[];
  /** Over both states and the visible nodes. At least one unit moves. */
  readonly steps: Bdd;
}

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
): Product {
  const sideOf = ({ node, direction }: Attachment): string => `${node} ${direction}`;
  const endsLeft = new Map<string, number>();
  for (const port of units.flatMap(unit => unit.ports))
    endsLeft.set(sideOf(port), (endsLeft.get(sideOf(port)) ?? 0) + 1);
  const nodeCodes = new Map(visible);
  const passedOn = new Map<string, FlowCode>();
  let mustMove = manager.true;

  const factors = orderUnits(units).map((unit, at): Factor => {
    const hidden: number[] = [];
    const fresh = (width: number = widthFor(netlist.dataCount + 1)): number[] => {
      const variables = manager.addVariables(width);
      hidden.push(...variables);
      return variables;
    };
    const links: [FlowCode, FlowCode, FlowCode][] = [];
    const flows = unit.ports.map(port => {
      const offered = passedOn.get(sideOf(port)) ?? getOrAdd(nodeCodes, port.node, fresh);
      const left = endsLeft.get(sideOf(port))! - 1;
      endsLeft.set(sideOf(port), left);
      if (left === 0 || isBroadcast(netlist, port)) return offered;
      const [own, rest] = [fresh(), fresh()];
      links.push([offered, own, rest]);
      passedOn.set(sideOf(port), rest);
      return own;
    });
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
      return manager.all([encoding.moves.or(stays), encoding.always ?? manager.true, ...chains]);
    });
    return { unit, encoding, relation, hidden };
  });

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
  return { factors, steps: units.length === 0 ? manager.false : below.and(unusedAreSilent) };
}
