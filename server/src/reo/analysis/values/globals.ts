import type { Budget } from '../../../core/budget.js';
import type { Span } from '../../../core/text.js';
import { formatCount } from '../../../core/wording.js';
import type { Declaration, Program, Reference } from '../../model.js';
import { LIMITS } from '../limits.js';
import { fail, ModelError } from '../model-error.js';
import { Evaluator, type Context } from './evaluator.js';
import { BOOL, valueCount, type Type } from './types.js';
import { mismatch, requireKnown, type Value } from './value.js';

/** The values of a model's top-level names, each worked out once, and the count of all evaluation done. */
export class Globals implements Context {
  private readonly values = new Map<string, Value | ModelError>();
  private readonly pending = new Set<string>();
  private steps = 0;
  private depth = 0;

  constructor(
    readonly program: Program,
    readonly budget: Budget,
  ) {}

  dataType(): Type {
    const declaration = this.program.declarations.get('Data');
    if (!declaration) return BOOL;
    const { span } = declaration.name;
    const value = this.valueOf(declaration, span);
    if (value.kind !== 'type') return mismatch('Data to be a type', value, span);
    if (valueCount(value.type) > LIMITS.numberedValues)
      fail('limit/exceeded', span, `Data has more than the limit of ${formatCount(LIMITS.numberedValues)} values.`);
    return value.type;
  }

  global(reference: Reference): Value {
    return this.valueOf(this.program.declarations.get(reference.id)!, reference.span);
  }

  valueOf(declaration: Declaration, usedAt: Span): Value {
    const { id } = declaration;
    if (!this.values.has(id)) {
      if (this.pending.has(id))
        fail('value/undefined', usedAt, `'${declaration.name.text}' is defined in terms of itself.`);
      this.pending.add(id);
      try {
        this.values.set(
          id,
          this.nested(usedAt, () => this.evaluate(declaration)),
        );
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        this.values.set(id, error);
      } finally {
        this.pending.delete(id);
      }
    }
    const value = this.values.get(id)!;
    if (value instanceof ModelError) throw new ModelError(value.problems);
    return value;
  }

  /** Each circuit that stands alone gets the whole allowance, so that one endless script spoils no other. */
  resetSteps(): void {
    this.steps = 0;
  }

  step(span: Span): void {
    this.budget.tick();
    if (++this.steps > LIMITS.scriptSteps)
      throw new StepsExhausted([{ code: 'limit/exceeded', span, message: StepsExhausted.MESSAGE }]);
  }

  nested<T>(span: Span, compute: () => T): T {
    if (this.depth >= LIMITS.evaluationDepth)
      fail(
        'limit/exceeded',
        span,
        `Calls and definitions nest more than ${LIMITS.evaluationDepth} deep. A recursive function needs a constant that ends it.`,
      );
    this.depth++;
    try {
      return compute();
    } finally {
      this.depth--;
    }
  }

  private evaluate(declaration: Declaration): Value {
    if (declaration.isBroken) throw new ModelError([]);
    const evaluator = new Evaluator(this, new Map());
    switch (declaration.kind) {
      case 'constant': {
        const expression = this.program.overrides.get(declaration.name.text) ?? declaration.value;
        return requireKnown(evaluator.value(expression), declaration.value.span);
      }
      case 'type':
        return { kind: 'type', type: evaluator.boundedType(declaration.type), name: declaration.name.text };
      case 'alias':
        return evaluator.prototype(declaration.target);
      case 'property':
      case 'fairness':
        return fail('type/mismatch', declaration.name.span, `The property '${declaration.name.text}' has no value.`);
      case 'function':
        return { kind: 'function', declaration };
      default:
        return { kind: 'prototype', declaration, arguments: [] };
    }
  }
}

/** Thrown wherever the count runs out. The loop that is to blame moves it to its own header. */
export class StepsExhausted extends ModelError {
  static readonly MESSAGE = `Evaluation passed the limit of ${formatCount(LIMITS.scriptSteps)} steps.`;
}
