import type { Bdd } from '../../../bdd/bdd.js';
import { BitVector } from '../../../bdd/integers.js';
import { getOrAdd } from '../../../core/collections.js';
import type { Watched } from '../symbolic/product.js';
import type { SymbolicSystem } from '../symbolic/system.js';
import { vectorOfTerm } from '../symbolic/term-vector.js';
import type { Term } from '../values/terms.js';
import type { Observable, Participant } from './formula.js';

/** What a system must show of its steps for these to be read. */
export function watchedFor(observables: readonly Observable[]): Watched {
  const participants = observables.flatMap((observable): Participant[] =>
    observable.kind === 'enabled'
      ? [observable.participant]
      : observable.kind === 'flow' || observable.kind === 'moves'
        ? [observable]
        : [],
  );
  return {
    nodes: new Set(participants.flatMap(own => ('node' in own ? [own.node] : []))),
    instances: new Set(participants.flatMap(own => ('instance' in own ? [own.instance] : []))),
  };
}

/** Terms over observables, as diagrams over a system's state and step variables. */
export class SymbolicAtoms {
  private readonly vectors = new Map<Observable, BitVector>();

  constructor(private readonly system: SymbolicSystem) {}

  where(term: Term, observables: readonly Observable[]): Bdd {
    const { manager } = this.system;
    const vectorOf = (number: number): BitVector =>
      getOrAdd(this.vectors, observables[number], () => {
        const vector = this.valueOf(observables[number]);
        vector.bits.forEach(bit => bit.keep());
        return vector;
      });
    return manager.scope(() => vectorOfTerm(manager, term, vectorOf).isNonZero());
  }

  private valueOf(observable: Observable): BitVector {
    const { system } = this;
    switch (observable.kind) {
      case 'sum':
        return system.total(observable.summands);
      case 'flow':
      case 'moves':
        return this.codeOf(observable);
      case 'enabled':
        return BitVector.ofBits(system.manager, [
          system.statesWithStep(this.codeOf(observable.participant).isNonZero()),
        ]);
      case 'deadlock':
        return BitVector.ofBits(system.manager, [system.deadlocks()]);
    }
  }

  /** Zero just where it takes no part in the step. */
  private codeOf(participant: Participant): BitVector {
    const { manager, flows, moveBits } = this.system;
    const code = 'node' in participant ? flows.get(participant.node) : moveBits.get(participant.instance);
    if (code === undefined) throw new Error('The system does not show a node or an instance that the claim reads.');
    return BitVector.unsigned(manager, [code].flat());
  }
}
