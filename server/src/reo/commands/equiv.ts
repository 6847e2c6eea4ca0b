import { attempt, type Budget, type Outcome } from '../../core/budget.js';
import { counted } from '../../core/wording.js';
import { relativePath } from '../../syntax/includes.js';
import {
  comparisonSection,
  smallerSizeSection,
  undecidedSection,
  type Method,
  type SmallerSize,
} from '../advice/comparison.js';
import { writtenSide } from '../analysis/equivalence/as-written.js';
import type { Bisimilarity } from '../analysis/equivalence/bisimulation.js';
import { compare, type Comparison } from '../analysis/equivalence/compare.js';
import { foldedSide, quotientSide } from '../analysis/reduction/quotient-comparison.js';
import { DIRECTIONS } from '../model.js';
import { originOf } from '../origin.js';
import type { CommandRun } from './command-run.js';
import { checkSmallerSize, type Model } from './smaller-size.js';

interface Decision {
  readonly comparison: Comparison;
  readonly method: Method;
}

/** What the circuits as written get before symmetry is tried. It is counted in work, so every machine agrees. */
const WORK_AS_WRITTEN = 4_000_000;
const SHARE_OF_THE_TIME = 0.25;

export function equiv(run: CommandRun): void {
  const { source, options } = run;
  const other = options.other!;
  run.sections.set('verdict', { fields: { equivalent: null, method: null }, summary: [] });
  const sessions = [run.open(), run.open(other)];
  // The second model need not have the circuit that --main names: a reduction has only its main.
  const hasNamesake = sessions[1].model?.subjects.some(({ label }) => label === options.main);
  const [first, second] = [
    run.mainOf(sessions[0]),
    run.mainOf(sessions[1], hasNamesake ? options.main : sessions[1].model?.defaultMain()?.label),
  ];
  if (!first || !second) return;
  const names = [source.uri, other.uri].map(uri => relativePath(uri, source.uri));
  const interfaces = [first, second].map(({ definition }) =>
    DIRECTIONS.map(side => counted(definition.ends.filter(end => end.direction === side).length, side)).join(' and '),
  );
  if (interfaces[0] !== interfaces[1]) {
    run.sections.set('verdict', {
      fields: { equivalent: false, method: 'as written', distinguishingRun: null },
      summary: [['equivalent', `no: ${names[0]} exports ${interfaces[0]}, and ${names[1]} ${interfaces[1]}`]],
    });
    run.status = 'faulty';
    return;
  }
  const models = [first, second].map((main, side): Model => ({ session: sessions[side], main }));
  const outcome = decide(run, models, options.ignoresHiddenSteps ? 'weak' : 'strong');
  if (outcome.kind !== 'result') {
    run.sections.set('verdict', undecidedSection(outcome.reason));
    return run.giveUp('limit/budget', `No answer: ${outcome.reason}.`);
  }
  const { comparison, method } = outcome.value;
  const section = comparisonSection(comparison, method, names);
  run.sections.set('verdict', section);
  run.result.details = section.details;
  if (!comparison.areEquivalent) run.status = 'faulty';
}

/** The circuits as written come first, since that verdict owes nothing to the code that finds and uses symmetry. */
function decide(run: CommandRun, models: readonly Model[], bisimilarity: Bisimilarity): Outcome<Decision> {
  const { options, budget } = run;
  const asWritten = (share: Budget): Decision => {
    options.onProgress?.('Comparing as written');
    const sides = models.map(({ session, main }) => writtenSide(session.model!, main, share));
    return { comparison: compare(sides, bisimilarity, share), method: 'as written' };
  };
  if (!options.useSymmetry) return attempt(() => asWritten(budget));
  const brief = attempt(() => asWritten(budget.withShareOfTheTime(SHARE_OF_THE_TIME).withWork(WORK_AS_WRITTEN)));
  if (brief.kind === 'result' && brief.value.comparison.distinction?.kind !== 'out-of-budget') return brief;

  const smaller = brief.kind === 'result' ? undefined : smallerSizeOf(run, models, bisimilarity);
  if (smaller) run.sections.set('smaller size', smallerSizeSection(smaller));
  const isRefuted = smaller !== undefined && 'sizes' in smaller && !smaller.areEquivalent;
  const thorough = attempt((): Decision => {
    if (isRefuted) return asWritten(budget);
    const found = models.map(({ session, main }) => ({
      symmetry: run.symmetryOf(session, main),
      dataType: session.model!.globals.dataType(),
    }));
    const sides = found.map(({ symmetry, dataType }) => quotientSide(symmetry, dataType, budget));
    const folded = found.map(({ symmetry, dataType }) => foldedSide(symmetry, dataType, budget));
    if (folded.some(side => side)) {
      options.onProgress?.('Comparing up to symmetry');
      const both = sides.map((side, at) => folded[at] ?? side);
      const comparison = compare(both, bisimilarity, budget);
      // A difference is looked for again, so that its run shows the ids.
      if (comparison.areEquivalent) return { comparison, method: 'quotients' };
    }
    if (!sides.some(({ isReduced }) => isReduced)) return asWritten(budget);
    options.onProgress?.('Comparing up to symmetry');
    return { comparison: compare(sides, bisimilarity, budget), method: 'quotients' };
  });
  // A difference that was found as written stands, and only its run was still wanted.
  const isConfirmed = thorough.kind === 'result' && !thorough.value.comparison.areEquivalent;
  return brief.kind === 'result' && !isConfirmed ? brief : thorough;
}

/** None unless the first line of one model says that it is a reduction of the other. */
function smallerSizeOf(run: CommandRun, models: readonly Model[], bisimilarity: Bisimilarity): SmallerSize | undefined {
  const { options, budget } = run;
  const sources = models.map(({ session }) => session.source);
  const side = sources.findIndex(({ uri, text }, at) => originOf(uri, text)?.uri === sources[1 - at].uri);
  if (side < 0) return undefined;
  options.onProgress?.('Comparing a smaller size');
  const share = budget.withShareOfTheTime(SHARE_OF_THE_TIME);
  const outcome = attempt(() =>
    checkSmallerSize(models[1 - side], models[side], options.definitions, bisimilarity, share),
  );
  return outcome.kind === 'result' ? outcome.value : { reason: outcome.reason };
}
