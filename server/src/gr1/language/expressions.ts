// Expressions to values: expands defines, predicates and quantifiers, and checks types on the way.
import type { AstNode } from 'langium';
import { getOrAdd } from '../../core/collections.js';
import { diagnostic } from '../../core/diagnostic.js';
import { counted } from '../../core/wording.js';
import { spanOf } from '../../syntax/trees.js';
import { FALSE, TRUE } from '../formulas.js';
import { Fault, quoted } from './faults.js';
import type { Game, Shape } from './game.js';
import type * as ast from './generated/ast.js';
import { conjunction, formulasOf, Operations } from './operations.js';
import { element, fold, isSymbolic } from './operators.js';
import { operationOf, type Term } from './precedence.js';
import type { Scopes } from './scopes.js';
import { MAX_NUMBER, Types } from './types.js';
import {
  asCondition,
  asQuantity,
  condition,
  describe,
  keyOf,
  mismatch,
  quantity,
  row,
  traitsOf,
  type Condition,
  type Quantity,
  type Value,
} from './values.js';

const MAX_EXPANSION_DEPTH = 200;

/** The values of the parameters and pattern variables in reach, innermost first. */
export type Locals = { readonly declaration: AstNode; readonly value: Value; readonly outer: Locals } | undefined;

export class Evaluator {
  readonly types: Types;
  /** Of the variables, monitors and counters. */
  readonly state = new Map<AstNode, Value>();
  /** The defines and predicates that were needed, by what they were given. */
  private readonly expansions = new Map<AstNode, Map<string, Value>>();
  private readonly open = new Set<AstNode>();
  private readonly operations: Operations<Locals>;
  private isInSize = false;

  constructor(
    readonly game: Game,
    readonly scopes: Scopes,
    private readonly overrides: ReadonlyMap<ast.Define, (game: Game) => Value>,
  ) {
    this.types = new Types(game, scopes, size => this.constant(size));
    this.operations = new Operations(game, this, () => this.isInSize);
  }

  declarationOf(name: ast.Name): ast.Name['$container'] {
    return this.scopes.declarationOf(name)!.$container;
  }

  condition(term: Term, locals: Locals): Condition {
    return asCondition(this.value(term, locals), term);
  }

  /** A size or a bound. */
  constant(size: ast.Expression): number {
    const wasInSize = this.isInSize;
    this.isInSize = true;
    try {
      const value = this.game.constantOf(this.quantity(size, undefined).formula);
      if (value === undefined) throw notConstant(size);
      return value;
    } finally {
      this.isInSize = wasInSize;
    }
  }

  value(term: Term, locals: Locals): Value {
    const { game } = this;
    game.spend(1, term);
    switch (term.$type) {
      case 'Reference':
        return this.reference(term, locals);
      case 'Group':
        return this.value(term.inner, locals);
      case 'Chain':
        return this.operations.operation(operationOf(term), locals);
      case 'Operation':
        return this.operations.operation(term, locals);
      case 'Prefixed':
        return this.operations.prefixed(term, locals);
      case 'Next':
        return game.next(this.value(term.inner, locals), term.inner);
      case 'Numeral':
        if (Number(term.digits) > MAX_NUMBER)
          throw new Fault('limit/exceeded', term, `A number can be ${MAX_NUMBER} at most.`);
        return quantity(game.formulas.number(Number(term.digits)));
      case 'Truth':
        return condition(term.word.toLowerCase() === 'true' ? TRUE : FALSE);
      case 'Quantifier':
        return this.quantified(term, locals);
      case 'Braces':
        throw new Fault(
          'type/mismatch',
          term,
          "A list in braces belongs after 'in', or in a table such as 'define t[2] := {1, 3};'.",
        );
      case 'RegexMatch':
        throw new Fault('spec/ill-formed', term, "'regexp(…)' must be a whole asm or gar, after 'G' or 'GF'.");
    }
  }

  defined(define: ast.Define, use: AstNode): Value {
    return this.expansion(
      define,
      '',
      use,
      () => this.overrides.get(define)?.(this.game) ?? this.table(define.value, this.types.sizesOf(define.sizes)),
    );
  }

  applied(predicate: ast.Predicate, values: readonly Value[], use: AstNode): Value {
    return this.expansion(predicate, values.map(keyOf).join(), use, () =>
      this.condition(predicate.body, bind(predicate.parameters, values)),
    );
  }

  argumentsOf(call: ast.Reference, { parameters }: ast.Predicate | ast.Pattern, locals: Locals): Value[] {
    if (call.arguments.length !== parameters.length || !call.isCall) {
      const wanted = `${call.name.text}(${parameters.map(({ name }) => name.text).join(', ')})`;
      const fixes =
        call.isCall || parameters.length > 0
          ? []
          : [{ title: "Add '()'", edits: [{ span: spanOf(call.name), text: wanted }] }];
      throw new Fault(
        'type/mismatch',
        call,
        `'${call.name.text}' takes ${counted(parameters.length, 'argument')}: write '${wanted}'.`,
        fixes,
      );
    }
    return call.arguments.map((argument, at) => {
      const { type } = parameters[at];
      if (!type) return this.condition(argument, locals);
      const value = this.value(argument, locals);
      this.checkArgument(value, this.types.shapeOf(type), argument, type);
      return value;
    });
  }

  private checkArgument(value: Value, { domain, sizes }: Shape, argument: ast.Expression, type: ast.Type): void {
    let inner = value;
    let rank = 0;
    for (; inner.type === 'array' && inner.elements.length === sizes[rank]; rank++) inner = inner.elements[0];
    if (rank < sizes.length || (isSymbolic(inner) ? 'enumeration' : inner.type) !== domain.kind)
      throw mismatch(argument, value, `a value of type ${quoted(type)}`);
    if (rank > 0)
      this.game.diagnostics.push(
        diagnostic(
          'spec/old-syntax',
          spanOf(argument),
          `The Spectra tool no longer takes a whole array such as ${quoted(argument)} as an argument. Pass its elements.`,
        ),
      );
  }

  private expansion(declaration: ast.Define | ast.Predicate, key: string, use: AstNode, expand: () => Value): Value {
    const known = getOrAdd(this.expansions, declaration, () => new Map<string, Value>());
    return getOrAdd(known, this.isInSize ? `size ${key}` : key, () => {
      if (this.open.has(declaration))
        throw new Fault('spec/ill-formed', use, `'${declaration.name.text}' is defined by itself.`);
      if (this.open.size >= MAX_EXPANSION_DEPTH)
        throw new Fault('limit/exceeded', use, `Defines and predicates nest more than ${MAX_EXPANSION_DEPTH} deep.`);
      this.open.add(declaration);
      try {
        return expand();
      } finally {
        this.open.delete(declaration);
      }
    });
  }

  private table(entry: ast.Expression, sizes: readonly number[]): Value {
    if (sizes.length === 0) return this.value(entry, undefined);
    if (entry.$type !== 'Braces' || entry.items.length !== sizes[0])
      throw new Fault(
        'type/mismatch',
        entry,
        `The table needs ${counted(sizes[0], 'entry', 'entries')} in braces here.`,
      );
    const entries = entry.items.map(item => this.table(item, sizes.slice(1)));
    const leafOf = (value: Value): Value =>
      value.type === 'array' && sizes.length > 1 ? leafOf(value.elements[0]) : value;
    const first = leafOf(entries[0]);
    if (first.type !== 'boolean' && first.type !== 'integer')
      throw mismatch(entry.items[0], first, 'a Boolean or an integer');
    const odd = entries.findIndex(own => leafOf(own).type !== first.type);
    if (odd >= 0) throw mismatch(entry.items[odd], leafOf(entries[odd]), describe(first));
    return row(entries);
  }

  quantity(term: Term, locals: Locals): Quantity {
    return asQuantity(this.value(term, locals), term);
  }

  private reference(reference: ast.Reference, locals: Locals): Value {
    let value = this.named(reference, locals);
    for (const index of reference.indices) {
      if (value.type !== 'array')
        throw new Fault(
          'type/mismatch',
          index,
          `${quoted(reference)} has an index too many: what it indexes is ${describe(value)}.`,
        );
      value = element(this.game, value, this.quantity(index, locals), reference, index);
    }
    return reference.fold === undefined ? value : fold(this.game, value, reference);
  }

  private named(reference: ast.Reference, locals: Locals): Value {
    const { name } = reference;
    const declaration = this.declarationOf(name);
    if (declaration.$type === 'Predicate')
      return this.applied(declaration, this.argumentsOf(reference, declaration, locals), name);
    if (declaration.$type === 'Pattern')
      throw new Fault(
        'spec/ill-formed',
        reference,
        `'${name.text}' is a pattern, so its call must be a whole asm or gar. For one call per index, write 'gar label{Int(0..3) i}: ${name.text}(…);'.`,
      );
    if (declaration.$type === 'NamedRegex')
      throw new Fault(
        'type/mismatch',
        name,
        `'${name.text}' is a regular expression. Use it in a trigger or in 'regexp(…)'.`,
      );
    if (reference.isCall)
      throw new Fault('type/mismatch', name, `'${name.text}' is not a predicate, so it takes no parentheses.`);
    if (declaration.$type === 'Define') return this.defined(declaration, name);
    if (declaration.$type === 'EnumType') return { type: 'member', name: name.text, traits: 0 };
    if (this.isInSize) throw notConstant(name);
    for (let local = locals; local; local = local.outer) if (local.declaration === declaration) return local.value;
    const value = this.state.get(declaration);
    if (!value)
      throw new Fault(
        'name/unknown',
        name,
        `'${name.text}' is not a variable of this specification. Variables are not imported, and a monitor or counter that no constraint uses is dropped.`,
      );
    return value;
  }

  private quantified({ operator, parameter, body }: ast.Quantifier, locals: Locals): Condition {
    const instances = this.types.instancesOf(parameter);
    const cases = instances.map(({ value }) => this.condition(body, { declaration: parameter, value, outer: locals }));
    if (operator === 'exists') return condition(this.game.formulas.apply('or', formulasOf(cases)), traitsOf(cases));
    return { ...conjunction(this.game, cases), bindings: instances.map(({ binding }) => binding) };
  }
}

export function bind(declarations: readonly AstNode[], values: readonly Value[]): Locals {
  return declarations.reduce<Locals>(
    (outer, declaration, at) => ({ declaration, value: values[at], outer }),
    undefined,
  );
}

function notConstant(place: AstNode): Fault {
  return new Fault(
    'type/mismatch',
    place,
    `${quoted(place)} is not a constant. A size or a bound can use only numbers and defines.`,
  );
}
