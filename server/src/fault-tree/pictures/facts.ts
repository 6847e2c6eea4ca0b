// What the pictures of a tree say about it. A fact that does not fit in the budget is left out, with a note.
import { attempt, type Budget } from '../../core/budget.js';
import { getOrAdd } from '../../core/collections.js';
import { encloses } from '../../core/text.js';
import { counted, listed } from '../../core/wording.js';
import { namesOf } from '../advice/cut-set-words.js';
import { elementsBelow } from '../analysis/circuit.js';
import { findGateFigures, type GateFigures } from '../analysis/gate-figures.js';
import { structuralSymmetry } from '../analysis/symmetry/structure.js';
import { hasOutput } from '../model.js';
import type { Session } from '../session.js';

/** A picture follows the typing, so no one fact may take long. */
const SECONDS_FOR_A_FACT = 5;

export interface Orbits {
  readonly legend: readonly string[];
  readonly numberOf: ReadonlyMap<number, number>;
}

export class Facts {
  readonly notes: string[] = [];
  /** The top, and the gates without an output, which act on it from the side. */
  readonly roots: readonly number[];
  readonly members: readonly number[];
  readonly isAnalysable: boolean;
  private parents?: Map<number, number[]>;

  constructor(
    readonly session: Session,
    readonly useSymmetry: boolean,
    private readonly budget: Budget,
  ) {
    const { tree, top, obstacles } = session;
    this.roots = [top, ...[...tree.elements.keys()].filter(at => at !== top && !hasOutput(tree.elements[at]))];
    this.members = [...new Set(this.roots.flatMap(root => elementsBelow(tree, root)))];
    this.isAnalysable = obstacles.length === 0;
    this.notes.push(...obstacles.slice(0, 1).map(({ message }) => message));
  }

  /** `what` follows "No answer for". */
  find<T>(what: string, compute: (budget: Budget) => T): T | undefined {
    const outcome = attempt(() => compute(this.budget.withSeconds(SECONDS_FOR_A_FACT)));
    if (outcome.kind === 'result') return outcome.value;
    const note = `No answer for ${what}: ${outcome.reason}.`;
    if (!this.notes.includes(note)) this.notes.push(note);
    return undefined;
  }

  orbits(): Orbits {
    const { session } = this;
    const found =
      this.useSymmetry && this.isAnalysable ? this.find('the symmetry', own => session.symmetry(own)) : undefined;
    if (found?.complete === false) this.notes.push('The search for symmetry was cut short, so orbits may be larger.');
    const orbits = found?.orbits ?? [];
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
    const found = this.find('the mirror images', own => structuralSymmetry(tree, this.members, top, own));
    return new Map(found?.orbits.flatMap(orbit => orbit.map(element => [element, orbit[0]] as const)));
  }

  /** By element. NaN or missing where there is none. */
  probabilities(): Map<number, number> {
    if (!this.isAnalysable) return new Map();
    const { logic, tree, chanceOf } = this.session;
    const figures = new Map<number, GateFigures>();
    this.find('some gates', own => findGateFigures(logic, tree.elements.length, chanceOf, figures, own));
    const of = (element: number, literal: number): number =>
      tree.elements[element].kind === 'event' ? chanceOf(element).failed : (figures.get(literal)?.probability ?? NaN);
    return new Map([...logic.literals].map(([element, literal]) => [element, of(element, literal)]));
  }

  /** By element, what keeps it out of an orbit. */
  oddities(): Map<number, string> {
    if (!this.useSymmetry || !this.isAnalysable) return new Map();
    const { elements } = this.session.tree;
    const hints = this.session
      .symmetryHintSearches(undefined)
      .flatMap(search => this.find('the symmetry', search) ?? []);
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
    const found = new Set(elements);
    for (const element of found) for (const parent of parents.get(element) ?? []) found.add(parent);
    return found;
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
