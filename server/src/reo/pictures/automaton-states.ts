// States of a circuit in the user's names, in full and in brief.
import { getOrAdd, groupBy, range, unique } from '../../core/collections.js';
import { formatCount, listed, namesInBrief } from '../../core/wording.js';
import { instanceName } from '../analysis/circuit/netlist.js';
import { behaviourOf } from '../analysis/module/behaviour.js';
import { stateLeaves, stateText, type Component } from '../analysis/module/component.js';
import type { QuotientBuilder } from '../analysis/states/quotient-builder.js';
import type { ConcreteState } from '../analysis/symbolic/unit.js';

const MOST_LINES = 5;
const MOST_GROUPS_DESCRIBED = 24;

export class StateWords {
  /** The instances that have variables. */
  readonly shown: readonly number[];
  readonly names: readonly string[];
  private readonly texts = new Map<Component, Map<number, { full: string; brief: string }>>();

  /** With `hasIds`, the copies of an orbit do not give the same number to states that look the same. */
  constructor(
    private readonly builder: QuotientBuilder,
    private readonly hasIds: boolean = false,
  ) {
    const { instances } = builder.netlist;
    this.names = instances.map(instanceName);
    this.shown = range(instances.length).filter(instance => instances[instance].component.variables.length > 0);
  }

  /** `buffer = full, value = 1`. */
  readonly full = (instance: number, state: ConcreteState): string => this.textsOf(instance, state[instance]).full;

  /** `full(1)`. No two states of a module have the same. */
  readonly brief = (instance: number, state: ConcreteState): string => this.textsOf(instance, state[instance]).brief;

  namesOf(instances: readonly number[], most: number = Infinity): string {
    return listed(namesInBrief(instances.map(instance => this.names[instance])), most);
  }

  /** `slot[0..2]: empty`, for each state that some of the instances are in. */
  grouped(
    state: ConcreteState,
    instances: readonly number[],
    textOf = this.full,
    mostNames: number = Infinity,
  ): string[] {
    return [...groupBy(instances, instance => textOf(instance, state))].map(
      ([text, own]) => `${this.namesOf(own, mostNames)}: ${text}`,
    );
  }

  description(state: ConcreteState): string {
    const groups = this.grouped(state, this.shown, this.full, 8);
    return cutTo(groups, MOST_GROUPS_DESCRIBED).join('; ') || 'no variables';
  }

  /** Where the whole state is too long, it says how it differs from `start`. */
  label(state: ConcreteState, start: ConcreteState): string[] {
    if (this.shown.length < 2)
      return cutTo(
        this.shown.flatMap(instance => this.brief(instance, state).split(', ')),
        MOST_LINES,
      );
    const linesOf = (instances: readonly number[]): string[] =>
      [...groupBy(instances, instance => stemOf(this.names[instance])).values()].flatMap(family =>
        [...groupBy(family, instance => this.brief(instance, state))].map(
          ([text, own]) => `${this.shortNames(own)}: ${text}`,
        ),
      );
    const all = linesOf(this.shown);
    const changed = linesOf(this.shown.filter(instance => state[instance] !== start[instance]));
    const isShorter = all.length > MOST_LINES && changed.length > 0 && changed.length < MOST_LINES;
    return isShorter ? [...changed, 'others as at the start'] : cutTo(all, MOST_LINES + 1);
  }

  /** `3 × empty`, for each orbit of instances and each state. */
  counts(state: ConcreteState, orbits: readonly (readonly number[])[]): string[] {
    const lines = this.census(state, orbits).flatMap(({ heading, items }) => items.map(item => heading + item));
    return cutTo(lines, MOST_LINES + 1);
  }

  countsInOneLine(state: ConcreteState, orbits: readonly (readonly number[])[]): string {
    const parts = this.census(state, orbits).map(({ heading, items }) => heading + cutTo(items, MOST_LINES).join(', '));
    return cutTo(parts, MOST_LINES).join('; ');
  }

  private census(state: ConcreteState, orbits: readonly (readonly number[])[]): { heading: string; items: string[] }[] {
    const stems = orbits.map(orbit => listed(unique(orbit.map(instance => stemOf(this.names[instance]))), 3));
    const byStem = groupBy(stems, stem => stem);
    return orbits.map((orbit, at) => {
      const [first] = orbit;
      if (orbit.length === 1) return { heading: `${this.names[first]}: `, items: [this.brief(first, state)] };
      const name = byStem.get(stems[at])!.length === 1 ? stems[at] : this.shortNames(orbit);
      // Copies that behave alike may name their states differently, so the first speaks for all.
      const textOf = (instance: number): string => this.textsOf(this.hasIds ? instance : first, state[instance]).brief;
      const sorted = orbit.toSorted((a, b) => state[a] - state[b]);
      const items = [...groupBy(sorted, textOf)].map(
        ([text, { length }]) => `${formatCount(length)} × ${bracketed(text)}`,
      );
      return { heading: orbits.length === 1 ? '' : `${name}: `, items };
    });
  }

  /** `slot[0,2..4]`. */
  private shortNames(instances: readonly number[]): string {
    const names = namesInBrief(instances.map(instance => this.names[instance]));
    const arrays = groupBy(names, name => name.replace(/\[[\d.]+\]$/, '['));
    const merged = [...arrays].flatMap(([start, own]) =>
      start.endsWith('[') ? [`${start}${own.map(name => name.slice(start.length, -1)).join()}]`] : own,
    );
    return merged.length > 2 ? listed(merged, 2) : merged.join(', ');
  }

  private textsOf(instance: number, state: number): { full: string; brief: string } {
    const { component } = this.builder.netlist.instances[instance];
    const known = getOrAdd(this.texts, component, () => new Map<number, { full: string; brief: string }>());
    return getOrAdd(known, state, () => {
      const automaton = this.builder.automatonOf(instance);
      const values = automaton.valuesOf(state);
      const leaves = stateLeaves(component, values);
      const isNamedByFirst = (): boolean =>
        behaviourOf(component, this.builder.budget).isTabulated &&
        range(automaton.stateCount).every(other => other === state || automaton.valuesOf(other)[0] !== values[0]);
      const [first, ...others] = leaves;
      const assignments = assignmentsOf(leaves);
      const isPhase = component.variables[0]?.type.kind === 'enum';
      const brief = !isPhase
        ? assignments.join(', ')
        : others.length === 0 || isNamedByFirst()
          ? first.text
          : others.length === 1 && others[0].path === 'value'
            ? `${first.text}(${others[0].text})`
            : [first.text, ...assignments.slice(1)].join(', ');
      return { full: stateText(component, values), brief };
    });
  }
}

/** `seen=[1,0,0]` for the elements of an array, since a server has one with a slot for each client. */
function assignmentsOf(leaves: readonly { path: string; text: string }[]): string[] {
  return [...groupBy(leaves, ({ path }) => path.replace(/\[\d+\]$/, ''))].map(([name, own]) =>
    own[0].path === name ? `${name}=${own[0].text}` : `${name}=[${own.map(({ text }) => text).join()}]`,
  );
}

function bracketed(text: string): string {
  return text.includes(', ') ? `(${text})` : text;
}

/** `rack.slot` for `rack[0].slot[1]`. */
export function stemOf(name: string): string {
  return name.replace(/\[\d+\]/g, '');
}

export function cutTo(lines: readonly string[], most: number): string[] {
  return lines.length > most
    ? [...lines.slice(0, most - 1), `and ${formatCount(lines.length - most + 1)} more`]
    : [...lines];
}
