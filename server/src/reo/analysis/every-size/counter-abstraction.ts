import type { Budget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import { SequenceTable } from '../states/sequence-table.js';
import { and, atMost, not, type Term } from '../values/terms.js';
import type { CounterSystem } from './counter-system.js';
import { combination, composition, constantRow, Polyhedron, variableRow, type Row } from './polyhedron.js';
import { refuse } from './undecided.js';
import { Valuation } from './valuation.js';

/** The states with this control state whose variables have these values, at some point of the region. */
export interface StateSet {
  readonly control: number;
  readonly valuation: Valuation;
  readonly region: Polyhedron;
}

export interface Precision {
  /** The level that stands for itself and all higher ones. */
  readonly many: number;
  /** Whether each cell also bounds the system's `differences`, which a counter that saturates needs. */
  readonly boundsDifferences: boolean;
}

interface Cell {
  readonly control: number;
  /** The value of each gauge, where `many` stands for that number or more. */
  readonly levels: readonly number[];
  /** What is 0 in all the states that have been met in the cell. */
  equations: readonly Row[];
  /** What each difference has been at most. */
  readonly ceilings: number[];
}

/**
 * Explores a counter system with the gauges 0, 1, …, `many` or more, and keeps the linear equations that hold in each
 * such cell. Those tie a register to the counts that it mirrors, so that its guards can be decided.
 */
export class CounterAbstraction {
  private readonly gauges: readonly Row[];
  private readonly sizeBounds: readonly Row[];
  private readonly differences: readonly Row[];
  private readonly table = new SequenceTable();
  private readonly cells: Cell[] = [];
  private readonly pending = new Set<Cell>();

  constructor(
    readonly system: CounterSystem,
    private readonly precision: Precision,
    budget: Budget,
  ) {
    const rowOf = (linear: Term): Row => this.identity().cases(linear, Polyhedron.everything(budget))[0].value;
    this.gauges = system.gauges.map(rowOf);
    this.sizeBounds = system.sizeBounds.map(rowOf);
    this.differences = precision.boundsDifferences ? system.differences.map(rowOf) : [];
    this.requireStart(budget);
    for (const states of this.initialStates(budget)) this.include(states, []);
    for (const cell of this.pending) {
      this.pending.delete(cell);
      for (const states of this.statesOf(cell, budget)) {
        for (const after of this.successors(states)) this.include(after, this.unchangedLevels(cell, states, after));
      }
    }
  }

  initialStates(budget: Budget): StateSet[] {
    const valuation = this.identity();
    const region = Polyhedron.everything(budget).whereNonNegative([...this.sizeBounds, ...this.gauges]);
    return (region ? valuation.where(this.system.initial, region) : []).flatMap(own =>
      this.system.initialControls.map(control => ({ control, valuation, region: own })),
    );
  }

  /** Every reachable state of every size is among these. */
  *states(budget: Budget): Generator<StateSet> {
    for (const cell of this.cells) yield* this.statesOf(cell, budget);
  }

  *successors({ control, valuation: given, region }: StateSet): Generator<StateSet> {
    for (const rule of this.system.rulesFrom(control)) {
      const valuation = given.apart();
      let outcomes = valuation.where(rule.guard, region).map(own => ({ values: valuation.values, region: own }));
      for (const { variable, value } of rule.assignments) {
        outcomes = outcomes.flatMap(({ values, region: own }) =>
          valuation.cases(value, own).map(next => ({ values: values.with(variable, next.value), region: next.region })),
        );
      }
      for (const { values, region: own } of outcomes)
        yield { control: rule.control, valuation: valuation.apart(values), region: own };
    }
  }

  /** A size at which a variable has no initial value is an error in the model, and nothing may be said to hold there. */
  private requireStart(budget: Budget): void {
    const { system } = this;
    const sizes = Polyhedron.everything(budget).whereNonNegative(this.sizeBounds)!;
    for (const { registers, span } of system.circuit.sized.values()) {
      const fits = and(
        registers.flatMap(({ low, high, initial = low }) => [atMost(low, initial), atMost(initial, high)]),
      );
      if (this.identity().where(system.withQuotientsNamed(not(fits)), sizes).length > 0)
        refuse('at some size a variable may start outside its range', span);
    }
  }

  private statesOf({ control, levels, equations, ceilings }: Cell, budget: Budget): StateSet[] {
    const bounds = [
      ...this.gauges.map((gauge, at) => above(gauge, levels[at])),
      ...this.differences.flatMap((row, at) =>
        ceilings[at] < Infinity ? [combination(above(row, ceilings[at]), -1)] : [],
      ),
    ];
    const region = equations
      .reduce<Polyhedron | undefined>((sofar, row) => sofar?.whereZero(row), Polyhedron.everything(budget))
      ?.whereNonNegative([...this.sizeBounds, ...bounds]);
    return region ? [{ control, valuation: this.identity(), region }] : [];
  }

  private unchangedLevels({ levels }: Cell, before: StateSet, after: StateSet): (number | undefined)[] {
    const isKept = (factor: number, at: number): boolean =>
      at === 0 || factor === 0 || before.valuation.values[at - 1] === after.valuation.values[at - 1];
    return this.gauges.map((gauge, at) => (gauge.every(isKept) ? levels[at] : undefined));
  }

  /** Cuts the states up by the levels that are not yet known, and joins each piece to its cell. */
  private include({ control, valuation: { values }, region }: StateSet, known: readonly (number | undefined)[]): void {
    const levels: number[] = [];
    const cut = (piece: Polyhedron, at: number): void => {
      if (at === this.gauges.length) return this.join(control, levels, piece, values);
      const pieces: [number, Polyhedron][] =
        known[at] === undefined ? this.byLevel(composition(this.gauges[at], values), piece) : [[known[at], piece]];
      for (const [level, own] of pieces) {
        levels[at] = level;
        cut(own, at + 1);
      }
    };
    cut(region, 0);
  }

  private byLevel(gauge: Row, region: Polyhedron): [level: number, Polyhedron][] {
    const { many } = this.precision;
    const fixed = region.valueOf(gauge);
    if (fixed !== undefined) return fixed < 0 ? [] : [[Math.min(fixed, many), region]];
    const pieces: [number, Polyhedron][] = [];
    for (let level = many; level >= 0; level--) {
      const excess = above(gauge, level);
      if (level < many && !region.whereNonNegative([combination(excess, -1)])) break;
      const piece = level === many ? region.whereNonNegative([excess]) : region.whereZero(excess);
      if (piece) pieces.push([level, piece]);
    }
    return pieces;
  }

  private join(control: number, levels: readonly number[], region: Polyhedron, values: readonly Row[]): void {
    const { special } = this.system.circuit;
    const number = this.table.numberOf([control, ...levels]);
    // No point meets all of these equations, so a new cell starts empty.
    const cell = (this.cells[number] ??= {
      control,
      levels: [...levels],
      equations: [constantRow(1), ...range(values.length).map(variableRow)],
      ceilings: this.differences.map(() => -special),
    });
    const equations = region.vanishing(cell.equations, values);
    if (equations.length < cell.equations.length) this.pending.add(cell);
    cell.equations = equations;
    const { ceilings } = cell;
    this.differences.forEach((row, at) => {
      while (ceilings[at] < Infinity && region.whereNonNegative([above(composition(row, values), ceilings[at] + 1)])) {
        // The counts leave out the special copies, so a register that tracks one is off by no more than those.
        ceilings[at] = ceilings[at] < special ? ceilings[at] + 1 : Infinity;
        this.pending.add(cell);
      }
    });
  }

  private identity(): Valuation {
    return Valuation.identity(this.system.dimension);
  }
}

function above(gauge: Row, level: number): Row {
  return combination(gauge, 1, constantRow(level), -1);
}
