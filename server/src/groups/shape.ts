import { formatCount } from '../core/wording.js';
import {
  factorial,
  generatorsOf,
  observedOrder,
  pointsOf,
  product,
  type Cosets,
  type Factor,
  type Group,
  type IsObserved,
} from './group.js';
import { fullOrbitsOf } from './full-orbits.js';
import { isMadeOfPools, normalPools } from './normal-pools.js';

/** A factor of a group, as far as it moves observed points, in the terms that a person would use. */
export interface Shape {
  readonly kind: 'pool' | 'ring' | 'mirrored ring' | 'other';
  /** Copies in a pool, or places in a ring. */
  readonly count: number;
  readonly order: bigint;
  /** The observed points of one copy of a pool, or all that another shape moves. */
  readonly points: readonly number[];
  readonly inner: readonly Shape[];
}

const LARGEST_PLAIN_ORDER = 1_000_000n;

export function shapesOf(group: Group, isObserved: IsObserved): Shape[] {
  return group.map(factor => shapeOf(factor, isObserved)).filter(shape => shape.order > 1n);
}

/** The same, where copies that can change places in every way are a pool even if they are wired to one another. */
export function shapesWithWiredPools(group: Group, isObserved: IsObserved): Shape[] {
  return group.flatMap(factor => {
    const shapes = shapesOf([factor], isObserved);
    const full = factor.kind === 'cosets' && shapes.length > 0 ? fullOrbitsOf(factor, isObserved) : undefined;
    return (
      full?.map(({ count, points }): Shape => ({ kind: 'pool', count, order: factorial(count), points, inner: [] })) ??
      shapes
    );
  });
}

export function hasPool(group: Group, isObserved: IsObserved): boolean {
  return shapesWithWiredPools(group, isObserved).some(({ kind }) => kind === 'pool');
}

/** `720`, `100!` or `12! × (20!)^12`. */
export function formatOrder(shapes: readonly Shape[]): string {
  const order = product(shapes.map(shape => shape.order));
  return order < LARGEST_PLAIN_ORDER || shapes.length > 4 ? formatCount(order) : formula(shapes);
}

function formula(shapes: readonly Shape[]): string {
  return shapes
    .map(({ kind, count, order, inner }) => {
      if (kind !== 'pool') return formatCount(order);
      return inner.length === 0 ? `${count}!` : `${count}! × (${formula(inner)})^${count}`;
    })
    .join(' × ');
}

function shapeOf(factor: Factor, isObserved: IsObserved): Shape {
  const order = observedOrder([factor], isObserved);
  if (factor.kind === 'pool') {
    const [first] = factor.copies;
    return {
      kind: 'pool',
      count: factor.copies.length,
      order,
      points: [...first].filter(isObserved),
      inner: shapesOf(factor.inner, isObserved),
    };
  }
  const points = pointsOf(factor).filter(isObserved);
  const inner = order > 1n ? shapesOf(normalPools(factor).filter(isMadeOfPools), isObserved) : [];
  const count = factor.orbit.length;
  const outerOrder = order / product(inner.map(shape => shape.order));
  const isRing = outerOrder % BigInt(count) === 0n && count > 2 && hasRotation(factor);
  const turns = isRing ? outerOrder / BigInt(count) : 0n;
  return { kind: turns === 1n ? 'ring' : turns === 2n ? 'mirrored ring' : 'other', count, order, points, inner };
}

/** Whether a generator, or a product of two, takes the base point round its whole orbit. */
function hasRotation(cosets: Cosets): boolean {
  const [base] = cosets.orbit;
  const inOrbit = new Set(cosets.orbit);
  const actions = [new Map<number, number>()];
  for (const { from, to } of generatorsOf([cosets])) {
    const action = new Map(
      Array.from(from, (point, at) => [point, to[at]] as const).filter(([point]) => inOrbit.has(point)),
    );
    if (action.size > 0 && actions.length < 8) actions.push(action);
  }
  return actions.some(first =>
    actions.some(second => {
      let length = 0;
      let point = base;
      do {
        const halfway = first.get(point) ?? point;
        point = second.get(halfway) ?? halfway;
        length++;
      } while (point !== base);
      return length === cosets.orbit.length;
    }),
  );
}
