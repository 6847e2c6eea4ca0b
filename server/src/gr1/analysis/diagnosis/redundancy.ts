// Declarations that add nothing: without them each player has the same starts and steps, and wins the same plays.
import type { Bdd } from '../../../bdd/bdd.js';
import { attempt } from '../../../core/budget.js';
import { getOrAdd, groupBy, unique } from '../../../core/collections.js';
import type { Clause, Player } from '../../model.js';
import type { Encoding } from '../encoding.js';
import { distinct, Relation } from '../relation.js';
import { Meanings, roleOf } from './meanings.js';
import { declarationsOf, minimalSubset } from './minimise.js';

const WORK_FOR_A_DECLARATION = 1_000_000;

export interface Redundant {
  /** All instances of one declaration. */
  readonly constraints: readonly number[];
  /** Declarations that stay, each as its instances. */
  readonly impliedBy: readonly (readonly number[])[];
  /** It needs neither other constraints nor the definitions. */
  readonly isAlwaysTrue: boolean;
}

interface Declaration {
  readonly constraints: readonly number[];
  readonly players: readonly Player[];
  readonly variables: readonly number[];
  /** By role, its goals or the clusters of its conjunction. */
  readonly parts: ReadonlyMap<string, readonly Bdd[]>;
}

/** All of them can be removed together. One that is too dear to check is taken to add something. */
export function findRedundant(encoding: Encoding): Redundant[] {
  return encoding.manager.scope(() => new Search(encoding).run());
}

class Search {
  private readonly meanings: Meanings;
  private readonly definitions: Declaration;
  private readonly defined: ReadonlySet<number>;
  private readonly staying: Set<Declaration>;
  /** By variable, whether they stay or not. */
  private readonly readers = new Map<number, Declaration[]>();

  constructor(private readonly encoding: Encoding) {
    const { specification } = encoding;
    this.meanings = new Meanings(encoding);
    this.definitions = this.declarationOf([], specification.definitions);
    this.staying = new Set(
      declarationsOf(specification).map(instances =>
        this.declarationOf(
          instances,
          instances.flatMap(instance => specification.constraints[instance].clauses),
        ),
      ),
    );
    this.defined = new Set(this.definitions.variables);
    for (const declaration of this.staying)
      for (const variable of declaration.variables) getOrAdd(this.readers, variable, () => []).push(declaration);
  }

  run(): Redundant[] {
    const removed: Declaration[] = [];
    // From the end, so that the later of two equal ones goes.
    for (const declaration of [...this.staying].reverse()) {
      if (this.keepsDefinitionAlive(declaration)) continue;
      const others = this.neighboursOf(declaration);
      if (!this.ifCheap(() => this.follows(declaration, others))) continue;
      this.staying.delete(declaration);
      removed.unshift(declaration);
    }
    return removed.flatMap(declaration => this.explain(declaration) ?? []);
  }

  private explain(declaration: Declaration): Redundant | undefined {
    const follows = (others: readonly Declaration[]): boolean =>
      this.encoding.manager.scope(() => this.follows(declaration, others));
    const neighbours = this.neighboursOf(declaration);
    const reasons = this.ifCheap(() => (follows(neighbours) ? minimalSubset(neighbours, follows) : undefined));
    return (
      reasons && {
        constraints: declaration.constraints,
        impliedBy: reasons.map(({ constraints }) => constraints),
        isAlwaysTrue: declaration.parts.size === 0,
      }
    );
  }

  private follows({ parts }: Declaration, others: readonly Declaration[]): boolean {
    const { manager, toNext } = this.encoding;
    const said = (role: string): Bdd[] => [this.definitions, ...others].flatMap(own => own.parts.get(role) ?? []);
    const consequences = (role: string): ((conclusion: Bdd) => boolean) => {
      const isImplied = this.meanings.consequencesOf(said(role));
      // Everything follows from a contradiction, and it is the contradiction that needs attention.
      return conclusion => isImplied(conclusion) && !isImplied(manager.false);
    };
    return (['env', 'sys'] as const).every(player => {
      const [initial, transition, justice] = (['initial', 'transition', 'justice'] as const).map(kind =>
        roleOf({ player, kind }),
      );
      if (![initial, transition].every(role => parts.get(role)?.every(consequences(role)) ?? true)) return false;
      const goals = said(justice);
      const open = (parts.get(justice) ?? []).filter(goal => !goals.some(other => other.andNot(goal).isFalse));
      if (open.length === 0) return true;
      const holdsInEachStep = consequences(transition);
      return open.every(goal => holdsInEachStep(goal.or(goal.rename(toNext))));
    });
  }

  /** Those that stay and are linked to it by shared variables, nearest first. */
  private neighboursOf(declaration: Declaration): Declaration[] {
    const sharesPlayer = ({ players }: Declaration): boolean => players.some(own => declaration.players.includes(own));
    const [found, followed] = [new Set([declaration]), new Set<number>()];
    for (const { variables } of found) {
      for (const variable of variables) {
        this.encoding.manager.budget.tick();
        if (followed.has(variable)) continue;
        followed.add(variable);
        for (const other of this.readers.get(variable)!)
          if (this.staying.has(other) && sharesPlayer(other)) found.add(other);
      }
    }
    return [...found].slice(1);
  }

  /** A monitor or counter that nothing reads is dropped, and its items might have mattered. */
  private keepsDefinitionAlive(declaration: Declaration): boolean {
    const { variables } = this.encoding.specification;
    return declaration.variables.some(
      variable =>
        variables[variable].owner === 'sys' &&
        this.defined.has(variable) &&
        !this.readers.get(variable)!.some(other => other !== declaration && this.staying.has(other)),
    );
  }

  private declarationOf(constraints: readonly number[], clauses: readonly Clause[]): Declaration {
    const { manager, specification } = this.encoding;
    const meaningful = clauses.filter(clause => !this.meanings.of(clause).isTrue);
    const parts = [...groupBy(meaningful, roleOf)].map(([role, own]) => {
      const functions = distinct(own.map(clause => this.meanings.of(clause)));
      return [role, own[0].kind === 'justice' ? functions : new Relation(manager, functions).clusters] as const;
    });
    const variables = unique(clauses.flatMap(({ formula }) => specification.formulas.variablesOf(formula)));
    return { constraints, players: unique(meaningful.map(({ player }) => player)), variables, parts: new Map(parts) };
  }

  private ifCheap<T>(compute: () => T): T | undefined {
    const { manager } = this.encoding;
    const outcome = attempt(() => manager.within(manager.budget.withWork(WORK_FOR_A_DECLARATION), compute));
    manager.budget.check();
    return outcome.kind === 'result' ? outcome.value : undefined;
  }
}
