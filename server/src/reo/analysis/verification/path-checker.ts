import type { Bdd } from '../../../bdd/bdd.js';
import { getOrAdd } from '../../../core/collections.js';
import { TRUE, type Term } from '../values/terms.js';
import { fairCore, fairLasso, type StreettPair } from './fair-cycles.js';
import { atom, formulaOf, isEventually, isTemporal, type Formula } from './formula.js';
import type { Region, RunGraph, Trail } from './run-graph.js';

const ANY_FAIR_PATH = formulaOf('G', atom(TRUE));

/**
 * Finds the positions from which some fair path satisfies a formula. The formula has no A, negation only before E, and
 * no operator that needs two things of one path: what stands under G, left of U, or beside another conjunct is decided
 * by the position alone.
 */
export class PathChecker {
  private readonly known = new Map<Formula, Bdd>();
  private readonly cycles = new Map<Formula, { way: Region; core: Region }>();

  constructor(
    readonly graph: RunGraph,
    readonly atomOf: (term: Term) => Bdd,
    readonly pairs: readonly StreettPair[],
    /** Holds what all formulas under this fairness share. */
    private readonly shared: { fairPositions?: Bdd },
  ) {}

  /**
   * A run from an initial state that shows as much of the formula as one run can, if it holds in any. With `isEndless`
   * the run goes on to a fair loop, if there is one. With `needsPath`, there must be one.
   */
  witness(formula: Formula, isEndless: boolean, needsPath: boolean): (() => Trail) | undefined {
    const { graph } = this;
    const { initial } = graph.system;
    const path = formula.kind === 'E' ? formula.operands[0] : formula;
    // Every vertex is reachable, so what must hold some time needs no search.
    if (isEventually(path)) {
      const [, second] = path.operands;
      const goal = this.whereFair(second);
      if (!graph.hasPosition(goal)) return undefined;
      return () => this.followed(graph.path(initial, graph.whole, goal)!, second, isEndless);
    }
    const starts = initial.and(needsPath ? this.whereFair(formula) : this.where(formula));
    return graph.hasPosition(starts) ? () => this.show(formula, starts, isEndless) : undefined;
  }

  private where(formula: Formula): Bdd {
    const { graph } = this;
    const [first, second] = formula.operands;
    return getOrAdd(this.known, formula, () => {
      switch (formula.kind) {
        case 'atom':
          return this.atomOf(formula.term);
        case 'not':
          return this.where(first).not();
        case 'and':
          return graph.manager.all(formula.operands.map(operand => this.where(operand)));
        case 'or':
          return graph.manager.any(formula.operands.map(operand => this.where(operand)));
        case 'X':
          return graph.into(graph.sourcesOf(this.whereFair(first)));
        case 'G': {
          const { way, core } = this.cyclesOf(formula);
          return this.where(first).and(graph.into(graph.reaching(core.vertices, way)));
        }
        case 'U': {
          const [way, goal] = [this.where(first), this.whereFair(second)];
          return goal.or(way.and(graph.into(graph.reaching(graph.sourcesOf(goal), graph.within(way)))));
        }
        default:
          return graph.sourcesOf(this.where(first));
      }
    });
  }

  /** Where the formula holds, and a fair path goes on. */
  private whereFair(formula: Formula): Bdd {
    if (formula.kind === 'or') return this.graph.manager.any(formula.operands.map(part => this.whereFair(part)));
    const set = this.where(formula);
    const hasPath = ({ kind, operands }: Formula): boolean =>
      kind === 'and'
        ? operands.some(hasPath)
        : kind === 'or'
          ? operands.every(hasPath)
          : ['X', 'G', 'U'].includes(kind);
    return hasPath(formula) || !this.graph.hasPosition(set) ? set : set.and(this.fairPositions());
  }

  private fairPositions(): Bdd {
    if (this.pairs.length === 0) return this.graph.manager.true;
    return (this.shared.fairPositions ??= this.where(ANY_FAIR_PATH).keep());
  }

  private cyclesOf(always: Formula): { way: Region; core: Region } {
    return getOrAdd(this.cycles, always, () => {
      const way = this.graph.within(this.where(always.operands[0]));
      return { way, core: fairCore(this.graph, way, this.pairs) };
    });
  }

  /** The formula holds at all positions of `starts`. */
  private show(formula: Formula, starts: Bdd, isEndless: boolean): Trail {
    const { graph } = this;
    const [first, second] = formula.operands;
    switch (formula.kind) {
      case 'E':
        return this.show(first, graph.sourcesOf(starts).and(this.where(first)), isEndless);
      case 'G': {
        const { way, core } = this.cyclesOf(formula);
        return fairLasso(graph, starts, way, core, this.pairs);
      }
      case 'U':
        return this.followed(
          graph.path(starts, graph.within(this.where(first)), this.whereFair(second))!,
          second,
          isEndless,
        );
      case 'X': {
        const start = graph.pick(starts);
        return this.followed([start, graph.pick(graph.targetsOf(start).and(this.whereFair(first)))], first, isEndless);
      }
      case 'and':
      case 'or': {
        const part = formula.operands.find(
          own => isTemporal(own) && own.kind !== 'not' && graph.hasPosition(starts.and(this.where(own))),
        );
        if (part) return this.show(part, starts.and(this.where(part)), isEndless);
      }
    }
    const fair = isEndless ? starts.and(this.fairPositions()) : graph.manager.false;
    return graph.hasPosition(fair) ? this.show(ANY_FAIR_PATH, fair, true) : { positions: [graph.pick(starts)] };
  }

  private followed(path: readonly Bdd[], formula: Formula, isEndless: boolean): Trail {
    const { positions, loopStart } = this.show(formula, path.at(-1)!, isEndless);
    return {
      positions: [...path.slice(0, -1), ...positions],
      loopStart: loopStart === undefined ? undefined : loopStart + path.length - 1,
    };
  }
}
