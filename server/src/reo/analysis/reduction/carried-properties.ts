// Says a property of the original in the words of its reduction. The parts know how a sum is written; this knows the rest.
import type { Budget } from '../../../core/budget.js';
import { getOrAdd } from '../../../core/collections.js';
import { instanceName, type Netlist } from '../circuit/netlist.js';
import type { Summands } from '../symbolic/unit.js';
import { isConstant, plus, variable, type Term } from '../values/terms.js';
import type { Type } from '../values/types.js';
import { mapAtoms, observablesIn, type Claim, type Observable } from '../verification/formula.js';
import { Observations } from '../verification/observations.js';
import { CountingForm, type Vocabulary } from './counting-form.js';
import { withVariables } from '../values/rewriting.js';
import { FormulaText } from './formula-text.js';
import type { ReducedPart } from './parts.js';
import { conditionAt, flowAt, Quantities } from './quantities.js';
import { exportedName } from './writing.js';

/** How the reduced model stands for the original. */
export interface ReducedReading {
  /** It has the original's instances with states, though perhaps under other numbers. */
  readonly netlist: Netlist;
  readonly dataType: Type;
  readonly parts: readonly ReducedPart[];
}

/** A reason completes "is left out, because". */
export type Carried = { readonly formula: string } | { readonly reason: string };

export const IS_UNDER_FAIRNESS = 'it is checked under fairness, which a reduction does not keep';
export const READS_HIDDEN_NODE = 'it reads a hidden node, and a reduction keeps the flow at exported nodes only';

/** A formula that has the same verdict in the reduced model as the claim has in `original`. */
export function carriedFormula(claim: Claim, original: Netlist, reading: ReducedReading, budget: Budget): Carried {
  if (claim.fairness.length > 0) return { reason: IS_UNDER_FAIRNESS };
  const writer = new ObservableWriter(original, reading);
  const observations = new Observations();
  const renumbered = mapAtoms(claim.formula, term =>
    withVariables(term, ({ value, magnitude }) => observations.termFor(claim.observables[value], magnitude)),
  );
  const terms = new Map<number, Term | undefined>();
  const termOf = (number: number): Term | undefined => {
    if (!terms.has(number)) terms.set(number, writer.termFor(observations.all[number]));
    return terms.get(number);
  };
  const isWritable = (number: number): boolean => termOf(number) !== undefined;
  const countTuples: Vocabulary['countTuples'] = (tuples, conditions) => {
    const count = writer.countTuples(tuples, conditions);
    if (!count || isConstant(count)) return count;
    // It is no observable, so it takes a number that none has.
    const number = -1 - terms.size;
    terms.set(number, count);
    return variable(number, tuples.length);
  };
  const formula = new CountingForm(observations, { isWritable, countTuples }, original, budget).of(renumbered);
  const obstacle = observablesIn(formula).find(number => !isWritable(number));
  if (obstacle !== undefined) return { reason: writer.reasonAgainst(observations.all[obstacle]) };
  const written = mapAtoms(formula, term => withVariables(term, ({ value }) => termOf(value)!));
  return { formula: new FormulaText(writer.quantities.all).of(written) };
}

/** Writes what a property reads of a step. Every form of reduction keeps the same of that. */
export class StepWriter {
  constructor(
    private readonly original: Netlist,
    private readonly dataType: Type,
    private readonly quantities: Quantities,
  ) {}

  /** None if the reduced model cannot say it. */
  termFor(observable: Observable): Term | undefined {
    if (observable.kind === 'deadlock') return this.quantities.termFor(conditionAt('deadlock'), 1);
    const end = this.endOf(observable);
    const flow = end >= 0 ? flowAt(exportedName(this.original, end), this.dataType) : undefined;
    return flow && this.quantities.termFor(flow, this.original.dataCount);
  }

  reasonAgainst(observable: Observable): string {
    if (this.endOf(observable) >= 0) return 'it reads a datum, and Data has too many values to list';
    return observable.kind === 'flow'
      ? READS_HIDDEN_NODE
      : 'it asks what takes part in a step, which a reduction does not keep';
  }

  /** The exported node whose flow it is, or -1. */
  private endOf(observable: Observable): number {
    return this.original.ends.findIndex(({ node }) => observable.kind === 'flow' && node === observable.node);
  }
}

class ObservableWriter {
  readonly quantities = new Quantities();
  private readonly steps: StepWriter;
  private readonly partOf = new Map<number, ReducedPart>();
  /** For each instance of the original, its number in the reading. */
  private readonly numbers: readonly (number | undefined)[];

  constructor(
    private readonly original: Netlist,
    private readonly reading: ReducedReading,
  ) {
    this.steps = new StepWriter(original, reading.dataType, this.quantities);
    for (const part of reading.parts) for (const instance of part.instances) this.partOf.set(instance, part);
    const byPlacement = new Map(reading.netlist.instances.map(({ placement }, instance) => [placement, instance]));
    this.numbers = original.instances.map(({ placement }, instance) =>
      reading.netlist === original ? instance : placement && byPlacement.get(placement),
    );
  }

  /** None if the reduced model cannot say it. */
  termFor(observable: Observable): Term | undefined {
    if (observable.kind !== 'sum') return this.steps.termFor(observable);
    const shares = this.sharesOf(observable.summands).map(({ share }) => share);
    return shares.every(share => share !== undefined) ? plus(shares) : undefined;
  }

  countTuples(tuples: readonly (readonly number[])[], conditions: readonly Term[]): Term | undefined {
    const renumbered = tuples.map(tuple => tuple.map(instance => this.numbers[instance] ?? -1));
    return this.partOf.get(renumbered[0][0])?.countTuples?.(renumbered, conditions, this.quantities);
  }

  reasonAgainst(observable: Observable): string {
    if (observable.kind !== 'sum') return this.steps.reasonAgainst(observable);
    const { instance, part } = this.sharesOf(observable.summands).find(({ share }) => !share)!;
    const name = instanceName(this.original.instances[instance]);
    return part?.instances.length === 1
      ? `it reads a variable of ${name} that has too many values to list`
      : `it tells ${name} from its copies, which the reduction does not`;
  }

  /** For each part that the sum reads: one instance that it reads there, and the part's share. */
  private sharesOf(summands: Summands): { instance: number; part?: ReducedPart; share?: Term }[] {
    const read = new Map<ReducedPart | undefined, { instance: number; summands: Map<number, Term> }>();
    for (const [instance, term] of summands) {
      const number = this.numbers[instance] ?? -1;
      getOrAdd(read, this.partOf.get(number), () => ({ instance, summands: new Map() })).summands.set(number, term);
    }
    return [...read].map(([part, own]) => ({
      instance: own.instance,
      part,
      share: part?.share(own.summands, this.quantities),
    }));
  }
}
