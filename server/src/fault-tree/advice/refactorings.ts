import type { Refactoring } from '../../core/advice.js';
import type { Budget } from '../../core/budget.js';
import { addStatementAfter } from '../../core/edits.js';
import { listed } from '../../core/wording.js';
import { equalGates } from '../analysis/rewrites/equal-gates.js';
import { flattenings } from '../analysis/rewrites/flattening.js';
import { Outline } from '../analysis/rewrites/outline.js';
import { writtenVotes, type WrittenVote } from '../analysis/rewrites/written-votes.js';
import { spellName } from '../edits.js';
import type { FaultTree } from '../model.js';
import { changeEdits, typeName } from './change-edits.js';
import { mention } from './element-names.js';

/** For each kind. A refactoring may remove most of a tree, so their number alone would be no bound. */
const MOST_EDITS = 10_000;

/** Each keeps the function of every gate that stays, and is offered on a gate's definition. */
export function refactorings(tree: FaultTree, top: number, text: string | undefined, budget: Budget): Refactoring[] {
  if (text === undefined) return [];
  const outline = new Outline(tree, top);
  const name = (element: number): string => mention(tree.elements[element]);
  const offered: Refactoring[] = [];
  const offer = <T>(found: Iterable<T>, describe: (item: T) => Refactoring): void => {
    let editCount = 0;
    for (const item of found) {
      const refactoring = describe(item);
      offered.push(refactoring);
      budget.tick(refactoring.edits.length);
      if ((editCount += refactoring.edits.length) > MOST_EDITS) return;
    }
  };
  const names = new Set(tree.elements.map(element => element.name));
  offer(writtenVotes(outline, budget), vote => folding(text, outline, vote, names));
  offer(equalGates(outline, budget), ({ copy, original, changes }) => ({
    span: tree.elements[copy].span,
    title: `Merge ${name(copy)} into the equal gate ${name(original)}`,
    edits: changeEdits(text, outline, changes),
  }));
  offer(flattenings(outline, budget), ({ child, change }) => ({
    span: tree.elements[child].span,
    title: `Flatten ${name(child)} into ${name(change.gate)}`,
    edits: changeEdits(text, outline, [change]),
  }));
  return offered;
}

/** Those that turn the whole of one gate into a vote. */
export function foldingsOf(tree: FaultTree, gate: number, text: string, budget: Budget): Refactoring[] {
  const outline = new Outline(tree, gate);
  const { inputs } = outline.gate(gate);
  return [...writtenVotes(outline, budget)]
    .filter(vote => vote.gate === gate && inputs.every(input => vote.terms.includes(input)))
    .map(vote => folding(text, outline, vote, new Set()));
}

/** A vote that takes only some of the gate's inputs gets a gate of its own. */
function folding(text: string, outline: Outline, vote: WrittenVote, names: ReadonlySet<string>): Refactoring {
  const { elements } = outline.tree;
  const { gate, least, voters } = vote;
  const own = outline.gate(gate);
  const terms = new Set(vote.terms);
  const places = own.inputs.flatMap((input, place) => (terms.has(input) ? place : []));
  const replacedBy = (inputs: readonly number[]): Map<number, readonly number[]> =>
    new Map(places.map((place, at) => [place, at === 0 ? inputs : []]));
  const type = { operator: 'vote', least } as const;
  const spelling = typeName(type, voters.length);
  const result = `${spelling} over ${listed(voters.map(voter => mention(elements[voter])))}`;
  if (places.length === own.inputs.length) {
    const edits = changeEdits(text, outline, [{ gate, type, replaced: replacedBy(voters) }]);
    return { span: own.span, title: `Fold ${mention(own)} into ${result}`, edits };
  }
  let name = `${own.name}_vote`;
  for (let number = 2; names.has(name); number++) name = `${own.name}_vote${number}`;
  const [spelt, ...inputs] = [name, ...voters.map(voter => elements[voter].name)].map(word =>
    spellName(text, word, own.nameSpan),
  );
  const change = { gate, replaced: replacedBy([elements.length]) };
  const edits = [
    addStatementAfter(text, own.span, `${spelt} ${spelling} ${inputs.join(' ')};`),
    ...changeEdits(text, outline, [change], [{ ...own, name, type, inputs: voters }]),
  ];
  return { span: own.span, title: `Fold part of ${mention(own)} into ${result}`, edits };
}
