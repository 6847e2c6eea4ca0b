import type { Budget } from '../../../core/budget.js';
import { getOrAdd } from '../../../core/collections.js';
import type {
  Constant,
  Declaration,
  Expression,
  Module,
  Program,
  PrototypeExpression,
  Reference,
} from '../../model.js';
import { Builder } from '../circuit/builder.js';
import type { Definition } from '../circuit/layout.js';
import { flatten, type Netlist } from '../circuit/netlist.js';
import { Evaluator, type Context } from '../values/evaluator.js';
import { Globals } from '../values/globals.js';
import { isTrue, type Term } from '../values/terms.js';
import { valueCount } from '../values/types.js';
import { integer } from '../values/value.js';
import { bareName, isReference, within } from './syntax.js';
import { refuse } from './undecided.js';

export interface Sized {
  readonly definition: Definition;
  readonly netlist: Netlist;
  readonly globals: Globals;
}

/** The circuits that one declaration gives as a constant varies. */
export class Sizes {
  private readonly built = new Map<number, Sized>();

  /** `main` needs no arguments. */
  constructor(
    readonly program: Program,
    readonly main: Declaration,
    readonly constant: Constant,
    private readonly budget: Budget,
  ) {}

  get name(): string {
    return this.constant.name.text;
  }

  /** Throws a ModelError if there is no circuit of this size. */
  at(size: number): Sized {
    return getOrAdd(this.built, size, () => {
      const overrides = new Map(this.program.overrides);
      overrides.set(this.name, { kind: 'integer', value: size, span: this.constant.value.span });
      const builder = new Builder({ ...this.program, overrides }, this.budget);
      const definition = builder.build(this.main)!;
      const { globals } = builder;
      return { definition, globals, netlist: flatten(definition, valueCount(globals.dataType())) };
    });
  }

  /** Evaluates for all sizes at once, with a term for the constant. What needs its value is then an error. */
  contextWith(size: Term): Context {
    const globals = new Globals(this.program, this.budget);
    const context: Context = {
      budget: this.budget,
      dataType: () => globals.dataType(),
      step: span => globals.step(span),
      nested: (span, compute) => globals.nested(span, compute),
      global: reference => {
        const declaration = this.program.declarations.get(reference.id)!;
        if (declaration.kind === 'function' || !this.varies(declaration.id)) return globals.global(reference);
        const { text } = declaration.name;
        if (declaration.kind !== 'constant') refuse(`${text} depends on ${this.name}`, reference.span);
        if (text === this.name) return integer(size);
        const expression = this.program.overrides.get(text) ?? declaration.value;
        const value = globals.nested(reference.span, () => new Evaluator(context, new Map()).value(expression));
        if (value.kind !== 'datum' || !isTrue(value.isDefined))
          refuse(`at some size ${text} may have no value`, reference.span);
        return value;
      },
    };
    return context;
  }

  /** Whether it names the constant, or another constant that is just that name. */
  isSize(reference: Reference | undefined, seen = new Set<string>()): boolean {
    if (reference?.binding !== 'global' || seen.has(reference.id)) return false;
    const declaration = this.program.declarations.get(reference.id);
    if (declaration?.kind !== 'constant') return false;
    const value = this.program.overrides.get(declaration.name.text) ?? declaration.value;
    return declaration.name.text === this.name || this.isSize(bareName(value), seen.add(reference.id));
  }

  /** The module that the prototype names, itself or through aliases, and the arguments as they are written. */
  moduleOf({
    head,
    arguments: given,
  }: PrototypeExpression): { module: Module; given: readonly Expression[] } | undefined {
    let declaration = head.binding === 'global' ? this.program.declarations.get(head.id) : undefined;
    const seen = new Set<Declaration>();
    while (declaration?.kind === 'alias' && !seen.has(declaration)) {
      seen.add(declaration);
      const { target } = declaration;
      given = [...given, ...target.arguments];
      declaration = target.head.binding === 'global' ? this.program.declarations.get(target.head.id) : undefined;
    }
    return declaration?.kind === 'module' ? { module: declaration, given } : undefined;
  }

  isVarying({ binding, id }: Reference): boolean {
    return binding === 'global' && this.varies(id);
  }

  /** Whether the declaration may change with the constant. */
  varies(id: string, seen = new Set<string>()): boolean {
    const declaration = this.program.declarations.get(id);
    if (!declaration || seen.has(id)) return false;
    seen.add(id);
    if (declaration.kind === 'constant' && declaration.name.text === this.name) return true;
    const override = declaration.kind === 'constant' ? this.program.overrides.get(declaration.name.text) : undefined;
    const uses = override
      ? within(override).flatMap(node => (isReference(node) && node.binding === 'global' ? [node.id] : []))
      : declaration.uses;
    return uses.some(used => this.varies(used, seen));
  }
}
