import { dotLabel } from '../../core/dot.js';
import type { Json } from '../../core/formalism.js';
import { counted } from '../../core/wording.js';
import type { CounterStrategy, Move } from '../analysis/strategy/machine.js';
import { digraph } from './dot.js';
import { machineAsJson, stateAsJson } from './json.js';
import { tellCounterStrategy } from './story.js';
import { valuesAsJson, valuesInBrief } from './values.js';

export type CounterStrategyFormat = 'json' | 'dot' | 'text';

/** The text is plain, a few lines long, and has no final line break. */
export function writeCounterStrategy(strategy: CounterStrategy, format: CounterStrategyFormat): string {
  return { json: asJson, dot: asDot, text: tellCounterStrategy }[format](strategy);
}

function asJson(strategy: CounterStrategy): string {
  const { variables, first, states, isCut, mayGetStuck, starved } = strategy;
  const moveAsJson = ({ inputs, answers, answerCount, blockedBy }: Move): Json => ({
    inputs: valuesAsJson(variables, inputs, 'input'),
    answers,
    answerCount: `${answerCount}`,
    blockedBy,
  });
  const rows = states.map(({ values, starves, move }) => ({
    ...stateAsJson(variables, values),
    starves,
    move: move ? moveAsJson(move) : null,
  }));
  return machineAsJson('counter-strategy', strategy, { isCut, mayGetStuck, starved, first: moveAsJson(first) }, rows);
}

/** A node is a move of the environment, and an edge an answer of the system. */
function asDot({ name, variables, first, states, isCut }: CounterStrategy): string {
  const statements = (node: string, move: Move | undefined, starves: readonly string[]): string[] => {
    if (!move) return [`${node} [label="cut", style=dashed]`];
    const { inputs, answers, answerCount, blockedBy } = move;
    const unlisted = answerCount - BigInt(answers.length);
    const label = dotLabel(
      valuesInBrief(variables, inputs, 'input').join(', '),
      starves.length > 0 ? `starves ${starves.join(', ')}` : '',
      answerCount === 0n ? 'no legal answer' : '',
      blockedBy.join(', '),
      unlisted > 0n ? `${counted(unlisted, 'answer')} not shown` : '',
    );
    const outputsOf = (state: number): string => valuesInBrief(variables, states[state].values, 'output').join(', ');
    return [
      `${node} [label=${label}${answerCount === 0n ? ', color=red' : ''}]`,
      ...answers.map(to => `${node} -> s${to} [label=${dotLabel(outputsOf(to))}]`),
    ];
  };
  return digraph(name, [
    ...(isCut ? ['label="Cut: this is only the beginning of the counter-strategy"'] : []),
    'start -> first',
    ...statements('first', first, []),
    ...states.flatMap(({ move, starves }, state) => statements(`s${state}`, move, starves)),
  ]);
}
