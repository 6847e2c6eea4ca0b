import { UsageError } from '../../core/formalism.js';
import type { Declaration, Expression } from '../model.js';
import type { Names } from './names.js';

/** The values of `-D name=value` for the constants that the model has. A value is an integer or a name. */
export function overridesOf(
  definitions: ReadonlyMap<string, string>,
  declarations: ReadonlyMap<string, Declaration>,
  names: Names,
): Map<string, Expression> {
  return new Map(
    [...definitions].flatMap(([name, text]): [string, Expression][] => {
      const constant = declarations.get(name);
      if (constant?.kind !== 'constant') return [];
      const { span } = constant.value;
      if (/^[-+]?\d+$/.test(text)) return [[name, { kind: 'integer', value: Number(text), span }]];
      const isLiteral = [...names.scopes.declared.values()].some(
        symbol => symbol.name === text && symbol.kind === 'literal',
      );
      const binding = declarations.has(text)
        ? 'global'
        : isLiteral
          ? 'literal'
          : text === 'true' || text === 'false'
            ? 'predefined'
            : undefined;
      if (!binding)
        throw new UsageError(`-D ${name}=${text}: the value must be an integer, or a name that the model declares.`);
      return [[name, { kind: 'path', head: { text, binding, id: text, span }, isDatum: false, selectors: [], span }]];
    }),
  );
}
