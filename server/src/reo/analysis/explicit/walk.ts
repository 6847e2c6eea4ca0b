// Follows a path of the quotient with real copies.
import { OutOfBudget } from '../../../core/budget.js';
import { compareSequences, unique } from '../../../core/collections.js';
import { formatCount } from '../../../core/wording.js';
import { permuted } from '../../../groups/cell-layout.js';
import { Labelling } from '../../../groups/labelling.js';
import { SILENT } from '../automaton.js';
import { LIMITS } from '../limits.js';
import { stateOfCells } from '../rules/rule-circuit.js';
import type { ProposedRun, ProposedStep } from '../verification/confirm.js';
import type { OrbitSpace } from './orbit-space.js';
import type { Step } from './step.js';

export class Walk {
  /** By point of the state that stands for the orbit, the real point. */
  realPoints: Int32Array;
  private readonly labelling: Labelling;
  private readonly cells: Int32Array;
  private readonly realStates: Int32Array[];
  private readonly steps: ProposedStep[] = [];

  /** `observed` are the nodes whose flow the claim reads. */
  constructor(
    private readonly space: OrbitSpace,
    start: number,
    private readonly observed: readonly number[] = [],
  ) {
    const real = space.initialStates().get(start)!;
    // Where the search has a labelling, this one makes the same choices, but keeps track of every point.
    this.labelling = new Labelling(space.acting.group, space.circuit.layout, space.budget, () => true);
    this.cells = new Int32Array(real.length);
    this.realPoints = this.moveTo(real);
    this.realStates = [real];
  }

  get length(): number {
    return this.steps.length;
  }

  /** Two twins change roles, which leaves the real state as it is. */
  swapTwins(first: Int32Array, second: Int32Array): void {
    const { realPoints } = this;
    first.forEach(
      (point, at) => ([realPoints[point], realPoints[second[at]]] = [realPoints[second[at]], realPoints[point]]),
    );
  }

  /** `chosenData` fills in data that the steps leave open. */
  take(steps: readonly Step[], chosenData: ReadonlyMap<number, number> = new Map()): void {
    const { space, cells, realPoints } = this;
    const { circuit, acting } = space;
    const { instances, ends } = circuit.netlist;
    if (this.length > LIMITS.runLength)
      throw new OutOfBudget(`the run is longer than the limit of ${formatCount(LIMITS.runLength)} steps`);
    space.budget.tick(realPoints.length >> 2);
    const next = cells.slice();
    for (const step of steps) step.apply(cells, next);
    const flow = new Map([...steps.flatMap(({ data }) => [...data]), ...chosenData]);
    const shown = unique([...(acting.mapsWiring ? ends : []).map(({ node }) => node), ...this.observed]);
    const data = shown.map((node): [number, number] => {
      const datum = flow.get(node) ?? SILENT;
      const real = acting.mapsWiring ? realPoints[instances.length + node] - instances.length : node;
      return [real, datum < 0 ? datum : circuit.renamedDatum(node, datum, realPoints)];
    });
    const movers = acting.mapsWiring
      ? steps.flatMap(step => step.movers.map(instance => realPoints[instance]))
      : undefined;
    this.steps.push({ data: new Map(data), movers });
    this.realStates.push(permuted(circuit.layout, next, realPoints));
    this.realPoints = this.moveTo(next).map(source => realPoints[source]);
  }

  /** Whether the real state is the one that the walk had after this many steps. */
  isBackAt(position: number): boolean {
    const [then, now] = [this.realStates[position], this.realStates.at(-1)!];
    return then.every((value, cell) => value === now[cell]);
  }

  /** With a loop, the walk must be back at its start. */
  proposal(loopStart?: number): ProposedRun {
    const { circuit, automatonOf } = this.space;
    const real = loopStart === undefined ? this.realStates : this.realStates.slice(0, -1);
    const states = real.map(cells => stateOfCells(circuit, cells, automatonOf));
    return { states, steps: this.steps, loopStart };
  }

  /** Goes on from the representative of this state. Gives for each of its points the one that it has in the state. */
  private moveTo(state: Int32Array): Int32Array {
    const { space, labelling, cells } = this;
    const image = new Int32Array(cells.length);
    space.read(space.numberOf(state), cells);
    labelling.canonicalise(state, image);
    const sources = labelling.sources.slice();
    if (compareSequences(image, cells) === 0) return sources;
    labelling.canonicalise(cells, image);
    return labelling.positions.map(position => sources[position]);
  }
}
