// Reads the expressions of random models as functions of a scope. It shares no code with the product.
//
// A name that the scope lacks is a literal, and stands for itself. A struct or a union is an object, and an undefined
// value is `undefined`.
import { times } from '../../support/random.js';

const MOST_COPIES = 5;
const same = (a, b) => (typeof a === 'object' ? JSON.stringify(a) === JSON.stringify(b) : a === b);
const compared = test => (a, b) => Number(a !== undefined && b !== undefined && test(a, b));
const computed = compute => (a, b) => (a === undefined || b === undefined ? undefined : compute(a, b));
/** Loosest first. */
const OPERATORS = [
  { '->': (a, b) => Number(!a || Boolean(b)) },
  { '|': (a, b) => Number(Boolean(a || b)) },
  { '&': (a, b) => Number(Boolean(a && b)) },
  {
    '==': compared(same),
    '!=': compared((a, b) => !same(a, b)),
    '<': compared((a, b) => a < b),
    '<=': compared((a, b) => a <= b),
    '>': compared((a, b) => a > b),
    '>=': compared((a, b) => a >= b),
  },
  { '+': computed((a, b) => a + b), '-': computed((a, b) => a - b) },
  { '*': computed((a, b) => a * b), '%': computed((a, b) => ((a % b) + b) % b) },
];

export const extended = (scope, names) => Object.assign(Object.create(scope), names);
export const between = (low, high) => times(Math.max(0, high - low + 1), at => low + at);

export function expressionOf(text) {
  const tokens = text.match(/#?\w+|->|\.\.|[=!<>]=|\S/g);
  const takes = token => tokens[0] === token && Boolean(tokens.shift());
  const ended = (token, value) => {
    if (!takes(token)) throw new Error(`The reference expects ${token} before '${tokens.join(' ')}' in ${text}`);
    return value;
  };
  function selection() {
    const condition = binary(0);
    if (!takes('?')) return condition;
    const [first, second] = [ended(':', selection()), selection()];
    return scope => (condition(scope) ? first(scope) : second(scope));
  }
  function binary(level) {
    if (level === OPERATORS.length) return primary();
    let result = binary(level + 1);
    while (Object.hasOwn(OPERATORS[level], tokens[0])) {
      const [left, apply, right] = [result, OPERATORS[level][tokens.shift()], binary(level + 1)];
      result = scope => apply(left(scope), right(scope));
    }
    return result;
  }
  function primary() {
    const token = tokens.shift();
    if (token === '(') return ended(')', selection());
    if (/^\d/.test(token)) return () => Number(token);
    if (token === '!' || token === '-') {
      const operand = primary();
      return token === '!' ? scope => Number(!operand(scope)) : scope => -operand(scope);
    }
    if (token === 'forall' || token === 'exists') {
      const name = ended('in', tokens.shift());
      const [low, high, body] = [ended('..', binary(0)), ended(':', binary(0)), selection()];
      const method = token === 'forall' ? 'every' : 'some';
      return scope => Number(between(low(scope), high(scope))[method](at => body(extended(scope, { [name]: at }))));
    }
    if (!takes('(')) return selected(scope => (token in scope ? scope[token] : token));
    const argument = ended(')', selection());
    if (token !== 'count') return scope => scope[token](argument(scope));
    return scope => times(MOST_COPIES).filter(at => argument(extended(scope, { '*': at }))).length;
  }
  function selected(whole) {
    if (takes('[')) {
      const index = ended(']', selection());
      return selected(scope => whole(scope)?.[index(scope)]);
    }
    if (!takes('.')) return whole;
    const field = tokens.shift();
    return selected(scope => whole(scope)?.[field]);
  }
  tokens.push(';');
  return ended(';', selection());
}
