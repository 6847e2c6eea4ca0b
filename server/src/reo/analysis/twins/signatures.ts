// Descriptions of a module's members that depend on no name and no order: satisfy counts of cofactors.
import type { Bdd } from '../../../bdd/bdd.js';
import { BitVector, widthFor } from '../../../bdd/integers.js';
import { Renaming, type Manager } from '../../../bdd/manager.js';
import { getOrAdd } from '../../../core/collections.js';
import type { Component } from '../module/component.js';
import { TermEncoding } from '../symbolic/term-encoding.js';
import type { FlowCode } from '../symbolic/unit.js';
import { and, constant, equal, variable, within, type Term } from '../values/terms.js';
import { withChoicesSpelt } from './choices.js';
import { membersOf, type Member } from './members.js';

/** Signatures only narrow the search, so a long array may be described by its first elements. */
const MOST_ELEMENTS_PROBED = 4;
const MOST_JOINT_PROBES = 3;

export class Signatures {
  readonly members: readonly Member[];
  readonly encoding: TermEncoding;
  /** Bits can spell more values than a type has. */
  readonly states: Bdd;
  readonly steps: Bdd;
  readonly propositions: readonly Bdd[];
  private readonly variables: readonly number[];
  private readonly toNext: Renaming;
  private readonly probes = new Map<number, Bdd[]>();
  private readonly known = new Map<string, string>();

  constructor(
    private readonly manager: Manager,
    private readonly component: Component,
    private readonly flows: readonly FlowCode[],
  ) {
    this.members = membersOf(component);
    const { now, next, moves } = (this.encoding = new TermEncoding(manager, withChoicesSpelt(component), flows));
    this.variables = [...flows.flat(), ...now, ...next];
    this.toNext = new Renaming(now, next);
    this.states = this.where(and(component.scalars.map(({ low, high }, at) => within(this.scalar(at), low, high))));
    this.steps = moves.and(this.states);
    this.propositions = component.propositions.map(({ condition }) => this.where(condition).and(this.states));
  }

  get ofModule(): string {
    return this.counts([this.encoding.initial, this.steps], [this.manager.true]);
  }

  /** The input and output signatures: how many initial states and steps there are with each value, before and after. */
  of(member: number): string {
    return getOrAdd(this.known, `${member}`, () => {
      const { shape } = this.members[member];
      // Its type alone identifies it.
      if (this.members.filter(own => own.shape === shape).length === 1) return shape;
      const literals = this.members.flatMap((own, at) =>
        own.kind === 'literal' && own.owner === member ? [this.of(at)] : [],
      );
      const counts = this.counts([this.encoding.initial, this.steps], this.probesOf(member));
      return `${shape} ${counts} (${literals.sort().join()})`;
    });
  }

  /** Propositions are the module's outputs, but in no known order. */
  inPropositions(member: number): string {
    return getOrAdd(this.known, `${member} outputs`, () =>
      this.propositions
        .map(holds => this.counts([holds], this.probesOf(member)))
        .sort()
        .join(),
    );
  }

  /** The iterating signature: the same counts, within the cofactors of a member that already has its partner. */
  beside(member: number, identified: number): string {
    return getOrAdd(this.known, `${member} ${identified}`, () => {
      const [own, other] = [member, identified].map(at => this.probesOf(at).slice(0, MOST_JOINT_PROBES));
      return this.manager.scope(() =>
        this.counts(
          other.map(probe => this.steps.and(probe)),
          own,
        ),
      );
    });
  }

  private counts(functions: readonly Bdd[], probes: readonly Bdd[]): string {
    return this.manager.scope(() =>
      functions.flatMap(own => probes.map(probe => own.and(probe).count(this.variables))).join(':'),
    );
  }

  private probesOf(index: number): Bdd[] {
    return getOrAdd(this.probes, index, () =>
      this.manager.scope(() => this.probesFor(this.members[index])).map(probe => probe.keep()),
    );
  }

  private probesFor(member: Member): Bdd[] {
    const { manager, toNext } = this;
    if (member.kind === 'port')
      return member.ends.slice(0, MOST_ELEMENTS_PROBED).flatMap(end => {
        const code = this.flows[end];
        return [BitVector.unsigned(manager, code).isNonZero(), manager.variable(code[0])];
      });
    return member.scalars.slice(0, MOST_ELEMENTS_PROBED).flatMap(scalar => {
      const has = (value: number): Bdd[] => {
        const now = this.where(equal(this.scalar(scalar), constant(value)));
        return [now, now.rename(toNext)];
      };
      if (member.kind === 'literal') return has(member.value);
      const { low, high } = this.component.scalars[scalar];
      const bits = this.encoding.vectorOf(this.scalar(scalar)).equals(BitVector.constant(manager, low)).support();
      const stays = manager.all(bits.map(bit => manager.variable(bit).iff(manager.variable(bit).rename(toNext))));
      const isEnum = this.members.some(own => own.kind === 'literal' && own.scalars.includes(scalar));
      return isEnum ? [stays] : [stays, ...has(low), ...(high > low + 1 ? has(high) : [])];
    });
  }

  private scalar(at: number): Term {
    const { low, high } = this.component.scalars[at];
    return variable(at, Math.max(-low, high));
  }

  private where(condition: Term): Bdd {
    return this.manager.scope(() => this.encoding.vectorOf(condition).isNonZero());
  }
}

export function flowCodesFor(manager: Manager, { ends, dataCount }: Component): FlowCode[] {
  return ends.map(() => manager.addVariables(widthFor(dataCount + 1)));
}
