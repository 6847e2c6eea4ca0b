// The counters of a pool, and their values in the reachable states of small sizes.
import { attempt, type Budget } from '../../../core/budget.js';
import { getOrAdd, groupBy, range, sum } from '../../../core/collections.js';
import { instanceName, type Netlist } from '../circuit/netlist.js';
import { behaviourOf } from '../module/behaviour.js';
import type { Component } from '../module/component.js';
import { Assembler } from '../states/assembly.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import { reachableMoves } from '../states/quotient.js';
import { detectSymmetry } from '../symmetry/detect.js';
import { constant, equal, truth, variable, type Term } from '../values/terms.js';

export interface Counter {
  /** As a property writes it. */
  readonly text: string;
  /** The instances that it reads, as `c[*]` or `lock`. */
  readonly family: string;
  readonly term: Term;
  /** The proposition that it reads, if any. Its term may be another at each size. */
  readonly proposition?: string;
  /** How many instances the family has. */
  readonly members: number;
}

export interface Sample {
  readonly size: number;
  /** The distinct values of the counters. */
  readonly rows: readonly (readonly number[])[];
}

const MOST_VALUES = 6;
const MOST_COUNTERS = 24;
const WORK_PER_SAMPLE = 1_500_000;

export function countersOf(netlist: Netlist, budget: Budget): Counter[] {
  const named = netlist.instances.filter(
    instance =>
      instance.placement && !instanceName(instance).includes('#') && behaviourOf(instance.component, budget).isStateful,
  );
  return [...groupBy(named, instance => familyOf(instanceName(instance)))]
    .filter(([, own]) => own.every(({ component }) => component.key === own[0].component.key))
    .flatMap(([family, own]) =>
      countersFor(family, own[0].component, budget).map(counter => ({ ...counter, members: own.length })),
    )
    .sort((a, b) => Number(isCount(b)) - Number(isCount(a)))
    .slice(0, MOST_COUNTERS);
}

export const isCount = ({ family }: Pick<Counter, 'family'>): boolean => family.includes('*');

/** None if the circuit has too many states. */
export function sampleOf(
  size: number,
  netlist: Netlist,
  counters: readonly Counter[],
  budget: Budget,
): Sample | undefined {
  const outcome = attempt(() => {
    const share = budget.withWork(WORK_PER_SAMPLE);
    const builder = new QuotientBuilder(netlist, 'reachability', share);
    const families = netlist.instances.map(instance => familyOf(instanceName(instance)));
    // Counting must not mix up two arrays that happen to be interchangeable.
    const pools = detectSymmetry(netlist, share).group.filter(
      factor =>
        factor.kind === 'pool' &&
        factor.inner.length === 0 &&
        factor.copies.every(copy => copy.every((vertex, at) => families[vertex] === families[factor.copies[0][at]])),
    );
    const network = builder.network(new Assembler(netlist).whole(pools));
    const rows = new Map<string, number[]>();
    reachableMoves(network, share, state => {
      const tallies = network.census(state);
      share.tick(tallies.length * counters.length);
      const row = counters.map(counter =>
        sum(
          tallies.map(({ instance, count, state }) =>
            families[instance] === counter.family
              ? count *
                builder.automatonOf(instance).valueOf(termIn(netlist.instances[instance].component, counter), state)
              : 0,
          ),
        ),
      );
      getOrAdd(rows, row.join(), () => row);
    });
    return [...rows.values()];
  });
  budget.check();
  return outcome.kind === 'result' ? { size, rows: outcome.value } : undefined;
}

function termIn({ propositions }: Component, { term, proposition }: Counter): Term {
  const own = propositions.find(({ name }) => name === proposition);
  return own ? truth(own.condition) : term;
}

function familyOf(name: string): string {
  return name.replace(/\[\d+\]/g, '[*]');
}

/** Propositions come first. A counter that says the same as an earlier one in every state is left out. */
function countersFor(family: string, component: Component, budget: Budget): Omit<Counter, 'members'>[] {
  const isCounted = isCount({ family });
  const condition = (text: string, term: Term, needsBrackets: boolean): Omit<Counter, 'members'> => ({
    family,
    term: truth(term),
    text: isCounted ? `count(${family}.${text})` : needsBrackets ? `(${family}.${text})` : `${family}.${text}`,
  });
  const all = [
    ...component.propositions.map(own => ({ ...condition(own.name, own.condition, false), proposition: own.name })),
    ...component.variables.flatMap(({ name, type, offset }): Omit<Counter, 'members'>[] => {
      if (type.kind !== 'int' && type.kind !== 'enum') return [];
      const { low, high } = component.scalars[offset];
      const scalar = variable(offset, Math.max(-low, high));
      if (type.kind === 'int' && !isCounted) return [{ family, text: `${family}.${name}`, term: scalar }];
      // The values of an integer are data more often than phases, so they count only where nothing else does.
      const isData =
        type.kind === 'int' &&
        (component.propositions.length > 0 || component.variables.some(own => own.type.kind === 'enum'));
      if (isData || high - low >= MOST_VALUES) return [];
      return range(high - low + 1).map(at =>
        condition(
          `${name} == ${type.kind === 'enum' ? type.literals[at] : low + at}`,
          equal(scalar, constant(low + at)),
          true,
        ),
      );
    }),
  ];
  const { automaton } = behaviourOf(component, budget);
  const alike = groupBy(all, ({ term }) =>
    range(automaton.stateCount)
      .map(state => automaton.valueOf(term, state))
      .join(),
  );
  return [...alike.values()].map(([first]) => first);
}
