import type { Budget } from '../../../core/budget.js';
import { getOrAdd } from '../../../core/collections.js';
import type { Constant, Declaration, Program, Reference } from '../../model.js';
import { Builder } from '../circuit/builder.js';
import type { Definition } from '../circuit/layout.js';
import { flatten, type Netlist } from '../circuit/netlist.js';
import type { Globals } from '../values/globals.js';
import { valueCount } from '../values/types.js';
import { bareName, isReference, within } from './syntax.js';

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

  /** Whether it names the constant, or another constant that is just that name. */
  isSize(reference: Reference | undefined, seen = new Set<string>()): boolean {
    if (reference?.binding !== 'global' || seen.has(reference.id)) return false;
    const declaration = this.program.declarations.get(reference.id);
    if (declaration?.kind !== 'constant') return false;
    const value = this.program.overrides.get(declaration.name.text) ?? declaration.value;
    return declaration.name.text === this.name || this.isSize(bareName(value), seen.add(reference.id));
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
