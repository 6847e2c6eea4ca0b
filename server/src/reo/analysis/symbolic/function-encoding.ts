// A FUNCTION as diagrams over its parameters, by calling it on variables.
import { BitVector, widthFor } from '../../../bdd/integers.js';
import { Manager } from '../../../bdd/manager.js';
import { range } from '../../../core/collections.js';
import type { FiniteFunction } from '../../../functions/finite-function.js';
import type { Expression, FunctionDefinition, Reference } from '../../model.js';
import { Evaluator } from '../values/evaluator.js';
import type { Globals } from '../values/globals.js';
import { TRUE, variable } from '../values/terms.js';
import { leavesOf, partsOf, scalarCount, scalarsOf, typeText, valueText, type Type } from '../values/types.js';
import { describe, type Datum, type Value } from '../values/value.js';
import { vectorOfTerm } from './term-vector.js';

const SIFT_FROM = 50_000;
const MOST_VALUES = 2 ** 30;

/** Or else why it is no function of like inputs, as a clause. Throws a `ModelError` if its body is faulty. */
export function encodeFunction(globals: Globals, declaration: FunctionDefinition): FiniteFunction | string {
  const { parameters } = declaration;
  if (parameters.length === 0) return 'it has no parameters';
  const untyped = parameters.find(({ type }) => !type);
  if (untyped) return `its parameter '${untyped.name.text}' has no type`;
  globals.resetSteps();
  const types = parameters.map(({ type }) => new Evaluator(globals, new Map()).type(type!));
  const inputs = types.flatMap((type, at) =>
    (type.kind === 'array' ? partsOf(type) : [{ selector: '', type }]).map(part => ({
      name: parameters[at].name.text + part.selector,
      type: part.type,
    })),
  );
  const [{ name, type }] = inputs;
  const odd = inputs.find(input => typeText(input.type) !== typeText(type));
  if (odd) return `'${name}' is of type ${typeText(type)}, but '${odd.name}' of type ${typeText(odd.type)}`;
  if (type.kind !== 'int' && type.kind !== 'enum')
    return `'${name}' is not a Bool, a range of integers or an enumeration`;
  const [{ low, high }] = scalarsOf(type);
  if (high - low >= MOST_VALUES) return `'${name}' has too many values. Give it a range, such as int(0,3)`;

  const result = callOnVariables(globals, declaration, types, Math.max(Math.abs(low), Math.abs(high)));
  if (result.kind !== 'datum') return `its result is ${describe(result)}. Give it a result type`;
  const manager = new Manager(globals.budget, { isDeep: true, siftFrom: SIFT_FROM });
  const bits = inputs.map(() => manager.addVariables(widthFor(high - low + 1)));
  const last = BitVector.constant(manager, high - low);
  const vectors = bits.map(own => {
    const code = BitVector.unsigned(manager, own);
    return BitVector.ifElse(code.atMost(last), code, last).plus(BitVector.constant(manager, low));
  });
  const [defined, ...scalars] = [result.isDefined, ...result.scalars].map(term =>
    vectorOfTerm(manager, term, input => vectors[input]),
  );
  const isDefined = defined.isNonZero();
  return {
    manager,
    inputs: inputs.map((input, at) => ({ name: input.name, bits: bits[at] })),
    radix: high - low + 1,
    outputs: [isDefined, ...scalars.flatMap(scalar => scalar.bits.map(bit => bit.and(isDefined)))],
    isOrdered: true,
    inputText: value => valueText(type, [low + value]),
    resultText: ([hasValue, ...rest]) => {
      const numbers = scalars.map(scalar => signedNumber(rest.splice(0, scalar.bits.length)));
      return hasValue ? resultText(result.type, numbers) : '(no value)';
    },
  };
}

function callOnVariables(
  globals: Globals,
  declaration: FunctionDefinition,
  types: readonly Type[],
  magnitude: number,
): Value {
  const { name, id, parameters } = declaration;
  let next = 0;
  const locals = new Map(
    types.map((type, at): [string, Datum] => {
      const scalars = range(scalarCount(type)).map(() => variable(next++, magnitude));
      return [parameters[at].name.text, { kind: 'datum', type, scalars, isDefined: TRUE }];
    }),
  );
  const path = (head: Reference, call?: Expression[]): Expression => ({
    kind: 'path',
    head,
    call,
    isDatum: false,
    selectors: [],
    span: head.span,
  });
  const given = parameters.map(own => path({ ...own.name, binding: 'local', id: own.name.text }));
  return new Evaluator(globals, locals).value(path({ ...name, binding: 'global', id }, given));
}

/** In two's complement, least significant bit first. */
function signedNumber(bits: readonly boolean[]): number {
  return bits.reduceRight((value, bit) => 2 * value + Number(bit), -Number(bits.at(-1)));
}

function resultText(type: Type, scalars: readonly number[]): string {
  const leaves = leavesOf('', type, scalars);
  return leaves[0].path === '' ? leaves[0].text : `{${leaves.map(({ path, text }) => `${path}: ${text}`).join(', ')}}`;
}
