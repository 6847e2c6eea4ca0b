import { getOrAdd, Numbering } from '../../../core/collections.js';
import { plus, substitute, termKey, truth, variable, variablesOf, type Term } from '../values/terms.js';
import type { Observable } from './formula.js';

/** Collects the observables of one property. */
export class Observations {
  readonly all: Observable[] = [];
  private readonly numbers = new Numbering<string>();

  termFor(observable: Observable, magnitude: number): Term {
    const detail =
      observable.kind === 'sum'
        ? [...observable.summands].map(([instance, term]) => `${instance}:${termKey(term)}`).join()
        : JSON.stringify(observable);
    const number = this.numbers.of(`${observable.kind} ${detail}`);
    this.all[number] = observable;
    return variable(number, magnitude);
  }

  /** A term over one instance's scalars. */
  ofInstance(instance: number, term: Term): Term {
    return this.termFor({ kind: 'sum', summands: new Map([[instance, term]]) }, term.magnitude);
  }

  /**
   * Gathers the conditions that each read one instance into a count of those that hold. A count names no copy, so it
   * leaves their symmetry whole. The other conditions are given back.
   */
  gather(conditions: readonly Term[]): { count: Term; size: number; others: Term[] } {
    const byInstance = new Map<number, Term[]>();
    const others = conditions.filter(condition => {
      const read = [...variablesOf(condition)].map(number => this.all[number]);
      const instances = new Set(
        read.flatMap(observable => (observable.kind === 'sum' ? [...observable.summands.keys()] : [NaN, Infinity])),
      );
      if (instances.size !== 1) return true;
      const [instance] = instances;
      getOrAdd(byInstance, instance, () => []).push(
        substitute(truth(condition), number =>
          (this.all[number] as Observable & { kind: 'sum' }).summands.get(instance)!,
        ),
      );
      return false;
    });
    const size = conditions.length - others.length;
    const summands = new Map([...byInstance].map(([instance, terms]) => [instance, plus(terms)]));
    return { count: size === 0 ? plus([]) : this.termFor({ kind: 'sum', summands }, size), size, others };
  }
}
