import type { Budget } from '../../../core/budget.js';
import { groupBy, sum, unique } from '../../../core/collections.js';
import { counted, listed } from '../../../core/wording.js';
import { DIRECTIONS } from '../../model.js';
import { instanceName } from '../circuit/netlist.js';
import { stateLeaves, stateText } from '../module/component.js';
import type { PoolMember } from '../states/assembly.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import type { Tally } from '../states/quotient.js';
import { instanceOrbits, type Symmetry } from '../symmetry/detect.js';
import { leavesOf, valueNumbered, type Type } from '../values/types.js';
import { tabulateBlock, type BlockTable } from './counter-form.js';
import { CounterTransitions } from './counter-transitions.js';
import { Identifiers, Linear } from './writing.js';

const LONGEST_COUNTER_NAME = 28;

export interface Surroundings {
  readonly symmetry: Symmetry;
  readonly dataType: Type;
  /** Names that the module's own must not hide. */
  readonly globalNames: readonly string[];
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
    this.table = tabulateBlock(pool, symmetry, this.builder, budget);
    this.identifiers = new Identifiers(globalNames);
    this.copies = this.identifiers.fresh('copies');
  }

  write(name: string): string {
    const { pool, table, identifiers, copies } = this;
    const { dataType, symmetry } = this.surroundings;
    const ports = pool.ports.map(({ node }) => identifiers.fresh(symmetry.netlist.nodes[node].name()));
    const counters = table.states.map((census, state) => identifiers.fresh(this.counterName(census, state)));
    const carries = (port: number, datum: number): string =>
      leavesOf(`#${ports[port]}`, dataType, valueNumbered(dataType, datum))
        .map(({ path, text }) => `${path} == ${text}`)
        .join(' & ');
    const initialValue = (state: number): string =>
      !table.initial.includes(state) ? ' := 0' : table.initial.length === 1 ? ` := ${copies}` : '';
    const sections = [
      DIRECTIONS.flatMap(side =>
        ports
          .filter((_, port) => pool.ports[port].direction === side)
          .map(port => `  ${side === 'source' ? 'in' : 'out'}: ${port};`),
      ),
      [
        ...counters.map(
          (counter, state) =>
            `  var: int(0,${copies}) ${counter}${initialValue(state)}; // ${this.describe(table.states[state])}`,
        ),
        ...(table.initial.length > 1
          ? [`  init: ${table.initial.map(state => counters[state]).join(' + ')} == ${copies};`]
          : []),
      ],
      this.propositions(counters),
      new CounterTransitions(table, { counters, ports, identifiers, carries }).write(),
    ];
    const members = listed(
      pool.copies[0].map(instance => instanceName(symmetry.netlist.instances[instance])),
      4,
    );
    return [
      pool.copies.length > 1
        ? `// Interchangeable copies of the block of ${members}.`
        : `// The block of ${members}, up to its symmetry.`,
      `// Each variable counts the copies in one of the block's ${counted(counters.length, 'state')}.`,
      `MODULE ${name}<${copies}> {`,
      sections
        .filter(lines => lines.length > 0)
        .map(lines => lines.join('\n'))
        .join('\n\n'),
      '}',
    ].join('\n');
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
          .reduce((linear, own, state) => linear.addTerm(counters[state], sum(own)), new Linear())
          .toString();
        const all = Linear.of(this.copies, members.length / this.pool.copies.length).toString();
        const named = (suffix: string): string =>
          this.identifiers.fresh(`${labelled.length > 1 ? `${this.label(key)}_` : ''}${name}_${suffix}`);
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
