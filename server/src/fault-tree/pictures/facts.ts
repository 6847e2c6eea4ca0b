// What the pictures of a tree say about it. A fact that does not fit in the budget is left out, with a note.
import { attempt, type Budget } from '../../core/budget.js';
import { closureOf, getOrAdd, unique } from '../../core/collections.js';
import { encloses } from '../../core/text.js';
import { counted, formatNumber, listed } from '../../core/wording.js';
import { namesOf } from '../advice/cut-set-words.js';
import { estimateInWords } from '../advice/dynamic-reports.js';
import { elementsBelow } from '../analysis/circuit.js';
import { isSettled, leavesAChoice, middleOf, type Estimate } from '../analysis/dynamic/estimate.js';
import { findGateFigures, type GateFigures } from '../analysis/gate-figures.js';
import { structuralSymmetry } from '../analysis/symmetry/structure.js';
import { cheapEstimate, dynamicHintSearches } from '../dynamic-extras.js';
import { DynamicSession } from '../dynamic-session.js';
import { hasOutput, isDynamic } from '../model.js';
import type { Session } from '../session.js';

/** A picture follows the typing, so no one fact may take long. */
const SECONDS_FOR_A_FACT = 5;
const DIGITS = 3;

export interface Orbits {
  readonly legend: readonly string[];
  readonly numberOf: ReadonlyMap<number, number>;
}

export function estimateLabel(estimate: Estimate): string {
  if (!isSettled(estimate)) return estimateInWords(estimate);
  return unique([estimate.least, estimate.greatest].map(own => formatNumber(middleOf(own), DIGITS))).join(' to ');
}

export class Facts {
  readonly notes: string[] = [];
  /** The top, and the gates without an output, which act on it from the side. */
  readonly roots: readonly number[];
  readonly members: readonly number[];
  /** Whether the static analyses apply. */
  readonly isAnalysable: boolean;
  readonly dynamic?: DynamicSession;
  /** Whether there is no number at all. The notes say why. */
  readonly isRefused: boolean;
  private parents?: Map<number, number[]>;

  constructor(
    readonly session: Session,
    readonly useSymmetry: boolean,
    private readonly budget: Budget,
  ) {
    const { tree, top, time } = session;
    this.roots = [top, ...[...tree.elements.keys()].filter(at => at !== top && !hasOutput(tree.elements[at]))];
    this.members = [...new Set(this.roots.flatMap(root => elementsBelow(tree, root)))];
    this.isAnalysable = session.obstacles.length === 0;
    const dynamic = (this.dynamic = isDynamic(tree) ? new DynamicSession(tree, top, time, useSymmetry) : undefined);
    const obstacles = dynamic ? this.find('the top event', own => dynamic.obstacles(own)) : session.obstacles;
    this.isRefused = obstacles?.length !== 0;
    this.notes.push(...(obstacles ?? []).slice(0, 1).map(({ message }) => message));
  }

  /** `what` follows "No answer for". */
  find<T>(what: string, compute: (budget: Budget) => T): T | undefined {
    const outcome = attempt(() => compute(this.budget.withSeconds(SECONDS_FOR_A_FACT)));
    if (outcome.kind === 'result') return outcome.value;
    const note = `No answer for ${what}: ${outcome.reason}.`;
    if (!this.notes.includes(note)) this.notes.push(note);
    return undefined;
  }

  /** Of a static tree. If not, the notes say why. */
  hasProbability(): boolean {
    const problems = this.isAnalysable ? this.find('the top event', own => this.session.lawProblems(own)) : undefined;
    this.notes.push(...(problems ?? []).slice(0, 1).map(({ message }) => message));
    return problems?.length === 0;
  }

  orbits(): Orbits {
    const { session } = this;
    const found = this.hasOrbits()
      ? this.find('the symmetry', own => (this.dynamic ?? session).symmetry(own))
      : undefined;
    if (found?.complete === false) this.notes.push('The search for symmetry was cut short, so orbits may be larger.');
    const orbits = (found?.orbits ?? []).filter(([first]) => session.tree.elements[first].kind === 'event');
    return {
      legend: orbits.map(
        orbit => `Orbit of ${counted(orbit.length, 'event')}: ${listed(namesOf(session.tree, orbit))}`,
      ),
      numberOf: new Map(orbits.flatMap((orbit, at) => orbit.map(event => [event, at] as const))),
    };
  }

  /** By element, the first of its mirror images in the drawing. */
  twins(): Map<number, number> {
    const { tree, top } = this.session;
    // A spare gate that is not drawn may still take a spare from one that is.
    const members = this.dynamic ? [...tree.elements.keys()] : this.members;
    const found = this.find('the mirror images', own => structuralSymmetry(tree, members, top, own));
    return new Map(found?.orbits.flatMap(orbit => orbit.map(element => [element, orbit[0]] as const)));
  }

  /** By element, as a short label. Missing where there is none. */
  probabilities(drawn: readonly number[]): Map<number, string> {
    if (this.isRefused) return new Map();
    if (this.dynamic) return this.dynamicProbabilities(this.dynamic, drawn);
    const { logic, tree, chanceOf } = this.session;
    const figures = new Map<number, GateFigures>();
    this.find('some gates', own => findGateFigures(logic, tree.elements.length, chanceOf, figures, own));
    const of = (element: number, literal: number): number =>
      tree.elements[element].kind === 'event' ? chanceOf(element).failed : (figures.get(literal)?.probability ?? NaN);
    return new Map(
      drawn.flatMap(element => {
        const value = logic.literals.has(element) ? of(element, logic.literals.get(element)!) : NaN;
        return Number.isNaN(value) ? [] : [[element, formatNumber(value, DIGITS)] as const];
      }),
    );
  }

  /** By element, what keeps it out of an orbit. */
  oddities(): Map<number, string> {
    if (!this.hasOrbits()) return new Map();
    const { elements } = this.session.tree;
    const searches = this.dynamic
      ? dynamicHintSearches(this.dynamic, undefined)
      : this.session.symmetryHintSearches(undefined);
    const hints = searches.flatMap(search => this.find('the symmetry', search) ?? []);
    return new Map(
      hints.flatMap(({ span, message }) => {
        const element = this.members.find(own => encloses(elements[own].span, span));
        return element === undefined ? [] : [[element, message] as const];
      }),
    );
  }

  /** The elements, and all gates above them. */
  above(elements: Iterable<number>): Set<number> {
    const parents = (this.parents ??= this.findParents());
    return closureOf(elements, element => parents.get(element) ?? []);
  }

  private hasOrbits(): boolean {
    return this.useSymmetry && (this.isAnalysable || this.dynamic !== undefined);
  }

  private dynamicProbabilities(dynamic: DynamicSession, drawn: readonly number[]): Map<number, string> {
    const { tree, top } = dynamic;
    const labels = new Map<number, string>();
    const ofTop = this.find('the top event', own => dynamic.unreliability(own));
    if (ofTop) labels.set(top, estimateLabel(ofTop));
    if (ofTop && !isSettled(ofTop)) this.notes.push('Only bounds on the top event were found in the time given.');
    else if (ofTop && leavesAChoice(ofTop)) this.notes.push('The order of simultaneous failures leaves a range.');
    this.find('some gates', own => {
      for (const element of new Set(drawn)) {
        if (element === top || !hasOutput(tree.elements[element])) continue;
        const estimate = cheapEstimate(dynamic, element, this.useSymmetry, own);
        if (estimate) labels.set(element, estimateLabel(estimate));
      }
    });
    return labels;
  }

  private findParents(): Map<number, number[]> {
    const parents = new Map<number, number[]>();
    for (const element of this.members) {
      const own = this.session.tree.elements[element];
      for (const input of own.kind === 'gate' ? own.inputs : []) getOrAdd(parents, input, () => []).push(element);
    }
    return parents;
  }
}
