import { getOrAdd, groupBy, range, unique, type DisjointSets } from '../../core/collections.js';
import { formatCount } from '../../core/wording.js';
import { orbitSets } from '../../groups/group.js';
import { instanceName, placementName, type Placement } from '../analysis/circuit/netlist.js';
import { placementOrbits, type Groups } from '../analysis/symmetry/detect.js';
import type { Prototype } from '../analysis/values/value.js';
import { commonName, commonTypes, inBrief } from './circuit-names.js';

/** The orbits with exported nodes fixed, and with them free to change places. */
interface Orbits {
  readonly fixed: DisjointSets;
  readonly free: DisjointSets;
  readonly members: ReadonlyMap<number, readonly number[]>;
}

interface Member {
  readonly name: string;
  readonly isNamed: boolean;
  /** None for a link. */
  readonly prototype?: Prototype;
  /** Tells apart the orbits of parts that have no names. */
  readonly place: string;
}

/** Numbers the orbits as they are asked for, so that the legend holds just those that are drawn. */
export class OrbitLegend {
  readonly entries: string[] = [];
  private readonly numbers = new Map<readonly number[], number>();
  private readonly ofInstances: Orbits;
  private readonly ofPlacements: Orbits;

  constructor(private readonly symmetry: Groups) {
    const { netlist, group, groupWithInterface } = symmetry;
    const orbits = (fixed: DisjointSets, free: DisjointSets): Orbits => ({
      fixed,
      free,
      members: groupBy(range(free.size), member => free.find(member)),
    });
    const { length } = netlist.instances;
    this.ofInstances = orbits(orbitSets(group, length), orbitSets(groupWithInterface, length));
    this.ofPlacements = orbits(
      placementOrbits(symmetry),
      placementOrbits({ ...symmetry, group: groupWithInterface, structural: groupWithInterface }),
    );
  }

  ofInstance(instance: number): number | undefined {
    const { instances } = this.symmetry.netlist;
    return this.numberOf(this.ofInstances, instance, member => {
      const { prototype } = instances[member].component;
      return {
        name: instanceName(instances[member]),
        isNamed: instances[member].placement?.part.variable !== undefined,
        prototype,
        place: this.placeOf(instances[member].nodes),
      };
    });
  }

  ofCircuit({ index }: Placement): number | undefined {
    return this.numberOf(this.ofPlacements, index, member => {
      const placement = this.symmetry.netlist.placements[member];
      return {
        name: placementName(placement),
        isNamed: placement.part.variable !== undefined,
        prototype: placement.part.prototype,
        place: this.placeOf(placement.endNodes ?? []),
      };
    });
  }

  /** The sub-circuits that a symmetry maps this one onto. */
  matesOf({ index }: Placement): Placement[] {
    const { free, members } = this.ofPlacements;
    return members.get(free.find(index))!.map(member => this.symmetry.netlist.placements[member]);
  }

  private placeOf(own: readonly (number | undefined)[]): string {
    const names = own.flatMap(node => (node === undefined ? [] : (this.symmetry.netlist.nodes[node].own?.name ?? [])));
    return names.length > 0 ? `, one of them at ${inBrief(names, 2)}` : '';
  }

  private numberOf(
    { fixed, free, members }: Orbits,
    member: number,
    describe: (member: number) => Member,
  ): number | undefined {
    const orbit = members.get(free.find(member))!;
    if (orbit.length === 1) return undefined;
    return getOrAdd(this.numbers, orbit, () => {
      const described = orbit.map(describe);
      const names = described.map(({ name }) => name);
      const prototypes = described.flatMap(({ prototype }) => prototype ?? []);
      const types = inBrief(
        unique([...commonTypes(prototypes), ...(prototypes.length < orbit.length ? ['SYNC'] : [])]),
        2,
      );
      const brief = inBrief(names, 2);
      const named = described.some(({ isNamed }) => !isNamed)
        ? described[0].place
        : `: ${brief.endsWith(' more') ? commonName(names) : brief}`;
      const isBlocked = orbit.some(other => fixed.find(other) !== fixed.find(member));
      const condition = isBlocked ? ', only if exported nodes are permuted' : '';
      return this.entries.push(`${formatCount(orbit.length)} × ${types}${named}${condition}`) - 1;
    });
  }
}
