// The part of XPointer that inclusions use: element() with a child sequence, and xpointer() with a plain path.
import { range } from '../../core/collections.js';
import type { Tag } from './tag.js';

/** Keeps some of these places among the siblings. */
type Filter = (places: number[], siblings: readonly Tag[]) => number[];

interface Step {
  readonly isAtAnyDepth: boolean;
  readonly filters: readonly Filter[];
}

/** A circumflex would be an escape. */
const PART = /\s*(xpointer|element)\(((?:[^()^]|\(\))*)\)\s*/gy;
const STEP = /(\/\/?)(\*|node\(\)|[\w:.-]+)((?:\[[^\]]*\])*)/gy;
const TEST_OF_ATTRIBUTE = /^@([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')$/;

/** The elements of the first part that finds any. Nothing if the pointer has a form that is not understood. */
export function select(root: Tag, pointer: string): readonly Tag[] | undefined {
  const selections = split(pointer, PART)?.map(([, scheme, body]) => {
    if (scheme === 'xpointer') return followPath(root, body.trim());
    return /^(\/\d+)+$/.test(body) ? followPath(root, body.replace(/\d+/g, '*[$&]')) : undefined;
  });
  if (!selections || selections.includes(undefined)) return undefined;
  return selections.find(tags => tags!.length > 0) ?? [];
}

function split(text: string, piece: RegExp): RegExpExecArray[] | undefined {
  const matches = [...text.matchAll(piece)];
  return text !== '' && matches.map(([whole]) => whole).join('') === text ? matches : undefined;
}

/** In the order of the document. It goes by place, since a file that is included twice has the same tags twice. */
function followPath(root: Tag, path: string): Tag[] | undefined {
  const steps = split(path, STEP)?.map(stepOf);
  if (!steps?.every(step => step !== undefined)) return undefined;
  const found: Tag[] = [];
  const visit = (siblings: readonly Tag[], due: readonly number[]): void => {
    const all = range(siblings.length);
    const passing = due.map(at => new Set(steps[at].filters.reduce((places, filter) => filter(places, siblings), all)));
    const lasting = due.filter(at => steps[at].isAtAnyDepth);
    siblings.forEach((tag, place) => {
      const next = new Set([...lasting, ...due.flatMap((at, which) => (passing[which].has(place) ? at + 1 : []))]);
      if (next.delete(steps.length)) found.push(tag);
      if (next.size > 0 && tag.children.length > 0) visit(tag.children, [...next]);
    });
  };
  visit([root], [0]);
  return found;
}

function stepOf([, axis, name, predicates]: RegExpExecArray): Step | undefined {
  // `node()[2]` would count white space and comments, which are gone.
  if (name.startsWith('.') || name.includes('::') || (name === 'node()' && predicates !== '')) return undefined;
  const filters = predicates === '' ? [] : predicates.slice(1, -1).split('][').map(filterOf);
  if (!filters.every(filter => filter !== undefined)) return undefined;
  const named = name === '*' || name === 'node()' ? [] : [keeping(tag => tag.name === name)];
  return { isAtAnyDepth: axis === '//', filters: [...named, ...filters] };
}

function filterOf(predicate: string): Filter | undefined {
  if (/^\s*\d+\s*$/.test(predicate)) return places => places.filter((_, at) => at + 1 === Number(predicate));
  const test = TEST_OF_ATTRIBUTE.exec(predicate.trim());
  return test ? keeping(({ attributes }) => attributes[test[1]] === (test[2] ?? test[3])) : undefined;
}

function keeping(isKept: (tag: Tag) => boolean): Filter {
  return (places, siblings) => places.filter(place => isKept(siblings[place]));
}
