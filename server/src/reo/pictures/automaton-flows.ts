// The flow at exported nodes as the label of a transition: `{A=0, B}`, or τ if there is none.
import { groupBy, range, unique } from '../../core/collections.js';
import { ANY_DATUM, SILENT } from '../analysis/automaton.js';
import type { Netlist } from '../analysis/circuit/netlist.js';
import { datumText, type Type } from '../analysis/values/types.js';

type Flow = readonly number[];

const MOST_SPELT_OUT = 3;

export class FlowWords {
  private readonly names: readonly string[];
  /** The only `source[0]` is `source`, which is how a script may write it too. */
  private readonly shortNames: readonly string[];

  constructor(
    private readonly netlist: Netlist,
    private readonly dataType: Type,
  ) {
    this.names = netlist.ends.map(({ name }) => name);
    this.shortNames = this.names.map(name =>
      /^(source|sink)\[0\]$/.test(name) && !this.names.includes(name.replace('0', '1')) ? name.slice(0, -3) : name,
    );
  }

  full(flow: Flow, names: readonly string[] = this.names): string {
    return braced(firingIn(flow).map(end => this.at(names[end], flow[end])));
  }

  /** A line for each set of nodes that fire. `…` follows one whose data are too irregular to give. */
  brief(flows: readonly Flow[]): string[] {
    return [...groupBy(flows, flow => firingIn(flow).join()).values()].flatMap(alike => {
      const pattern = alike.length > 1 ? this.patternOf(alike) : undefined;
      if (pattern) return [pattern];
      if (alike.length <= MOST_SPELT_OUT) return alike.map(flow => this.full(flow, this.shortNames));
      return [`${braced(firingIn(alike[0]).map(end => this.shortNames[end]))} …`];
    });
  }

  /** A name alone means any datum. */
  private at(name: string, datum: number): string {
    return datum === ANY_DATUM || this.netlist.dataCount === 1 ? name : `${name}=${datumText(this.dataType, datum)}`;
  }

  /** `{A, B=A, C=0}`, if the flows are exactly those in which each datum is free, fixed or equal to an earlier one. */
  private patternOf(flows: readonly Flow[]): string | undefined {
    const { dataCount } = this.netlist;
    const free: number[] = [];
    const parts = firingIn(flows[0]).map(end => {
      const name = this.shortNames[end];
      if (unique(flows.map(flow => flow[end])).length === 1) return this.at(name, flows[0][end]);
      const same = free.find(other => flows.every(flow => flow[end] === flow[other] && flow[end] !== ANY_DATUM));
      if (same !== undefined) return `${name}=${this.shortNames[same]}`;
      free.push(end);
      return name;
    });
    // Flows without a wildcard cannot overlap, so counting them shows whether all are there.
    const coversAll = flows.some(flow => free.every(end => flow[end] === ANY_DATUM));
    const exact = flows.filter(flow => free.every(end => flow[end] !== ANY_DATUM)).length;
    return coversAll || exact === dataCount ** free.length ? braced(parts) : undefined;
  }
}

function firingIn(flow: Flow): number[] {
  return range(flow.length).filter(end => flow[end] !== SILENT);
}

function braced(parts: readonly string[]): string {
  return parts.length === 0 ? 'τ' : `{${parts.join(', ')}}`;
}
