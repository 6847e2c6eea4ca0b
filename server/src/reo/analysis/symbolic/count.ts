import type { Bdd } from '../../../bdd/bdd.js';
import { BitVector } from '../../../bdd/integers.js';
import { Manager } from '../../../bdd/manager.js';
import { attempt, type Budget } from '../../../core/budget.js';
import { getOrAdd, range } from '../../../core/collections.js';
import { multinomials } from '../../../groups/group.js';
import { exploreQuotient, type StateCounts } from '../states/explore.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import type { Symmetry } from '../symmetry/detect.js';
import { plus, variable } from '../values/terms.js';
import { counterForm } from './abstraction.js';
import { OrbitCounter } from './orbit-count.js';
import type { PoolUnit } from './pool-unit.js';
import type { Factor } from './product.js';
import { SymbolicSystem } from './system.js';

const BRIEF_EXPLORATION = 150_000;
const SIFTED_INSTANCES = 60;
/** The variables of more units than this can make a path longer than the stack is deep. */
const SHALLOW_INSTANCES = 400;
const SIFT_FROM_NODES = 500_000;

/** Small quotients are quickest explored, and so are the few that defeat diagrams. All others are counted symbolically. */
export function countStates(symmetry: Symmetry, budget: Budget): StateCounts {
  const brief = attempt(() => exploreQuotient(symmetry, budget.withWork(BRIEF_EXPLORATION)));
  const outcome =
    brief.kind === 'result' ? brief : attempt(() => countSymbolically(symmetry, budget.withShareOfTheTime(0.7)));
  return outcome.kind === 'result' ? outcome.value : exploreQuotient(symmetry, budget);
}

/** Sifting pays where a circuit is small but tangled. In a large one it costs more than the walk of the wiring leaves to gain. */
export function managerFor(unitCount: number, budget: Budget): Manager {
  return new Manager(
    budget,
    unitCount <= SIFTED_INSTANCES ? { siftFrom: SIFT_FROM_NODES } : { isDeep: unitCount > SHALLOW_INSTANCES },
  );
}

export function countSymbolically(symmetry: Symmetry, budget: Budget): StateCounts {
  const { pools, units, residual } = counterForm(symmetry, new QuotientBuilder(symmetry.netlist, 'exact', budget));
  const system = new SymbolicSystem(managerFor(units.length, budget), symmetry.netlist, units);
  const { manager, reachable, now, factors } = system;
  const counted = factors.filter((factor): factor is Factor<PoolUnit> => pools.includes(factor.unit as PoolUnit));
  const bits = new Map(factors.map(({ unit, encoding }) => [unit.instances[0], encoding.now]));
  return {
    orbits: new OrbitCounter(manager, now, point => bits.get(point) ?? []).count(reachable, residual),
    reachable: concreteCount(reachable, counted, now),
    deadlocks: concreteCount(reachable.and(system.deadlocks()), counted, now),
  };
}

/** Counters stand for as many states as there are ways to deal the copies out to them. */
function concreteCount(
  states: Bdd,
  [pool, ...others]: readonly Factor<PoolUnit>[],
  variables: readonly number[],
): bigint {
  if (!pool || states.isFalse) return states.count(variables);
  const { manager } = states;
  const { counters, now } = pool.encoding;
  const { copyCount } = pool.unit;
  const rest = variables.filter(other => !now.includes(other));
  return manager.scope(() => {
    const terms = range(counters.scalarsIn(() => false, 'now').length).map(counter => variable(counter, copyCount));
    const isUsed = terms.map(term => counters.vectorOf(term).isNonZero());
    const unused = isUsed.filter(used => states.and(used).isFalse);
    const everyWay = counters
      .vectorOf(plus(terms))
      .equals(BitVector.constant(manager, copyCount))
      .andNot(manager.any(unused));
    const elsewhere = states.exists(manager.cube(now));
    if (states.equals(elsewhere.and(everyWay)))
      return BigInt(terms.length - unused.length) ** BigInt(copyCount) * concreteCount(elsewhere, others, rest);

    const vectors: boolean[][] = [];
    states.exists(manager.cube(rest)).forEachSolution(now, isTrue => vectors.push(now.map(isTrue)));
    const waysToDeal = multinomials();
    const remainders = new Map<number, bigint>();
    return vectors.reduce(
      (total, values) =>
        manager.scope(() => {
          manager.budget.tick(copyCount);
          const ways = waysToDeal(counters.scalarsIn(bit => values[now.indexOf(bit)], 'now'));
          const remainder = states.given(manager.cube(now, values));
          return (
            total + ways * getOrAdd(remainders, remainder.edge, () => concreteCount(remainder.keep(), others, rest))
          );
        }),
      0n,
    );
  });
}
