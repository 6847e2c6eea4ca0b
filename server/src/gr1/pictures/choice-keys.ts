// A choice as a JSON object in the user's names, such as {"request[1]":true,"mode":"BUSY"}, so that it survives edits.
import type { Bdd } from '../../bdd/bdd.js';
import type { Encoding } from '../analysis/encoding.js';
import { oneOf } from '../analysis/strategy/states.js';
import type { Domain } from '../model.js';
import { shownValue } from '../writing/values.js';

/** A declared Boolean that a key does not name is false. */
export class ChoiceKeys {
  private readonly byName: Map<string, number>;

  /** `chosen` are the variables that the user sets. */
  constructor(
    private readonly encoding: Encoding,
    private readonly chosen: readonly number[],
  ) {
    this.byName = new Map(chosen.map(own => [encoding.specification.variables[own].name, own]));
  }

  /** The generated variables that the declared ones leave open. The others are not named, since edits rename them. */
  openHelpers(options: Bdd, values: readonly number[]): number[] {
    const { encoding } = this;
    const { manager, specification } = encoding;
    const isHelper = (own: number): boolean => specification.variables[own].isGenerated;
    const holds = (own: number): Bdd => encoding.hasValue(own, 'next', values[own]);
    return manager.scope(() => {
      const alike = options.and(manager.all(this.chosen.filter(own => !isHelper(own)).map(holds)));
      return this.chosen.filter(own => isHelper(own) && !alike.andNot(holds(own)).isFalse);
    });
  }

  keyOf(values: readonly number[], openHelpers: readonly number[]): string {
    const { variables } = this.encoding.specification;
    const named = this.chosen.filter(own =>
      variables[own].isGenerated ? openHelpers.includes(own) : values[own] !== 0 || !this.isFalseUnlessNamed(own),
    );
    return JSON.stringify(
      Object.fromEntries(named.map(own => [variables[own].name, shownValue(variables[own].domain, values[own])])),
    );
  }

  /** None unless the key names one of the options. */
  stateOf(key: string, options: Bdd): number[] | undefined {
    const { encoding } = this;
    const { manager, specification } = encoding;
    const entries = entriesOf(key);
    if (!entries) return undefined;
    const values = new Map(this.chosen.filter(own => this.isFalseUnlessNamed(own)).map(own => [own, 0]));
    for (const [name, shown] of entries) {
      const variable = this.byName.get(name);
      const value = variable === undefined ? undefined : valueOf(specification.variables[variable].domain, shown);
      if (value === undefined) return undefined;
      values.set(variable!, value);
    }
    return manager.scope(() => {
      const meant = options.and(manager.all([...values].map(([own, value]) => encoding.hasValue(own, 'next', value))));
      return meant.isFalse ? undefined : oneOf(encoding, meant);
    });
  }

  private isFalseUnlessNamed(variable: number): boolean {
    const { domain, isGenerated } = this.encoding.specification.variables[variable];
    return domain.kind === 'boolean' && !isGenerated;
  }
}

function entriesOf(key: string): [string, unknown][] | undefined {
  try {
    return key.startsWith('{') ? Object.entries(JSON.parse(key) as object) : undefined;
  } catch {
    return undefined;
  }
}

function valueOf(domain: Domain, shown: unknown): number | undefined {
  const value = domain.kind === 'enumeration' ? domain.members.indexOf(shown as string) : Number(shown);
  const isInRange = Number.isInteger(value) && value >= domain.low && value <= domain.high;
  return isInRange && shownValue(domain, value) === shown ? value : undefined;
}
