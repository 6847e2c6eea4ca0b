// Reads expressions and the parameters that they use.
import { range, unique } from '../../core/collections.js';
import { counted, formatNumber, listed } from '../../core/wording.js';
import { domainProblem, OPERATIONS } from '../laws/operations.js';
import { cycleMessage, type Declaration, type NameTable, type Scope } from './names.js';
import { dependencyOrder } from '../dependency-order.js';
import { contentOf, tagSpan, valueSpan, type Checker, type Tag } from './tag.js';
import { apply, FAULTY, isUnknown, numberOf, type Term } from './terms.js';

const UNITS = ['bool', 'int', 'float', 'hours', 'hours-1', 'years', 'years-1', 'fit', 'demands'];
const TIME_UNITS = new Map([
  ['hours', ['hours']],
  ['hours-1', ['hours']],
  ['years', ['years']],
  ['years-1', ['years']],
  // Failures in 10^9 hours: there is no time to go with it.
  ['fit', ['fit', 'hours']],
]);
const OTHER_EXPRESSIONS = ['float', 'int', 'bool', 'parameter', 'system-mission-time', 'switch', 'histogram'];

export class ExpressionReader {
  private readonly values: Term[] = [];

  constructor(
    private readonly parameters: NameTable,
    overrides: ReadonlyMap<Declaration, number>,
    private readonly check: Checker,
  ) {
    const { declarations } = parameters;
    const uses = declarations.map(({ tag, scope }) => this.parametersIn(tag, scope));
    const onCycle = (members: number[]): void => {
      const message = cycleMessage(members.map(index => declarations[index].name));
      check.report('tree/cycle', valueSpan(declarations[members[0]].tag, 'name'), message);
    };
    for (const index of dependencyOrder(uses.length, range(uses.length), index => uses[index], onCycle)) {
      const { tag, scope } = declarations[index];
      const written = this.readOnly(tag, scope);
      const override = overrides.get(declarations[index]);
      const term = override === undefined ? written : { expression: override };
      this.values[index] = withUnit(term, check.choice(tag, 'unit', UNITS));
    }
  }

  /** The one expression that the element holds. */
  readOnly(holder: Tag, scope: Scope): Term {
    const tag = this.check.only(holder, 'expression');
    return tag ? this.read(tag, scope) : FAULTY;
  }

  /** The same, for a value between 0 and 1. `what` starts a sentence. */
  readProbability(holder: Tag, scope: Scope, what: string): Term {
    const term = this.readOnly(holder, scope);
    const value = numberOf(term);
    const place = tagSpan(contentOf(holder)[0] ?? holder);
    if (term.units && term.units.length > 1)
      this.check.report('tree/ignored', place, `${what} mixes ${listed(term.units)}, and units are not converted.`);
    if (!(value < 0 || value > 1)) return term;
    const message = `${what} must be between 0 and 1, and it is ${value}.`;
    return this.check.report('value/out-of-range', place, message) ?? FAULTY;
  }

  private parametersIn(tag: Tag, scope: Scope): number[] {
    if (tag.name !== 'parameter') return tag.children.flatMap(child => this.parametersIn(child, scope));
    const target = this.parameters.resolve(tag, scope, 'parameter');
    return target ? [target.index] : [];
  }

  private read(tag: Tag, scope: Scope): Term {
    const { check } = this;
    switch (tag.name) {
      case 'float':
      case 'int':
        check.leaf(tag, ['value']);
        return { expression: (tag.name === 'int' ? check.integer(tag, 'value') : check.number(tag, 'value')) ?? NaN };
      case 'bool':
        return { expression: Number(check.truth(tag)) };
      case 'parameter':
        return this.readParameter(tag, scope);
      case 'system-mission-time': {
        check.leaf(tag, ['unit']);
        const unit = check.choice(tag, 'unit', UNITS) ?? 'hours';
        if (unit !== 'hours') return unsupported(`takes the mission time in ${unit}, and units are not converted`);
        return { expression: 'time', units: ['hours'] };
      }
      case 'extern-function':
        return unsupported(`calls the extern function '${check.required(tag, 'name')}', which is never run`);
      case 'test-initiating-event':
      case 'test-functional-event':
        return unsupported(`uses <${tag.name}>, which has a value only in an event tree`);
      case 'switch':
        return this.readSwitch(tag, scope);
      case 'histogram':
        return this.readHistogram(tag, scope);
      default:
        return this.readOperation(tag, scope);
    }
  }

  private readParameter(tag: Tag, scope: Scope): Term {
    this.check.leaf(tag, ['name', 'unit']);
    const target = this.parameters.resolve(tag, scope, 'parameter');
    if (!target) return FAULTY;
    const unit = this.check.choice(tag, 'unit', UNITS);
    const declared = target.tag.attributes.unit?.trim();
    if (unit !== undefined && declared !== undefined && unit !== declared)
      this.check.report('type/mismatch', valueSpan(tag, 'unit'), `'${target.name}' is in ${declared}, not ${unit}.`);
    // It has no value yet if it lies on a cycle.
    return withUnit(this.values[target.index] ?? FAULTY, unit);
  }

  private readOperation(tag: Tag, scope: Scope): Term {
    const { check } = this;
    const { name, children } = tag;
    const operation = OPERATIONS.get(name);
    if (!operation)
      return check.unexpected(tag, 'an expression', [...OPERATIONS.keys(), ...OTHER_EXPRESSIONS]) ?? FAULTY;
    check.allow(tag, []);
    const counts = operation.signatures?.map(({ length }) => length);
    if (!(counts?.includes(children.length) ?? children.length > 0)) {
      const wanted = counts ? listed(counts.map(String)).replace(' and ', ' or ') : '1 or more';
      const message = `<${name}> has ${counted(children.length, 'argument')}, and takes ${wanted}.`;
      return check.report('syntax', tagSpan(tag), message) ?? FAULTY;
    }
    const operands = children.map(child => this.read(child, scope));
    const values = operands.map(numberOf);
    const problem = domainProblem(name, values);
    if (problem !== undefined) return check.report('value/out-of-range', tagSpan(tag), problem) ?? FAULTY;

    const units = unique(operands.flatMap(({ units = [] }) => units));
    if (units.length > 1 && (operation.isTimed || values.some(Number.isNaN)))
      return unsupported(
        `mixes ${listed(units)} in <${name}>, and units are not converted: define a parameter in hours or hours-1`,
      );
    const result = apply(name, operands);
    if (operands.some(isUnknown) || typeof result.expression !== 'number' || Number.isFinite(result.expression))
      return result;
    const message = `<${name}> of ${listed(values.map(String))} has no finite value.`;
    return check.report('value/out-of-range', tagSpan(tag), message) ?? FAULTY;
  }

  private readSwitch(tag: Tag, scope: Scope): Term {
    const otherwise = tag.children.at(-1);
    const cases = this.readPairs(tag, tag.children.slice(0, -1), 'case', scope);
    if (!otherwise || otherwise.name === 'case')
      return this.check.report('syntax', tagSpan(tag), '<switch> must end with a default expression.') ?? FAULTY;
    return cases.reduceRight((rest, pair) => apply('ite', [...pair, rest]), this.read(otherwise, scope));
  }

  /** Its mean: each bin has an upper bound and a value, and is as likely as it is wide. */
  private readHistogram(tag: Tag, scope: Scope): Term {
    const { check } = this;
    const bins = this.readPairs(tag, tag.children.slice(1), 'bin', scope);
    if (bins.length === 0)
      return check.report('syntax', tagSpan(tag), '<histogram> takes a lower bound and then bins.') ?? FAULTY;
    const bounds = [this.read(tag.children[0], scope), ...bins.map(([bound]) => bound)];
    const widths = bins.map((_, at) => apply('sub', [bounds[at + 1], bounds[at]]));
    if (widths.some(width => numberOf(width) <= 0))
      return check.report('value/out-of-range', tagSpan(tag), 'The bounds of a histogram must rise.') ?? FAULTY;
    const values = bins.map(([, value]) => value);
    const mean = weightedMean(values, widths);
    const middles = bins.map((_, at) => apply('mean', bounds.slice(at, at + 2)));
    if (!isUnknown(mean))
      check.report('tree/ambiguous', tagSpan(tag), histogramWarning(mean, weightedMean(middles, values)));
    return mean;
  }

  private readPairs(holder: Tag, tags: readonly Tag[], name: string, scope: Scope): Term[][] {
    this.check.allow(holder, []);
    return tags.map(tag => {
      this.check.allow(tag, []);
      if (tag.name === name && tag.children.length === 2) return tag.children.map(child => this.read(child, scope));
      this.check.report('syntax', tagSpan(tag), `Here <${holder.name}> takes a <${name}> with two expressions.`);
      return [FAULTY, FAULTY];
    });
  }
}

function weightedMean(values: readonly Term[], weights: readonly Term[]): Term {
  const products = values.map((value, at) => apply('mul', [value, weights[at]]));
  return apply('div', [apply('add', products), apply('add', weights)]);
}

/** Nothing in a file tells which of the two readings its author meant. */
function histogramWarning(mean: Term, meanInScram: Term): string {
  const giving = (term: Term): string =>
    Number.isNaN(numberOf(term)) ? '' : `, for a mean of ${formatNumber(numberOf(term))}`;
  return `The second number of each bin is read as its value, as the format says${giving(mean)}. SCRAM reads it as a weight${giving(meanInScram)}. Write the mean that is meant as a <float>.`;
}

function unsupported(reason: string): Term {
  return { expression: NaN, unsupported: reason };
}

/** A stated unit replaces those of the parts: that is how a file shows that it has converted them. */
function withUnit(term: Term, unit: string | undefined): Term {
  return unit === undefined ? term : { ...term, units: TIME_UNITS.get(unit) };
}
