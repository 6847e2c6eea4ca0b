import { isStackOverflow, type Budget } from '../../../core/budget.js';
import type { Span } from '../../../core/text.js';
import type { Alias, Circuit, Declaration, Module, Program } from '../../model.js';
import { argumentCountProblem } from '../../port-lists.js';
import { LIMITS } from '../limits.js';
import { fail, ModelError } from '../model-error.js';
import { behaviourOf } from '../module/behaviour.js';
import { compileModule } from '../module/compile.js';
import type { Component } from '../module/component.js';
import { Globals } from '../values/globals.js';
import { keyOfValue, textOfValue, type Prototype } from '../values/value.js';
import type { Definition } from './layout.js';
import { Script } from './script.js';

/** Turns prototypes into definitions. A script depends on its arguments alone, so each is run once for each list of them. */
export class Builder {
  readonly globals: Globals;
  private readonly built = new Map<string, Definition>();
  private readonly pending = new Set<string>();

  constructor(
    readonly program: Program,
    private readonly budget: Budget,
  ) {
    this.globals = new Globals(program, budget);
  }

  /** Each comes after those that it is made of. */
  get definitions(): Definition[] {
    return [...this.built.values()];
  }

  /** Evaluates a declaration. It gives a definition if it is a prototype that needs no more arguments. */
  build(declaration: Declaration): Definition | undefined {
    const { span } = declaration.name;
    this.globals.resetSteps();
    try {
      const value = this.globals.valueOf(declaration, span);
      if (
        value.kind !== 'prototype' ||
        declaration.kind === 'constant' ||
        (value.arguments.length === 0 && value.declaration.parameters.length > 0)
      )
        return undefined;
      return declaration.kind === 'alias' ? this.instantiateAlias(declaration, value) : this.instantiate(value, span);
    } catch (error) {
      if (isStackOverflow(error))
        fail('limit/exceeded', span, 'Circuits, calls and expressions nest too deep here to be evaluated.');
      throw error;
    }
  }

  private instantiateAlias(alias: Alias, prototype: Prototype): Definition {
    try {
      return this.instantiate(prototype, alias.target.span);
    } catch (error) {
      if (error instanceof ModelError && error.frames.length > 0)
        error.frames.push({ prototype: alias.name.text, loopValues: '', site: alias.target.span });
      throw error;
    }
  }

  private instantiate(prototype: Prototype, site: Span): Definition {
    const key = keyOfValue(prototype);
    const known = this.built.get(key);
    if (known) return known;
    const { declaration } = prototype;
    const problem = argumentCountProblem(
      declaration.name.text,
      declaration.parameters.map(({ text }) => text),
      prototype.arguments.length,
    );
    if (problem) fail('circuit/arguments', site, problem);
    if (this.pending.has(key))
      fail('limit/exceeded', site, `${textOfValue(prototype)} contains itself, so building it would never end.`);
    if (this.pending.size >= LIMITS.circuitDepth)
      fail(
        'limit/exceeded',
        site,
        `Circuits nest more than ${LIMITS.circuitDepth} deep. A recursive circuit needs a case that ends it.`,
      );
    this.pending.add(key);
    try {
      const definition =
        declaration.kind === 'module' ? this.compile(declaration, prototype) : this.run(declaration, prototype);
      this.built.set(key, definition);
      return definition;
    } finally {
      this.pending.delete(key);
    }
  }

  private run(circuit: Circuit, prototype: Prototype): Definition {
    return new Script(circuit, prototype, this.globals, (inner, site) => this.instantiate(inner, site)).run();
  }

  private compile(module: Module, prototype: Prototype): Component {
    try {
      const component = compileModule(module, prototype, this.globals);
      if (behaviourOf(component, this.budget).hasInitialState) return component;
      return fail(
        'module/no-initial-state',
        (module.initialConditions[0] ?? module.name).span,
        `No state of ${module.name.text} meets its initial values and conditions.`,
      );
    } catch (error) {
      if (error instanceof ModelError) error.frames.push({ prototype: textOfValue(prototype), loopValues: '' });
      throw error;
    }
  }
}
