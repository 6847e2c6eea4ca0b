import { NO_ADVICE, type Advice, type Lens } from '../core/advice.js';
import type { Budget } from '../core/budget.js';
import type { AdviceOptions, Source } from '../core/formalism.js';
import { adviseInStages, type Advisor } from '../core/stages.js';
import { SpecificationAdvisor } from './advisor.js';
import { readSpectra } from './language/read.js';
import { Session } from './session.js';

const QUICK_WORK = 400_000;
/** Comments and imports may come before the heading. */
const HEADING = /^(?:\s|\/\*[^]*?\*\/|(?:\/\/|--).*|import\s*(?:"[^"]*"|'[^']*'))*(?=(?:spec|module)\b)/;

export function* advise(
  source: Source,
  options: AdviceOptions,
  budget: Budget,
): Generator<Partial<Advice>, void, void> {
  const { specification } = readSpectra(source);
  if (!specification) {
    if (options.depth === 'quick') yield { ...NO_ADVICE, lenses: placeholder(source) };
  } else if (specification.variables.length === 0) {
    // A library of patterns has nothing to decide.
    if (options.depth === 'quick') yield NO_ADVICE;
  } else {
    const create = (): Advisor => new SpecificationAdvisor(new Session(source, specification, options), options);
    yield* adviseInStages(create, QUICK_WORK, options, budget);
  }
}

/** The lens stays, so that the text does not jump while it is being typed. */
function placeholder({ uri, text }: Source): Lens[] {
  const start = HEADING.exec(text)?.[0].length;
  return start === undefined
    ? []
    : [{ span: { uri, start, end: start }, title: 'No verdict until the errors are fixed' }];
}
