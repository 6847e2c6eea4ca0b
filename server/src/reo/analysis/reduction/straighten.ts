import type { Budget } from '../../../core/budget.js';
import { compareValues, groupBy, range, unique } from '../../../core/collections.js';
import { orbitSets, pointsOf } from '../../../groups/group.js';
import { SILENT } from '../automaton.js';
import type { Instance, Netlist, NetNode } from '../circuit/netlist.js';
import { statelessComponent } from '../module/component.js';
import { detectSymmetry, type Symmetry } from '../symmetry/detect.js';
import { Glue, type Terminal } from '../symmetry/glue.js';
import { areEqual } from '../symbolic/unit.js';

/** Terminals that can share one node, and that node's kind. */
interface Bundle {
  readonly terminals: readonly Terminal[];
  readonly kind: NetNode['kind'];
}

/**
 * The same circuit with lopsided glue replaced by one small module, on whose nodes the copies hang side by side.
 * None unless that makes the whole group structural, as counters need it to be.
 */
export function straightened(symmetry: Symmetry, budget: Budget): Symmetry | undefined {
  const { netlist, isStateful, behavioural, group } = symmetry;
  const glue = new Glue(netlist, isStateful, budget);
  const orbits = orbitSets(group, netlist.instances.length);
  const moved = new Set([...behavioural].flatMap(pointsOf));
  const clusters = unique(
    glue.terminals.filter(({ instance }) => moved.has(instance ?? -1)).map(({ cluster }) => cluster),
  ).filter(cluster => glue.instancesOf.has(cluster));
  const nodes = [...netlist.nodes];
  const ends = [...netlist.ends];
  const instances = netlist.instances.map(instance => ({ ...instance, nodes: [...instance.nodes] }));

  const added = clusters.map((cluster): Instance => {
    glue.relationOf(cluster);
    const roles = groupBy(
      glue.terminalsOf.get(cluster)!,
      ({ instance, port }) => `${instance === undefined ? 'exported' : orbits.find(instance)} ${port}`,
    );
    // The module's inputs are what the terminals write.
    const bundles = [...roles]
      .sort(([a], [b]) => compareValues(a, b))
      .flatMap(([, alike]) => bundlesOf(alike, glue))
      .sort((a, b) => compareValues(a.terminals[0].direction, b.terminals[0].direction));
    const own = bundles.map(({ terminals, kind }) => {
      const node = nodes.push({ kind, name: () => glue.nameOf(terminals[0]).replace(/\[\d+\]/g, '') }) - 1;
      for (const { instance, port } of terminals) {
        if (instance === undefined) ends[port] = { ...ends[port], node };
        else instances[instance].nodes[port] = node;
      }
      return node;
    });
    const ports = bundles.map(({ terminals: [{ direction }] }, at) => ({
      name: nodes[own[at]].name(),
      direction: direction === 'sink' ? ('source' as const) : ('sink' as const),
    }));
    return { component: statelessComponent(ports, flowsOf(bundles, cluster, glue), netlist.dataCount), nodes: own };
  });
  const replaced = new Set(clusters.flatMap(cluster => glue.instancesOf.get(cluster)!));
  const straight: Netlist = {
    ...netlist,
    nodes,
    ends,
    instances: [...instances.filter((_, instance) => !replaced.has(instance)), ...added],
  };
  const found = detectSymmetry(straight, budget);
  return found.order === symmetry.order ? found : undefined;
}

/** One bundle if the glue cannot tell the terminals apart, and uses them one at a time or all together. */
function bundlesOf(terminals: readonly Terminal[], glue: Glue): Bundle[] {
  const { manager } = glue;
  const [first, second] = terminals;
  const apart = terminals.map((terminal): Bundle => ({ terminals: [terminal], kind: 'replicate' }));
  const areAlike =
    second &&
    terminals.slice(1).every(
      (terminal, at) =>
        !glue.differenceUnder(
          new Map([
            [terminal, terminals[at]],
            [terminals[at], terminal],
          ]),
        ),
    );
  if (!areAlike) return apart;
  return manager.scope(() => {
    const relation = glue.relationOf(first.cluster);
    if (relation.andNot(glue.silenceAt([first])).andNot(glue.silenceAt([second])).isFalse)
      return [{ terminals, kind: 'route' }];
    const isBroadcast =
      first.direction === 'source' &&
      relation.andNot(areEqual(manager, glue.codeOf(first), glue.codeOf(second))).isFalse;
    return isBroadcast ? [{ terminals, kind: 'replicate' }] : apart;
  });
}

/** The flows of the cluster, with the first terminal of each bundle standing for all. */
function flowsOf(bundles: readonly Bundle[], cluster: number, glue: Glue): number[][] {
  const { manager } = glue;
  const firsts = bundles.map(({ terminals }) => terminals[0]);
  const others = (kind: Bundle['kind']): Terminal[] =>
    bundles.filter(bundle => bundle.kind === kind).flatMap(({ terminals }) => terminals.slice(1));
  const flows: number[][] = [];
  glue
    .relationOf(cluster)
    .given(glue.silenceAt(others('route')))
    .exists(manager.cube(others('replicate').flatMap(terminal => glue.codeOf(terminal))))
    .forEachSolution(
      firsts.flatMap(terminal => glue.codeOf(terminal)),
      values => {
        const flow = glue.flowIn(firsts, values);
        flows.push(range(firsts.length).map(at => flow.get(firsts[at]) ?? SILENT));
      },
    );
  return flows;
}
