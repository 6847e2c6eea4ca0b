// Whose ids the values of a kind are, read off from how the proved group moves both.
import { getOrAdd, groupBy, range, unique } from '../../../core/collections.js';
import { fewGeneratorsOf, imagesOf, orbitSets, type IsObserved } from '../../../groups/group.js';
import { valuePointsOf, type Kind } from './coding.js';
import type { IdGroup } from './search.js';

export interface Owners {
  /** The values that the group renames. */
  readonly ids: ReadonlySet<number>;
  /** Whole orbits of instances. Kinds with the same owners share the list. */
  readonly instances: readonly number[];
}

const MOST_CANDIDATES = 200;
const MOST_IMAGES = 20_000_000;

const known = new WeakMap<IdGroup, Map<Kind, Owners>>();

/** Of each kind whose values are renamed together with some instances. */
export function ownersOf(ids: IdGroup, isStateful: IsObserved): ReadonlyMap<Kind, Owners> {
  if (!known.has(ids)) known.set(ids, findOwners(ids, isStateful));
  return known.get(ids)!;
}

export function renamesIds(ids: IdGroup, isStateful: IsObserved): boolean {
  return ownersOf(ids, isStateful).size > 0;
}

function findOwners({ circuit, group }: IdGroup, isStateful: IsObserved): Map<Kind, Owners> {
  const { kinds, pointCount, netlist } = circuit;
  const permutations = [...fewGeneratorsOf(group)];
  if (kinds.length === 0 || permutations.length * pointCount > MOST_IMAGES) return new Map();
  const generators = permutations.map(generator => imagesOf(generator, pointCount));
  const orbits = orbitSets(group, pointCount);
  const kindAt = new Map(kinds.flatMap(kind => valuePointsOf(kind).map(point => [point, kind] as const)));
  const valueAt = (point: number): number => point - kindAt.get(point)!.point - 1 + kindAt.get(point)!.low;
  const isLibrary = (instance: number): number =>
    Number(netlist.instances[instance].component.prototype?.declaration.isLibrary ?? true);
  // The user's own modules come first: an id is that of a client, and not of the client's buffer.
  const families = [...groupBy(range(netlist.instances.length).filter(isStateful), own => orbits.find(own)).values()]
    .filter(family => family.length > 1)
    .sort(([a], [b]) => isLibrary(a) - isLibrary(b));

  /** Whether giving the point this owner gives every point of its orbit one, and no two of a kind the same. */
  const canOwn = (instance: number, start: number): boolean => {
    const owners = new Map([[start, instance]]);
    const taken = new Set<number>();
    for (const [point, owner] of owners) {
      const place = kindAt.get(point)!.point * pointCount + owner;
      if (taken.has(place)) return false;
      taken.add(place);
      for (const images of generators) {
        if (!owners.has(images[point])) owners.set(images[point], images[owner]);
        if (owners.get(images[point]) !== images[owner]) return false;
      }
    }
    return true;
  };
  const familyAt = new Map<number, number>();
  for (const [orbit, points] of groupBy(kindAt.keys(), point => orbits.find(point))) {
    if (unique(points.map(valueAt)).length === 1) continue;
    const candidates = (family: readonly number[]): number[] => family.slice(0, MOST_CANDIDATES);
    const family = families.findIndex(
      own => points.length % own.length === 0 && candidates(own).some(instance => canOwn(instance, points[0])),
    );
    if (family >= 0) familyAt.set(orbit, family);
  }
  const lists = new Map<string, number[]>();
  const found = new Map<Kind, Owners>();
  for (const kind of kinds) {
    const owned = valuePointsOf(kind).filter(point => familyAt.has(orbits.find(point)));
    if (owned.length === 0) continue;
    const own = unique(owned.map(point => familyAt.get(orbits.find(point))!)).sort((a, b) => a - b);
    const instances = getOrAdd(lists, own.join(), () => own.flatMap(at => families[at]).sort((a, b) => a - b));
    found.set(kind, { ids: new Set(owned.map(valueAt)), instances });
  }
  return found;
}
