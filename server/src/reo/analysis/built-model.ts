import type { Budget } from '../../core/budget.js';
import { groupBy } from '../../core/collections.js';
import type { Diagnostic } from '../../core/diagnostic.js';
import type { Span } from '../../core/text.js';
import type { Declaration, Program } from '../model.js';
import { Builder } from './circuit/builder.js';
import type { Definition, Layout } from './circuit/layout.js';
import { flatten, type Netlist } from './circuit/netlist.js';
import { openEnds } from './circuit/open-ends.js';
import { diagnosticsOf, ModelError } from './model-error.js';
import { checkComponent } from './module/checks.js';
import type { Globals } from './values/globals.js';
import { valueCount } from './values/types.js';
import { keyOfValue, textOfValue } from './values/value.js';

/** Something whose symmetry a user can ask about: a circuit or an alias, or a circuit with arguments that it is given. */
export interface Subject {
  readonly label: string;
  readonly declaration: Declaration;
  readonly definition: Definition;
}

/** A program with every declaration evaluated that can be. */
export class BuiltModel {
  readonly errors: ModelError[] = [];
  private readonly builder: Builder;
  private readonly standalone: Subject[] = [];
  private readonly netlists = new Map<Definition, Netlist>();
  private libraryUris?: ReadonlySet<string>;

  constructor(
    readonly program: Program,
    private readonly budget: Budget,
  ) {
    this.builder = new Builder(program, budget);
    for (const declaration of program.declarations.values()) {
      if (declaration.kind === 'property' || declaration.kind === 'fairness') continue;
      // A library is checked where it is used, or when it is the file that is open.
      if (declaration.isLibrary && declaration.span.uri !== program.uri) continue;
      try {
        const definition = this.builder.build(declaration);
        if (definition) this.standalone.push({ label: declaration.name.text, declaration, definition });
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        this.errors.push(error);
      }
    }
  }

  get globals(): Globals {
    return this.builder.globals;
  }

  /** What the user's circuits built, each with the arguments that it was given. */
  get layouts(): Layout[] {
    return this.builder.definitions.filter(
      (definition): definition is Layout => definition.kind === 'layout' && !definition.circuit.isLibrary,
    );
  }

  get subjects(): Subject[] {
    const applied = this.layouts.filter(({ circuit }) => circuit.parameters.length > 0);
    return [
      ...this.standalone,
      ...applied.map(layout => ({
        label: textOfValue(layout.prototype),
        declaration: layout.circuit,
        definition: layout,
      })),
    ];
  }

  /** The one named main, or else the last circuit, alias or module that needs no arguments. */
  defaultMain(): Subject | undefined {
    const last = (kind: Declaration['kind']): Subject | undefined =>
      this.standalone.findLast(({ declaration }) => declaration.kind === kind);
    const hasCircuits = [...this.program.declarations.values()].some(
      ({ kind, isLibrary }) => kind === 'circuit' && !isLibrary,
    );
    return (
      this.standalone.find(({ label }) => label === 'main') ??
      last('circuit') ??
      last('alias') ??
      (hasCircuits ? undefined : last('module'))
    );
  }

  /** What a layout of another version of the text has become. */
  counterpartOf({ prototype }: Layout): Layout | undefined {
    return this.layouts.find(layout => keyOfValue(layout.prototype) === keyOfValue(prototype));
  }

  /** The netlist that analyses read. A subclass may let proved twins stand for each other in it. */
  netlistOf(definition: Definition): Netlist {
    return this.writtenNetlistOf(definition);
  }

  /** Each instance runs its own module's rules. Instances and nodes are numbered as in `netlistOf`. */
  writtenNetlistOf(definition: Definition): Netlist {
    if (!this.netlists.has(definition))
      this.netlists.set(definition, flatten(definition, valueCount(this.globals.dataType())));
    return this.netlists.get(definition)!;
  }

  errorDiagnostics(error: ModelError): Diagnostic[] {
    const libraries = (this.libraryUris ??= new Set(
      [...this.program.declarations.values()].filter(({ isLibrary }) => isLibrary).map(({ span }) => span.uri),
    ));
    return diagnosticsOf(error, (span: Span) => libraries.has(span.uri));
  }

  warnings(): Diagnostic[] {
    const components = this.builder.definitions.filter(definition => definition.kind === 'component');
    const ofModules = [...groupBy(components, ({ prototype }) => prototype!.declaration)].flatMap(([module, own]) =>
      module.kind === 'module' && !module.isLibrary
        ? own.flatMap(component => checkComponent(component, module, this.budget))
        : [],
    );
    return [...ofModules, ...this.layouts.flatMap(openEnds)];
  }
}
