import type { Budget } from '../../../core/budget.js';
import { groupBy, range, sum, unique } from '../../../core/collections.js';
import { counted, listed } from '../../../core/wording.js';
import { instanceName } from '../circuit/netlist.js';
import { stateLeaves, stateText } from '../module/component.js';
import type { PoolMember } from '../states/assembly.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import type { Tally } from '../states/quotient.js';
import { instanceOrbits, type Symmetry } from '../symmetry/detect.js';
import { LIMITS } from '../limits.js';
import type { Type } from '../values/types.js';
import { tabulateBlock, type BlockTable } from './counter-form.js';
import { CounterTransitions } from './counter-transitions.js';
import { counterRules, withoutChoices, type CounterRule } from '../pools/counter-rules.js';
import { Linear } from '../pools/linear.js';
import { NotPlain, requireFewTransitions } from './plain-module.js';
import { Identifiers, moduleText, portLines, portsNamed } from './writing.js';

const LONGEST_COUNTER_NAME = 28;
/** Past this many transitions, one with a choice for each move reads better than one for each set of moves. */
const MOST_SEPARATE_TRANSITIONS = 48;

export interface Surroundings {
  readonly symmetry: Symmetry;
  readonly dataType: Type;
  /** Names that the module's own must not hide. */
  readonly globalNames: readonly string[];
  /** Whether to keep to the dialect of the thesis. */
  readonly isPlain: boolean;
  readonly budget: Budget;
}

/** Writes the CARML module that stands for a pool. */
export class CounterModule {
  readonly notes: string[] = [];
  private readonly builder: QuotientBuilder;
  private readonly table: BlockTable;
  private readonly identifiers: Identifiers;
  private readonly copies: string;

  constructor(
    private readonly pool: PoolMember,
    private readonly surroundings: Surroundings,
  ) {
    const { symmetry, budget, globalNames } = surroundings;
    this.builder = new QuotientBuilder(symmetry.netlist, 'exact', budget);
    this.table = tabulateBlock(pool, this.builder);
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

  private rules(): CounterRule[] {
    if (!this.surroundings.isPlain) return counterRules(this.table, MOST_SEPARATE_TRANSITIONS);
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
    const words = census.flatMap(tally =>
      stateLeaves(...this.valuesOf(tally)).map(({ path, text, isLiteral }) => (isLiteral ? text : path + text)),
    );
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
    const orbitOf = new Map(instanceOrbits(symmetry).flatMap(orbit => orbit.map(instance => [instance, orbit[0]])));
    const orbitKey = (instance: number): number => orbitOf.get(instance) ?? instance;
    const orbits = [...groupBy(this.pool.copies.flat().filter(symmetry.isStateful), orbitKey)];
    const labelled = orbits.filter(([, members]) =>
      members.some(member => instances[member].component.propositions.length > 0),
    );
    const count = this.identifiers.fresh('n');
    return labelled.flatMap(([key, members]) => {
      const tallies = this.table.states.map(census => census.filter(tally => orbitKey(tally.instance) === key));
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
