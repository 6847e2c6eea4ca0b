// Which variables and constraints share a shape, and the ties between the shapes.
import { groupBy, unique } from '../../core/collections.js';
import type { Link } from '../../core/picture.js';
import { spanKey } from '../../core/text.js';
import type { Member } from './members.js';

/** The members that one shape stands for. */
export type Bundle = readonly Member[];

export interface Folding {
  readonly bundles: readonly Bundle[];
  /** What shares a shape besides the orbits. */
  readonly note?: string;
}

/** Each has fewer shapes than the one before, or as many. */
export function foldingsOf(members: readonly Member[]): Folding[] {
  const bundlesBy = (keyOf: (member: Member) => unknown): Bundle[] => [
    ...groupBy(members, member => member.orbit ?? keyOf(member)).values(),
  ];
  const declarationOf = (own: Member): string => `${own.family} ${spanKey(own.span)} ${own.isInCore}`;
  const byDeclaration = bundlesBy(declarationOf);
  const variableIds = idsByVariable(byDeclaration);
  const readsOf = new Map(
    byDeclaration.flatMap(bundle => {
      const key = `${bundle[0].family}: ${shapesRead(bundle, variableIds).sort().join()}`;
      return bundle[0].variable === undefined && !isOdd(bundle) ? bundle.map(own => [own, key] as const) : [];
    }),
  );
  return [
    { bundles: bundlesBy(member => member) },
    { bundles: byDeclaration, note: 'A shape with several names and no letter is one declaration, not an orbit.' },
    {
      bundles: bundlesBy(member => readsOf.get(member) ?? declarationOf(member)),
      note: 'A shape with several names and no letter is not an orbit: it is an array, or constraints with the same ties.',
    },
  ];
}

export function idOf([{ family, name }]: Bundle): string {
  return `${family} ${name}`;
}

export function isOdd(bundle: Bundle): boolean {
  return bundle.some(({ isInCore, nearMiss }) => isInCore || nearMiss !== undefined);
}

export function idsByVariable(bundles: readonly Bundle[]): Map<number, string> {
  return new Map(
    bundles.flatMap(bundle =>
      bundle.flatMap(({ variable }) => (variable === undefined ? [] : [[variable, idOf(bundle)] as const])),
    ),
  );
}

/** By bundle. A tie runs with the flow, from an assumption and to a guarantee, which gives three columns. */
export function tiesOf(bundles: readonly Bundle[]): Link[][] {
  const variableIds = idsByVariable(bundles);
  return bundles.map(bundle =>
    shapesRead(bundle, variableIds).map((variable): Link => {
      const constraint = idOf(bundle);
      const [from, to] = bundle[0].family === 'assumption' ? [constraint, variable] : [variable, constraint];
      const description = `${constraint} reads ${variable}`;
      return { kind: 'tie', id: description, from, to, label: [], description, spans: [bundle[0].span] };
    }),
  );
}

function shapesRead(bundle: Bundle, variableIds: ReadonlyMap<number, string>): string[] {
  return unique(bundle.flatMap(({ reads }) => reads.flatMap(own => variableIds.get(own) ?? [])));
}
