import { hasErrors, type Fix } from '../../core/diagnostic.js';
import { UsageError } from '../../core/formalism.js';
import { editText, insertion, lineEnding, textAt } from '../../core/text.js';
import { counted, listed } from '../../core/wording.js';
import type { Subject } from '../analysis/built-model.js';
import { mine, mineOne, type Mined } from '../analysis/every-size/mine.js';
import { sizeConstants } from '../analysis/every-size/size-constants.js';
import type { Sizes } from '../analysis/every-size/sizes.js';
import { checkProperty, propertiesOf } from '../properties.js';
import { Session } from '../session.js';
import type { CommandRun } from './command-run.js';
import { everySizeChecker, requireNoArguments, sizesOf, type PropertyChecker } from './every-size.js';

interface Candidate {
  readonly name: string;
  readonly formula: string;
  readonly declaration: string;
}

export function invariants(run: CommandRun): void {
  const { source, options, budget } = run;
  run.sections.set('invariants', { fields: { forEvery: null, sampledSizes: null, invariants: null }, summary: [] });
  const session = run.open();
  const main = run.mainOf(session);
  if (!main) return;
  const sizes = chosenSizes(run, session, main);
  options.onProgress?.('Exploring small sizes');
  const mined = sizes ? mine(sizes, budget) : minedAlone(run, session, main);
  if (!mined || (sizes && mined.sampledSizes.length < 2))
    return run.giveUp('limit/budget', 'No answer: too few small sizes could be built and explored.');

  // What is decided is the very text that the fixes insert.
  const candidates = candidatesFor(mined.conditions, session, main);
  const text = editText(source.text, fixFor(run, '', candidates).edits);
  const extended = new Session({ ...source, text }, budget, { definitions: options.definitions });
  const check: PropertyChecker = sizes
    ? everySizeChecker(run, extended, sizes.name)
    : (bound, share) => checkProperty(extended, bound, options.useSymmetry, share);
  const results = candidates.map((candidate, at) => {
    options.onProgress?.(`Deciding ${candidate.formula}`);
    const property = propertiesOf(extended).find(({ name }) => name.text === candidate.name);
    const bound = property && extended.bind(property);
    if (!bound?.bound || hasErrors(bound.diagnostics))
      return { ...candidate, summary: 'cannot be stated in this file', fields: { holds: null } };
    const { check: own, fields } = check(bound, at < candidates.length - 1 ? budget.withShareOfTheTime(0.5) : budget);
    return { ...candidate, summary: own.summary, fields };
  });

  const stated = new Set(
    session.propertiesAbout(main).map(({ formula }) => plain(textAt(session.reading.snapshot, formula.span))),
  );
  const proved = results.filter(({ fields }) => fields.holds === true);
  const fresh = proved.filter(({ formula }) => !stated.has(plain(formula)));
  run.result.fixes = [
    ...(fresh.length > 1 ? [fixFor(run, `Insert all ${fresh.length} proved invariants`, fresh)] : []),
    ...fresh.map(own => fixFor(run, `Insert ${own.formula}`, [own])),
  ];
  if (results.some(({ fields }) => fields.holds === null)) run.status = 'unanswered';
  const scope = sizes
    ? `from ${sizes.name} = ${mined.sampledSizes.join(', ')}`
    : 'for this one circuit, since no constant sizes it';
  run.sections.set('invariants', {
    fields: {
      forEvery: sizes?.name ?? null,
      sampledSizes: [...mined.sampledSizes],
      invariants: results.map(({ name, formula, summary, fields }) => ({ name, formula, summary, ...fields })),
    },
    summary: [['invariants', `${proved.length} proved of ${counted(results.length, 'guess', 'guesses')} ${scope}`]],
  });
  run.result.details = results.map(({ formula, summary }) => `${formula}\n  ${summary}`).join('\n') || undefined;
}

/** None if no constant sizes the circuit. */
function chosenSizes({ options, budget }: CommandRun, session: Session, main: Subject): Sizes | undefined {
  if (options.forEvery !== undefined) return sizesOf(session, main, options.forEvery, budget);
  requireNoArguments(main);
  const found = sizeConstants(session.model!.program, main.declaration, budget);
  if (found.length > 1)
    throw new UsageError(
      `${listed(found.map(({ name }) => name))} each size ${main.label}. Choose one with --for-every.`,
    );
  return found[0];
}

function minedAlone({ budget }: CommandRun, { model }: Session, main: Subject): Mined | undefined {
  const conditions = mineOne(model!.netlistOf(main.definition), budget);
  return conditions && { conditions, sampledSizes: [] };
}

function candidatesFor(conditions: readonly string[], session: Session, main: Subject): Candidate[] {
  const circuit = main.label === 'main' ? '' : ` of ${main.label}`;
  const texts = [...session.reading.snapshot.values()];
  let number = 0;
  return conditions.map(condition => {
    do number++;
    while (texts.some(text => text.includes(`invariant_${number}`)));
    const [name, formula] = [`invariant_${number}`, `G (${condition})`];
    return { name, formula, declaration: `LTL ${name}${circuit}: ${formula};` };
  });
}

function fixFor({ source: { uri, text } }: CommandRun, title: string, candidates: readonly Candidate[]): Fix {
  const lines = [...(/[\r\n]$/.test(text) ? [] : ['']), '', ...candidates.map(({ declaration }) => declaration), ''];
  return { title, edits: [insertion(uri, text.length, lines.join(lineEnding(text)))] };
}

const plain = (formula: string): string => formula.replace(/[\s()]/g, '');
