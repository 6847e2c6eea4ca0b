import { attempt, type Budget, type Outcome } from '../../../core/budget.js';
import { getOrAdd } from '../../../core/collections.js';
import type { Property } from '../../model.js';
import { ModelError } from '../model-error.js';
import type { Type } from '../values/types.js';
import { compileProperty, type Assumptions } from '../verification/compile-property.js';
import { Verifier, type Verdict } from '../planner/verify.js';
import { countedClaims } from './counted-claim.js';
import { CounterAbstraction, type Precision } from './counter-abstraction.js';
import { CounterSystem } from './counter-system.js';
import { invariantsIn } from './invariants-in.js';
import { FEWEST_COUNTED, poolCircuitOf } from './pool-circuit.js';
import { poolScriptOf } from './pool-script.js';
import { proves } from './proof.js';
import { PropertyReader } from './property-reader.js';
import type { Sizes } from './sizes.js';
import { Undecided } from './undecided.js';

/** The ordinary checker found that it holds from `from` to `checkedUpTo`. Below `from` there is nothing to check. */
export type Decision = { readonly from: number; readonly checkedUpTo: number } & (
  | { readonly kind: 'proved' }
  | { readonly kind: 'refuted'; readonly size: number; readonly verdict: Verdict; readonly dataType: Type }
  | { readonly kind: 'undecided'; readonly obstacle: Undecided }
);

/** Each round checks more sizes one by one, and then tries more precise abstractions. */
const ROUNDS = [
  { upTo: 3, precisions: withLevels([0, 1, 2, 3], false) },
  { upTo: 8, precisions: [...withLevels([0, 1, 2], true), ...withLevels([4, 6], false)] },
  { upTo: 16, precisions: withLevels([9, 17], false) },
  { upTo: 64, precisions: withLevels([33], false) },
];
const LAST_SIZE_WITHOUT_POOL = 12;
const WORK_WITHOUT_POOL = 1_000_000;
/** Coarse abstractions find most proofs. Fine ones seldom do, and must not hold up the search for a failure. */
const LAST_COARSE_LEVEL = 3;
const WORK_FOR_COARSE = 6_000_000;
const WORK_FOR_FINE = 1_000_000;
const WORK_FOR_LARGER_SIZES = 20_000_000;

/** Decides properties of one circuit for every size from 1 on. */
export class Decider {
  private readonly abstractions = new Map<string, Outcome<CounterAbstraction>>();

  constructor(
    private readonly sizes: Sizes,
    private readonly useSymmetry: boolean,
  ) {}

  /** A proof ignores fairness, since an invariant of all runs is one of the fair runs. A refutation must respect it. */
  decide(property: Property, budget: Budget, assumptions?: Assumptions): Decision {
    const { name } = this.sizes;
    const progress = { from: 1, checkedUpTo: 0 };
    const checkUpTo = (last: number, share: Budget): Decision | undefined => {
      for (let size = progress.checkedUpTo + 1; size <= last; progress.checkedUpTo = size++) {
        try {
          const { definition, netlist, globals } = this.sizes.at(size);
          globals.resetSteps();
          const claim = compileProperty(property, definition, netlist, globals, assumptions);
          const verdict = new Verifier(netlist, globals, this.useSymmetry).verify(claim, share);
          if (!verdict.holds) return { ...progress, kind: 'refuted', size, verdict, dataType: globals.dataType() };
        } catch (error) {
          if (!(error instanceof ModelError)) throw error;
          // A small circuit may lack a copy that the script or the property names.
          if (size === progress.from && size < LAST_SIZE_WITHOUT_POOL) progress.from++;
          else throw new Undecided(`with ${name} = ${size} the model has an error`, error.problems[0]?.span);
        }
      }
      return undefined;
    };
    let obstacle: Undecided | undefined;
    const unlessRefused = <T>(compute: () => T): T | undefined => {
      try {
        return compute();
      } catch (error) {
        if (error instanceof Undecided) obstacle ??= error;
        else if (error instanceof ModelError)
          obstacle ??= new Undecided('a size that the proof needs has an error', error.problems[0]?.span);
        else throw error;
        return undefined;
      }
    };
    const search = (): Decision | undefined => {
      const proof = unlessRefused(() => this.proofOf(property, budget));
      const limited = budget.withWork(obstacle ? WORK_WITHOUT_POOL : WORK_FOR_LARGER_SIZES);
      for (const [round, { upTo, precisions }] of ROUNDS.entries()) {
        const last = obstacle ? Math.min(upTo, LAST_SIZE_WITHOUT_POOL) : Math.max(upTo, proof!.from);
        // The first round must finish, since it has the sizes that a proof leaves out.
        const found = attempt(() => checkUpTo(last, round === 0 ? budget : limited));
        if (found.kind === 'result' && found.value) return found.value;
        if (found.kind !== 'result' && round === 0) throw new Undecided(found.reason);
        budget.check();
        if (!obstacle && unlessRefused(() => precisions.some(proof!.succeedsWith)))
          return { ...progress, kind: 'proved' };
      }
      return undefined;
    };
    const outcome = attempt(() => unlessRefused(search));
    if (outcome.kind === 'result' && outcome.value) return outcome.value;
    obstacle ??= new Undecided(
      outcome.kind === 'result' ? 'counting the copies gave no proof within the limit on work' : outcome.reason,
    );
    return { ...progress, kind: 'undecided', obstacle };
  }

  /** A proof covers the sizes from `from` on. */
  private proofOf(
    property: Property,
    budget: Budget,
  ): { from: number; succeedsWith: (precision: Precision) => boolean } {
    const script = poolScriptOf(this.sizes);
    const { special, representatives, readings } = new PropertyReader(
      invariantsIn(property.formula),
      this.sizes,
      script,
    );
    const from = special + Math.max(FEWEST_COUNTED, representatives);
    const circuit = poolCircuitOf(this.sizes, script, special, from);
    const claims = countedClaims(property, readings, this.sizes, this.sizes.at(from).definition, circuit);
    const tooCostly: Precision[] = [];
    const succeedsWith = (precision: Precision): boolean => {
      const { many, boundsDifferences } = precision;
      if (tooCostly.some(own => own.many <= many && (boundsDifferences || !own.boundsDifferences))) return false;
      if (boundsDifferences && circuit.sized.size === 0) return false;
      const work = many <= LAST_COARSE_LEVEL ? WORK_FOR_COARSE : WORK_FOR_FINE;
      const key = `${special} ${from} ${many} ${boundsDifferences}`;
      const abstraction = getOrAdd(this.abstractions, key, () =>
        attempt(() => {
          const share = budget.withWork(work);
          return new CounterAbstraction(new CounterSystem(circuit, share), precision, share);
        }),
      );
      if (abstraction.kind !== 'result') {
        tooCostly.push(precision);
        return false;
      }
      const proof = attempt(() => proves(claims, abstraction.value, budget.withWork(work)));
      // A search for steps that was stopped half way cannot be used again.
      if (proof.kind !== 'result') this.abstractions.delete(key);
      return proof.kind === 'result' && proof.value;
    };
    return { from, succeedsWith };
  }
}

function withLevels(levels: readonly number[], boundsDifferences: boolean): Precision[] {
  return levels.map(many => ({ many, boundsDifferences }));
}
