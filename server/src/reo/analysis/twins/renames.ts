import type { Type } from '../values/types.js';
import type { Twin } from './find.js';
import { membersOf, type Member } from './members.js';

export interface Rename {
  readonly kind: Member['kind'] | 'field' | 'proposition';
  /** In the copy. */
  readonly from: string;
  /** In the original. None for a proposition that has no equal there. */
  readonly to: string | undefined;
  /** The copy's variable that has this literal or field. */
  readonly owner?: string;
}

/** The correspondence in the user's names. */
export function renamesOf({ original, copy, correspondence }: Twin): Rename[] {
  const [members, targets] = [membersOf(copy), membersOf(original)];
  return [
    ...members.flatMap((member, at): Rename[] => {
      const target = targets[correspondence.members[at]];
      const own = { kind: member.kind, from: member.name, to: target.name };
      if (member.kind === 'literal') return [{ ...own, owner: members[member.owner].name }];
      if (member.kind !== 'variable' || target.kind !== 'variable') return [own];
      const fields = fieldsOf(target.type);
      return [
        own,
        ...fieldsOf(member.type).map((from, index): Rename => ({
          kind: 'field',
          from,
          to: fields[index],
          owner: member.name,
        })),
      ];
    }),
    ...copy.propositions.map(({ name }, at): Rename => {
      const partner = correspondence.propositions[at];
      return {
        kind: 'proposition',
        from: name,
        to: partner === undefined ? undefined : original.propositions[partner].name,
      };
    }),
  ];
}

function fieldsOf(type: Type): string[] {
  if (type.kind === 'array') return fieldsOf(type.element);
  return type.kind === 'struct' ? type.fields.flatMap(field => [field.name, ...fieldsOf(field.type)]) : [];
}
