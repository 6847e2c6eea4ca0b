// A play against a strategy, replayed from the keys of the user's choices.
import type { Moment, Option, Walk } from '../../core/picture.js';
import { formatCount } from '../../core/wording.js';
import { machineVariable, type MachineVariable, type SomeValues } from '../analysis/strategy/machine.js';
import { nearestStates } from '../analysis/strategy/nearest-states.js';
import { shownValue, truthsInBrief, valuesInBrief, type Role } from '../writing/values.js';
import { ChoiceKeys } from './choice-keys.js';
import type { Opponent, Stage } from './opponents.js';

export const PLAY: Option = { id: 'play', label: 'Play' };
const MOST_CHOICES = 32;

export interface Play {
  /** Nothing is lit yet. */
  readonly walk: Walk;
  /** For each moment after the start, the values of all variables. */
  readonly states: readonly (readonly number[])[];
}

export function playAgainst(opponent: Opponent, wanted: readonly string[]): Play {
  return opponent.game.manager.scope(() => new Replay(opponent).run(wanted));
}

class Replay {
  private readonly variables: MachineVariable[];
  /** The variables that the user sets. */
  private readonly chosen: number[];
  private readonly keys: ChoiceKeys;

  constructor(private readonly opponent: Opponent) {
    const { encoding } = opponent.game;
    const { variables } = encoding.specification;
    this.variables = variables.map(machineVariable);
    this.chosen = opponent.shown.filter(own => variables[own].owner === opponent.user);
    this.keys = new ChoiceKeys(encoding, this.chosen);
  }

  run(wanted: readonly string[]): Play {
    const { title, start } = this.opponent;
    const stages = [start];
    for (const key of wanted) {
      const stage = stages.at(-1)!;
      const values = this.keys.stateOf(key, stage.options);
      if (!values) break;
      stages.push(stage.after(values));
    }
    const last = stages.at(-1)!;
    const identities = stages.map(({ memory, values }) => `${memory} ${values?.join()}`);
    const twin = identities.slice(0, -1).lastIndexOf(identities.at(-1)!);
    const walk = {
      id: PLAY.id,
      title,
      moments: stages.map((stage, at) => this.momentOf(stage, stages[at - 1])),
      chosen: wanted.slice(0, stages.length - 1),
      // The last moment is its twin again, so what followed the twin can follow it.
      ...(twin >= 0 && { loopsTo: twin + 1 }),
      ...(last.options.isFalse ? { choices: [], ending: this.nextInputs(last) + last.ending() } : this.choicesAt(last)),
    };
    return { walk, states: stages.slice(1).map(({ values }) => values!) };
  }

  private momentOf({ values, aim }: Stage, before?: Stage): Moment {
    if (!values) return { label: 'Start', values: [], lit: [] };
    const [inputs, outputs] = [this.inWords(values, 'input'), this.inWords(values, 'output')];
    const [first, second, strategy] =
      this.opponent.user === 'env' ? ['You', 'Controller', 'It'] : ['Environment', 'You', 'The environment'];
    const declared = this.opponent.shown.filter(own => this.variables[own].role !== 'internal');
    return {
      label: `${first}: ${inputs}. ${second}: ${outputs}.${aim ? ` ${strategy} ${aim}.` : ''}`,
      values: declared.map(own => ({
        name: this.variables[own].name,
        value: `${shownValue(this.variables[own].domain, values[own])}`,
        isChanged: before?.values !== undefined && before.values[own] !== values[own],
      })),
      lit: [],
    };
  }

  private choicesAt(stage: Stage): Pick<Walk, 'choices' | 'prompt'> {
    const { game, user, shown } = this.opponent;
    const { encoding } = game;
    const { options } = stage;
    const before = stage.values ?? this.variables.map(({ domain }) => domain.low);
    const choices = nearestStates(encoding, options, this.chosen, before, MOST_CHOICES).map(values => {
      const helpers = this.keys.openHelpers(options, values);
      const open = valuesInBrief(this.variables, only(values, helpers), 'internal').join(', ');
      const label = this.inWords(values, user === 'env' ? 'input' : 'output');
      return { id: this.keys.keyOf(values, helpers), label: open ? `${label} (${open})` : label };
    });
    const count = options.count((user === 'env' ? this.chosen : shown).flatMap(own => encoding.bits.next[own]));
    const request =
      user === 'env'
        ? 'You are the environment: pick the inputs.'
        : `${this.nextInputs(stage)}You are the system: pick an answer that the core allows.`;
    const leftOut =
      count > choices.length
        ? ` Only ${choices.length} of ${formatCount(count)} are listed, those that change little.`
        : '';
    return { choices, prompt: request + leftOut };
  }

  private nextInputs({ inputs }: Stage): string {
    const hasInputs = this.opponent.shown.some(own => this.variables[own].role === 'input');
    return inputs && hasInputs ? `The environment plays: ${this.inWords(inputs, 'input')}. ` : '';
  }

  private inWords(values: readonly number[], role: Role): string {
    const { shown } = this.opponent;
    if (!shown.some(own => this.variables[own].role === role)) return `no ${role}`;
    return truthsInBrief(this.variables, only(values, shown), role).join(', ') || 'all false';
  }
}

function only(values: readonly number[], variables: readonly number[]): SomeValues {
  const kept = new Set(variables);
  return values.map((value, own) => (kept.has(own) ? value : null));
}
