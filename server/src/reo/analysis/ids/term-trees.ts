import type { Budget } from '../../../core/budget.js';
import { getOrAdd, groupBy } from '../../../core/collections.js';
import type { Digits } from '../../../groups/cell-layout.js';
import type { Structure, Tree } from '../../../groups/structure.js';
import { functionOf } from '../rules/evaluate.js';
import { MOST_LISTED_VALUES, valueCountOf, valuesIn } from '../rules/rule.js';
import { comparedConstant, soleVariableOf } from '../rules/simplify.js';
import { isCondition, type Term } from '../values/terms.js';
import type { Bounds } from '../values/types.js';
import { digitsIn, valuePointsOf, type Coding } from './coding.js';

export interface TreeVariable {
  readonly tree: Tree;
  readonly bounds: Bounds;
  readonly coding?: Coding;
}

const COMMUTATIVE: readonly Term['operation'][] = ['and', 'or', 'sum', 'times', 'least'];

/**
 * Writes terms as trees in which every id is a point. If renaming the points of one tree gives another, then the
 * second term, in the renamed state, has the renamed value of the first. That is what proves a symmetry.
 */
export class TermTrees {
  private readonly known = new Map<string, Map<Term, Tree>>();

  constructor(
    private readonly structure: Structure,
    private readonly variableOf: (variable: number) => TreeVariable,
    private readonly budget: Budget,
  ) {}

  /** `coding` says where the ids are in the term's value. Without one, the value is a plain number. */
  term(term: Term, coding?: Coding): Tree {
    const known = getOrAdd(this.known, coding?.key ?? '', () => new Map<Term, Tree>());
    return getOrAdd(known, term, () => this.build(term, coding));
  }

  value(value: number, coding?: Coding): Tree {
    return this.digits('', digitsIn(coding, value));
  }

  digits(label: string, { base, points, strides }: Digits): Tree {
    const { structure } = this;
    return structure.sequence(
      `${label}${base} ${strides.join()}`,
      points.map(point => structure.point(point)),
    );
  }

  /** The variable has one of these values. */
  among(variable: number, values: readonly number[]): Tree {
    const { tree, coding } = this.variableOf(variable);
    this.budget.tick(1 + values.length);
    const options = values.map(value => this.value(value, coding));
    return this.structure.sequence('among', [tree, this.structure.set('', options)]);
  }

  private build(term: Term, coding: Coding | undefined): Tree {
    const { structure } = this;
    const { operation, operands } = term;
    this.budget.tick();
    if (operation === 'constant') return this.value(term.value, coding);
    const sole = soleVariableOf(term);
    if (sole >= 0) {
      const own = this.variableOf(sole);
      const compared = comparedConstant(term);
      if (operation === 'variable' && own.coding?.key === coding?.key) return own.tree;
      if (compared !== undefined && !coding) return this.among(sole, [compared]);
      if ((own.coding ?? coding) && valueCountOf(own.bounds) <= MOST_LISTED_VALUES)
        return this.table(term, sole, coding);
      if (operation === 'variable') return this.asNumber(own.tree, own.coding, coding);
    }
    if (operation === 'select') return this.selection(operands, coding);
    if (coding) return this.asNumber(this.term(term), undefined, coding);
    if (operation === 'equal') {
      const shared = this.codingOf(operands[0]) ?? this.codingOf(operands[1]);
      const sides = operands.map(operand => this.term(operand, shared));
      return structure.multiset(operation, sides);
    }
    const parts = operands.map(operand => this.term(operand));
    return COMMUTATIVE.includes(operation)
      ? structure.multiset(operation, parts)
      : structure.sequence(operation, parts);
  }

  /** Any function of one variable, such as `(turn + 1) % n` or `owner >= 0`, as the list of its values. */
  private table(term: Term, variable: number, coding: Coding | undefined): Tree {
    const { structure } = this;
    const own = this.variableOf(variable);
    const inputs = valuesIn(own.bounds);
    this.budget.tick(inputs.length);
    const results = [...groupBy(inputs, functionOf(term, variable))];
    if (results.length === 1) return this.value(results[0][0], coding);
    const rows = results.flatMap(([result, from]) => {
      const output = this.value(result, coding);
      if (2 * from.length > inputs.length) return [structure.sequence('else', [output])];
      return from.map(input => structure.sequence('maps', [this.value(input, own.coding), output]));
    });
    return structure.sequence('table', [own.tree, structure.set('', rows)]);
  }

  private selection([index, ...options]: readonly Term[], coding: Coding | undefined): Tree {
    const { structure } = this;
    const indexCoding = this.codingOf(index);
    const rows = options.map((option, at) =>
      structure.sequence('maps', [this.value(at, indexCoding), this.term(option, coding)]),
    );
    const { low, high } = this.boundsOf(index);
    const otherwise = low < 0 || high >= options.length ? [this.value(0, coding)] : [];
    return structure.sequence('select', [this.term(index, indexCoding), structure.set('', rows), ...otherwise]);
  }

  /** Where ids are taken for numbers, or numbers for ids, their order matters, so all of them are listed in order. */
  private asNumber(tree: Tree, from: Coding | undefined, to: Coding | undefined): Tree {
    const { structure } = this;
    const ids = [from, to].flatMap(coding => coding?.kinds ?? []).flatMap(valuePointsOf);
    return structure.sequence('number', [tree, ...ids.map(point => structure.point(point))]);
  }

  private codingOf({ operation, value, operands }: Term): Coding | undefined {
    if (operation === 'variable') return this.variableOf(value).coding;
    return operation === 'select'
      ? operands
          .slice(1)
          .map(option => this.codingOf(option))
          .find(own => own)
      : undefined;
  }

  private boundsOf(term: Term): Bounds {
    if (term.operation === 'variable') return this.variableOf(term.value).bounds;
    return isCondition(term) ? { low: 0, high: 1 } : { low: -Infinity, high: Infinity };
  }
}
