// Both kinds of strategy as one kind of graph: a node says what the strategy plays, and the other player picks the edge.
import { counted, listed, namesInBrief } from '../../core/wording.js';
import type {
  ControllerMachine,
  ControllerPrefix,
  CounterStrategy,
  MachineVariable,
  Move,
} from '../analysis/strategy/machine.js';
import { truthsInBrief, valuesInBrief, type Role } from '../writing/values.js';

export interface Listing {
  readonly variables: readonly MachineVariable[];
  /** Of the variables that pick the edge. */
  readonly picker: Role;
  /** The start comes first. */
  readonly nodes: readonly ListedNode[];
}

export interface ListedNode {
  /** `cut` if its move is not known. */
  readonly kind: 'start' | 'state' | 'dead-state' | 'cut';
  /** Of the step that leads here. */
  readonly values: readonly number[];
  readonly label: readonly string[];
  readonly description: string;
  /** The constraints that it names. */
  readonly blamed: readonly string[];
  readonly successors: readonly number[];
  /** Whether it has further successors. */
  readonly isPartial?: boolean;
}

const BLANK: ListedNode = { kind: 'cut', values: [], label: [], description: '', blamed: [], successors: [] };

export function isWhole({ nodes }: Listing): boolean {
  return nodes.every(({ kind, isPartial }) => kind !== 'cut' && !isPartial);
}

export function controllerListing({ variables, first, states }: ControllerMachine): Listing {
  return prefixListing({
    variables,
    first: { successors: first, isPartial: false },
    states: states.map(({ values, successors }) => ({ values, edges: { successors, isPartial: false } })),
  });
}

export function prefixListing({ variables, first, states }: ControllerPrefix): Listing {
  const start: ListedNode = {
    ...BLANK,
    kind: 'start',
    description: 'Start',
    successors: afterStart(first.successors),
    isPartial: first.isPartial,
  };
  const nodes = states.map(({ values, edges }): ListedNode => {
    if (!edges) return { ...BLANK, values };
    const outputs = valuesInBrief(variables, values, 'output').join(', ') || 'nothing';
    const ending = edges.successors.length === 0 ? ' No input keeps the assumptions from here.' : '';
    return {
      kind: 'state',
      values,
      label: orDash(truthsInBrief(variables, values, 'output')),
      description: `The controller answers ${outputs}.${ending}`,
      blamed: [],
      successors: afterStart(edges.successors),
      isPartial: edges.isPartial,
    };
  });
  return { variables, picker: 'input', nodes: [start, ...nodes] };
}

export function counterListing({ variables, first, states }: CounterStrategy): Listing {
  const nodeOf = (values: readonly number[], starves: readonly string[], move?: Move): ListedNode => {
    if (!move) return { ...BLANK, values };
    const { inputs, answers, answerCount, blockedBy } = move;
    const isStuck = answerCount === 0n;
    const blamed = isStuck ? blockedBy : starves;
    const names = namesInBrief(blamed);
    const unlisted = answerCount - BigInt(answers.length);
    const sentences = [
      `The environment plays ${valuesInBrief(variables, inputs, 'input').join(', ') || 'nothing'}.`,
      isStuck
        ? `The system has no legal answer, because of ${listed(names) || 'a monitor or a counter'}.`
        : names.length > 0 && `It starves ${listed(names)}.`,
      unlisted > 0n && `Not listed: ${counted(unlisted, 'answer')}.`,
    ];
    const remark = isStuck ? ['no legal answer:', ...names] : names.slice(0, 1).map(name => `starves ${name}`);
    return {
      kind: isStuck ? 'dead-state' : 'state',
      values,
      label: [
        ...orDash(truthsInBrief(variables, inputs, 'input')),
        ...(isStuck && names.length === 0 ? ['no legal answer'] : remark),
      ],
      description: sentences.filter(Boolean).join(' '),
      blamed,
      successors: afterStart(answers),
      isPartial: unlisted > 0n,
    };
  };
  const nodes = [nodeOf([], [], first), ...states.map(({ values, starves, move }) => nodeOf(values, starves, move))];
  return { variables, picker: 'output', nodes };
}

function afterStart(states: readonly number[]): number[] {
  return states.map(state => state + 1);
}

function orDash(lines: readonly string[]): readonly string[] {
  return lines.length > 0 ? lines : ['–'];
}
