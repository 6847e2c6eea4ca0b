import type { Budget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import { findAutomorphisms } from '../../../groups/automorphisms.js';
import { factorial, observedOrder, pointsOf, type Pool } from '../../../groups/group.js';
import { behaviourOf } from '../module/behaviour.js';
import type { Symmetry } from '../symmetry/detect.js';
import { graphOf, Palette, type Roles } from '../symmetry/netlist-graph.js';

/** One instance that alone keeps some copies from being interchangeable, such as an arbiter with priorities. */
export interface Control {
  readonly instance: number;
  /** The stateful instances of each copy. */
  readonly copies: readonly (readonly number[])[];
  /** The control's ports that belong to each copy, in corresponding order. */
  readonly ports: readonly (readonly number[])[];
}

const CANDIDATES_TRIED = 3;
const FEWEST_COPIES = 3;

/** Tries the instances with the most ports, each as if it treated alike the ports of an array, or of one name but for a number. */
export function findControl(
  { netlist, group, isStateful }: Symmetry,
  roles: Roles,
  budget: Budget,
): Control | undefined {
  const { instances } = netlist;
  const portCount = (instance: number): number => instances[instance].nodes.length;
  const candidates = range(instances.length).filter(
    instance => portCount(instance) >= FEWEST_COPIES && behaviourOf(instances[instance].component, budget).isTabulated,
  );
  for (const instance of candidates.sort((a, b) => portCount(b) - portCount(a)).slice(0, CANDIDATES_TRIED)) {
    const { component, nodes } = instances[instance];
    const stems = component.ends.map(({ name, direction }) => `${direction} ${name.replace(/\[?\d+\]?$/, '')}`);
    const blind = { instance, colouring: stems.map(stem => stems.indexOf(stem)) };
    const { withFixedInterface } = graphOf(
      netlist,
      budget,
      new Palette(),
      other => (other === instance ? 'control' : roles(other)),
      blind,
    );
    const pools = findAutomorphisms(withFixedInterface, budget, isStateful).group.filter(
      (factor): factor is Pool => factor.kind === 'pool' && factor.copies.length >= FEWEST_COPIES,
    );
    for (const { copies } of pools) {
      const ports = copies.map(copy =>
        [...copy].flatMap(vertex =>
          range(nodes.length)
            .filter(port => instances.length + nodes[port] === vertex)
            .sort((a, b) => blind.colouring[a] - blind.colouring[b]),
        ),
      );
      const stateful = copies.map(copy => [...copy].filter(isStateful));
      const moved = new Set(stateful.flat());
      const known = observedOrder(
        group.filter(factor => pointsOf(factor).some(point => moved.has(point))),
        isStateful,
      );
      if (ports[0].length > 0 && moved.size > 0 && known < factorial(copies.length))
        return { instance, copies: stateful, ports };
    }
  }
  return undefined;
}
