import type { Budget } from '../../../core/budget.js';
import { groupBy, range, sum, unique } from '../../../core/collections.js';
import { counted, listed } from '../../../core/wording.js';
import { instanceName } from '../circuit/netlist.js';
import { behaviourOf } from '../module/behaviour.js';
import { stateLeaves, stateText } from '../module/component.js';
import type { PoolMember } from '../states/assembly.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import type { Tally } from '../states/quotient.js';
import type { Summands } from '../symbolic/unit.js';
import { instanceOrbits, type Symmetry } from '../symmetry/detect.js';
import { LIMITS } from '../limits.js';
import { constant, FALSE, plus, times, type Term } from '../values/terms.js';
import { BOOL, type Type } from '../values/types.js';
import { tabulateBlock, type BlockTable } from './counter-form.js';
import { CounterTransitions } from './counter-transitions.js';
import { counterRules, withoutChoices, type CounterRule } from '../pools/counter-rules.js';
import { Linear } from '../pools/linear.js';
import type { ReducedPart } from './parts.js';
import { integerAt, type Quantities } from './quantities.js';
import { NotPlain, requireFewTransitions } from './plain-module.js';
import { Identifiers, moduleText, portLines, portsNamed } from './writing.js';

const LONGEST_COUNTER_NAME = 28;
/** Past this many transitions, one with a choice for each move reads better than one for each set of moves. */
const MOST_SEPARATE_TRANSITIONS = 48;
const MOST_SEPARATE_CHOICES = 300;

export interface Surroundings {
  readonly symmetry: Symmetry;
  readonly dataType: Type;
  /** Names that the module's own must not hide. */
  readonly globalNames: readonly string[];
  /** Whether to keep to the dialect of the thesis. */
  readonly isPlain: boolean;
  readonly budget: Budget;
}

/** Instances of the pool that the counters do not tell apart. */
interface Orbit {
  readonly key: number;
  readonly members: readonly number[];
  /** By counter: the states that the members in one copy are in. */
  readonly tallies: readonly (readonly Tally[])[];
}

/** Writes the CARML module that stands for a pool. */
export class CounterModule {
  readonly notes: string[] = [];
  private readonly builder: QuotientBuilder;
  private readonly table: BlockTable;
  private readonly identifiers: Identifiers;
  private readonly copies: string;
  private readonly orbits: readonly Orbit[];
  private counters: readonly string[] = [];

  constructor(
    private readonly pool: PoolMember,
    private readonly surroundings: Surroundings,
  ) {
    const { symmetry, budget, globalNames } = surroundings;
    this.builder = new QuotientBuilder(symmetry.netlist, 'exact', budget);
    this.table = tabulateBlock(pool, this.builder);
    const orbitOf = new Map(instanceOrbits(symmetry).flatMap(orbit => orbit.map(instance => [instance, orbit[0]])));
    const orbitKey = (instance: number): number => orbitOf.get(instance) ?? instance;
    this.orbits = [...groupBy(pool.copies.flat().filter(symmetry.isStateful), orbitKey)].map(([key, members]) => ({
      key,
      members,
      tallies: this.table.states.map(census => census.filter(tally => orbitKey(tally.instance) === key)),
    }));
    this.identifiers = new Identifiers(globalNames);
    this.copies = surroundings.isPlain ? `${pool.copies.length}` : this.identifiers.fresh('copies');
  }

  /** Gives the module's text, and how to name it after `new`. */
  write(name: string): { text: string; prototype: string } {
    const { pool, table, identifiers, copies } = this;
    const { dataType, symmetry, isPlain } = this.surroundings;
    if (isPlain && table.initial.length > 1)
      throw new NotPlain(`The copies in ${name} have several initial states, which needs an init: condition.`);
    const ports = portsNamed(
      pool.ports.map(({ node }) => identifiers.fresh(symmetry.netlist.nodes[node].name())),
      dataType,
    );
    const counters = table.states.map((census, state) => identifiers.fresh(this.counterName(census, state)));
    this.counters = counters;
    const initialValue = (state: number): string =>
      !table.initial.includes(state) ? ' := 0' : table.initial.length === 1 ? ` := ${copies}` : '';
    const variables = [
      ...counters.map(
        (counter, state) =>
          `  var: int(0,${copies}) ${counter}${initialValue(state)}; // ${this.describe(table.states[state])}`,
      ),
      ...(table.initial.length > 1
        ? [`  init: ${table.initial.map(state => counters[state]).join(' + ')} == ${copies};`]
        : []),
    ];
    const propositions = this.propositions(counters);
    const writer = new CounterTransitions(counters, ports, identifiers);
    const members = listed(
      pool.copies[0].map(instance => instanceName(symmetry.netlist.instances[instance])),
      4,
    );
    const text = [
      pool.copies.length > 1
        ? `// Interchangeable copies of the block of ${members}.`
        : `// The block of ${members}, up to its symmetry.`,
      `// Each variable counts the copies in one of the block's ${counted(counters.length, 'state')}.`,
      moduleText(isPlain ? name : `${name}<${copies}>`, [
        portLines(pool.ports, ports.names),
        variables,
        propositions,
        this.rules().map(rule => writer.write(rule)),
      ]),
    ].join('\n');
    return { text, prototype: isPlain ? name : `${name}<${pool.copies.length}>` };
  }

  /** The module, once written, as the instance with this name. */
  part(name: string): ReducedPart {
    const weighted = (weights: readonly number[], quantities: Quantities): Term =>
      plus(
        weights.map((weight, state) => {
          const counter = integerAt(`${name}.${this.counters[state]}`);
          return weight === 0 ? FALSE : times(quantities.termFor(counter, this.pool.copies.length), constant(weight));
        }),
      );
    return {
      instances: this.pool.copies.flat(),
      share: (summands, quantities) => {
        const weights = this.orbits.map(orbit => this.weightsOf(orbit, summands));
        if (!weights.every(byCounter => byCounter !== undefined)) return undefined;
        return weighted(
          this.counters.map((_, state) => sum(weights.map(byCounter => byCounter[state]))),
          quantities,
        );
      },
      countTuples: (tuples, conditions, quantities) => {
        const orbits = this.orbitsAlong(tuples);
        const truths = orbits?.map((orbit, place) =>
          this.weightsOf(orbit, new Map(orbit.members.map(member => [member, conditions[place]]))),
        );
        if (!truths?.every(byCounter => byCounter !== undefined)) return undefined;
        return weighted(
          this.counters.map((_, state) => Number(truths.every(byCounter => byCounter[state] !== 0))),
          quantities,
        );
      },
    };
  }

  /** The orbit at each place of the tuples. None unless each copy has one tuple, and one member of each of these orbits. */
  private orbitsAlong(tuples: readonly (readonly number[])[]): Orbit[] | undefined {
    const { copies } = this.pool;
    const copyOf = new Map(copies.flatMap((instances, copy) => instances.map(instance => [instance, copy])));
    const homes = tuples.map(tuple => unique(tuple.map(instance => copyOf.get(instance))));
    const isOneForEachCopy =
      tuples.length === copies.length &&
      homes.every(home => home.length === 1 && home[0] !== undefined) &&
      unique(homes.flat()).length === copies.length;
    if (!isOneForEachCopy) return undefined;
    const orbits = tuples[0].map((_, place) => {
      const column = new Set(tuples.map(tuple => tuple[place]));
      return this.orbits.find(
        ({ members }) => members.length === column.size && members.every(member => column.has(member)),
      );
    });
    return orbits.every(orbit => orbit !== undefined) ? orbits : undefined;
  }

  /** By counter: what the orbit's members in one copy add to the sum. None unless all members add the same. */
  private weightsOf({ members, tallies }: Orbit, summands: Summands): number[] | undefined {
    const { symmetry, budget } = this.surroundings;
    const states = unique(tallies.flat().map(({ state }) => state));
    const valueIn = (member: number, state: number): number =>
      this.builder.automatonOf(member).valueOf(summands.get(member) ?? FALSE, state);
    const behaviourId = (member: number): number =>
      behaviourOf(symmetry.netlist.instances[member].component, budget).id;
    const [first] = members;
    budget.tick(members.length * states.length);
    const areAlike = members.every(
      member =>
        behaviourId(member) === behaviourId(first) &&
        states.every(state => valueIn(member, state) === valueIn(first, state)),
    );
    return areAlike ? tallies.map(own => sum(own.map(({ state, count }) => count * valueIn(first, state)))) : undefined;
  }

  private rules(): CounterRule[] {
    if (!this.surroundings.isPlain) return counterRules(this.table, MOST_SEPARATE_TRANSITIONS, MOST_SEPARATE_CHOICES);
    const rules: CounterRule[] = [];
    for (const rule of counterRules(this.table, LIMITS.plainTransitions)) {
      if (!rule.flow) requireFewTransitions(Infinity);
      for (const expanded of withoutChoices(rule, this.pool.copies.length)) requireFewTransitions(rules.push(expanded));
    }
    return rules;
  }

  private valuesOf({ instance, state }: Tally): Parameters<typeof stateText> {
    return [
      this.surroundings.symmetry.netlist.instances[instance].component,
      this.builder.automatonOf(instance).valuesOf(state),
    ];
  }

  private label(instance: number): string {
    const { placement, component } = this.surroundings.symmetry.netlist.instances[instance];
    return placement?.part.variable ?? component.prototype?.declaration.name.text ?? 'link';
  }

  private counterName(census: readonly Tally[], state: number): string {
    const leaves = census.flatMap(tally => stateLeaves(...this.valuesOf(tally)));
    // Beside a literal, a flag is named only where it is raised.
    const flags = new Set(
      census.flatMap(tally =>
        this.valuesOf(tally)[0].variables.flatMap(({ name, type }) => (type === BOOL ? [name] : [])),
      ),
    );
    const isShort = leaves.some(({ isLiteral }) => isLiteral) && this.surroundings.symmetry.netlist.context;
    const words = leaves.flatMap(({ path, text, isLiteral }) => {
      if (isLiteral) return [text];
      if (!isShort || !flags.has(path)) return [path + text];
      return text === '0' ? [] : [path];
    });
    const name = words.join('_');
    return name !== '' && name.length <= LONGEST_COUNTER_NAME && census.every(({ count }) => count === 1)
      ? name
      : `state${state}`;
  }

  private describe(census: readonly Tally[]): string {
    if (census.length === 1 && census[0].count === 1) return stateText(...this.valuesOf(census[0]));
    return (
      census
        .map(
          tally =>
            `${tally.count > 1 ? `${tally.count} × ` : ''}${this.label(tally.instance)} (${stateText(...this.valuesOf(tally))})`,
        )
        .join(', ') || 'the only state'
    );
  }

  /** For each proposition P of an orbit: whether n, some or all of its members have P. */
  private propositions(counters: readonly string[]): string[] {
    const { symmetry } = this.surroundings;
    const { instances } = symmetry.netlist;
    const labelled = this.orbits.filter(({ members }) =>
      members.some(member => instances[member].component.propositions.length > 0),
    );
    const count = this.identifiers.fresh('n');
    return labelled.flatMap(({ key, members, tallies }) => {
      const specimens = [...new Map(members.map(member => [instances[member].component, member])).values()];
      const names = unique(
        specimens.flatMap(member => instances[member].component.propositions.map(({ name }) => name)),
      );
      return names.flatMap(name => {
        const versions = specimens.map(member => {
          const condition = instances[member].component.propositions.find(
            proposition => proposition.name === name,
          )?.condition;
          return (
            condition &&
            tallies.map(own =>
              own.map(({ state, count }) => (this.builder.automatonOf(member).holds(condition, state) ? count : 0)),
            )
          );
        });
        if (unique(versions.map(version => JSON.stringify(version))).length > 1) {
          this.notes.push(
            `The proposition ${name} is left out, because the copies of ${this.label(key)} do not define it alike.`,
          );
          return [];
        }
        const total = versions[0]!
          .reduce((linear, own, state) => linear.addTerm(state, sum(own)), new Linear())
          .text(state => counters[state]);
        const all = Linear.of(0, members.length / this.pool.copies.length).text(() => this.copies);
        const named = (suffix: string): string =>
          this.identifiers.fresh(`${labelled.length > 1 ? `${this.label(key)}_` : ''}${name}_${suffix}`);
        if (this.surroundings.isPlain)
          return range(members.length + 1).map(number => `  ap: ${named(`cnt_${number}`)} <=> ${total} == ${number};`);
        const exactly = named('cnt');
        return [
          `  ap: ${exactly}(${count}) <=> ${total} == ${count};`,
          `  ap: ${named('some')} <=> !${exactly}(0);`,
          `  ap: ${named('all')} <=> ${exactly}(${all});`,
        ];
      });
    });
  }
}
