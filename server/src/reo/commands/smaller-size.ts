// Where a reduction is too large to compare with its original as written, the same reduction at a smaller size is.
import { attempt, type Budget } from '../../core/budget.js';
import { textAt } from '../../core/text.js';
import type { SmallerSize } from '../advice/comparison.js';
import type { Subject } from '../analysis/built-model.js';
import { writtenSide } from '../analysis/equivalence/as-written.js';
import type { Bisimilarity } from '../analysis/equivalence/bisimulation.js';
import { compare } from '../analysis/equivalence/compare.js';
import { sizeConstants } from '../analysis/every-size/size-constants.js';
import { chooseReduction } from '../analysis/reduction/choose.js';
import { isKnownInteger } from '../analysis/values/value.js';
import { Session } from '../session.js';

export interface Model {
  readonly session: Session;
  readonly main: Subject;
}

type Sizes = ReadonlyMap<string, number>;

const SIZES_TRIED = [4, 3, 2];
const WORK_PER_SIZE = 20_000_000;

export function checkSmallerSize(
  original: Model,
  reduction: Model,
  definitions: ReadonlyMap<string, string>,
  bisimilarity: Bisimilarity,
  budget: Budget,
): SmallerSize {
  const again = reducedAgain(original, budget);
  if (!again || reduction.main.label !== 'main' || outlineOf(again.session) !== outlineOf(reduction.session))
    return { reason: 'the reduction is not what Symlens writes for the original as it is now' };
  const present = presentSizes(original, budget);

  /** None unless the text is the same at these sizes, but for the sizes. */
  const pairAt = (sizes: Sizes): Model[] | undefined => {
    const values = [...sizes].map(([name, size]): [string, string] => [name, `${size}`]);
    const session = new Session(original.session.source, budget, { definitions: new Map([...definitions, ...values]) });
    const main = session.model?.subjects.find(({ label }) => label === original.main.label);
    const small = main && session.model!.errors.length === 0 ? reducedAgain({ session, main }, budget) : undefined;
    const isSame = small && outlineOf(small.session, sizes) === outlineOf(again.session, sizes);
    return isSame ? [{ session, main: main! }, small] : undefined;
  };

  let reason = 'no constant makes it smaller and leaves the rest of its text as it is';
  for (const size of SIZES_TRIED) {
    let [sizes, pair]: [Sizes, Model[] | undefined] = [new Map(), undefined];
    for (const name of [...present.keys()].filter(name => present.get(name)! > size)) {
      const wider = new Map([...sizes, [name, size]]);
      const smaller = pairAt(wider);
      if (smaller) [sizes, pair] = [wider, smaller];
    }
    if (!pair) continue;
    const share = budget.withWork(WORK_PER_SIZE);
    const outcome = attempt(() =>
      compare(
        pair.map(({ session, main }) => writtenSide(session.model!, main, share)),
        bisimilarity,
        share,
      ),
    );
    if (outcome.kind === 'result') return { sizes, areEquivalent: outcome.value.areEquivalent };
    reason = 'it is too large even then';
  }
  return { reason };
}

function presentSizes({ session, main: { declaration } }: Model, budget: Budget): Sizes {
  const { program, globals } = session.model!;
  if ('parameters' in declaration && declaration.parameters.length > 0) return new Map();
  return new Map(
    sizeConstants(program, declaration, budget).flatMap(({ name, constant }): [string, number][] => {
      const value = globals.valueOf(constant, constant.span);
      return isKnownInteger(value) ? [[name, value.scalars[0].value]] : [];
    }),
  );
}

function reducedAgain({ session, main }: Model, budget: Budget): Model | undefined {
  const options = {
    globals: session.model!.globals,
    snapshot: session.reading.snapshot,
    heading: '',
    isPlain: false,
    usesSymmetry: true,
  };
  const chosen = chooseReduction(session.symmetryOf(main), options, budget);
  if (chosen.form !== 'counters') return undefined;
  const { text } = chosen.reduction;
  const reduced = new Session({ ...session.source, text }, budget);
  const reducedMain = reduced.model?.defaultMain();
  return reducedMain && { session: reduced, main: reducedMain };
}

/** The text that says what a model does. With `sizes`, those constants and the numbers given to prototypes are blank. */
function outlineOf({ model, reading }: Session, sizes?: Sizes): string {
  return [...model!.program.declarations.values()]
    .filter(({ kind, isLibrary }) => kind !== 'property' && kind !== 'fairness' && !isLibrary)
    .map(({ kind, name, span }) => {
      const text = textAt(reading.snapshot, span).replace(/\r\n?/g, '\n');
      if (sizes?.has(name.text)) return name.text;
      return sizes && kind === 'circuit' ? text.replace(/(?<=new \S+<[^;]*)\b\d+\b(?=[^;]*>)/g, '') : text;
    })
    .join('\n');
}
