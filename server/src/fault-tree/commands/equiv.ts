import { diagnostic } from '../../core/diagnostic.js';
import { UsageError } from '../../core/formalism.js';
import { alignedLines } from '../../core/sections.js';
import { distinctionSection, lawsSection, refutationSection } from '../advice/comparison-words.js';
import { differenceOf } from '../analysis/comparison/by-names.js';
import type { Mapping, Side } from '../analysis/comparison/difference.js';
import { colourOfLaw, lawsDiffer } from '../analysis/comparison/law-samples.js';
import { correspondenceOf } from '../analysis/comparison/up-to-renaming.js';
import type { BasicEvent } from '../model.js';
import type { Session } from '../session.js';
import type { CommandRun } from './command-run.js';

const UNKNOWN = { equivalent: null, mapping: null, distinguishingFailure: null, reason: null, differentLaws: null };

export function equiv(run: CommandRun): void {
  const { other, upToRenaming, main } = run.options;
  if (!other) throw new UsageError('Name a second fault tree to compare with.');
  const [first, second] = [run.analysable(), run.otherSession];
  run.sections.set('other top', { fields: UNKNOWN, summary: [] });
  if (!second) return;
  const { name, nameSpan } = second.tree.elements[second.top];
  run.sections.set('other top', { fields: { otherMain: name, ...UNKNOWN }, summary: [['compared with', name]] });
  if (second.tree.tops.length > 1 && name !== main)
    run.add([diagnostic('tree/not-analysed', nameSpan, `Of the second tree's tops, only '${name}' is compared.`)]);
  if (second.obstacles.length > 0) return run.refuse(second.obstacles);
  if (first) run.step('the comparison', () => (upToRenaming ? compareRenamed : compareByNames)(run, [first, second]));
}

function compareByNames(run: CommandRun, sessions: readonly Session[]): void {
  const mapping = namesakes(sessions);
  const distinguish = differenceOf(sessions.map(sideOf), mapping, run.budget);
  giveVerdict(run, distinguish === undefined, 'by names');
  if (!distinguish) return compareLaws(run, sessions, mapping);
  const distinction = run.step('a smallest difference', distinguish, false);
  const trees = sessions.map(({ tree }) => tree);
  if (distinction) run.sections.set('difference', distinctionSection(trees, distinction));
}

function compareRenamed(run: CommandRun, sessions: readonly Session[]): void {
  const colourOf = (side: number, event: number): string => colourOfLaw(eventAt(sessions[side], event).law);
  const found = correspondenceOf(sessions.map(sideOf), namesakes(sessions), colourOf, run.budget);
  giveVerdict(run, found.kind === 'mapping', 'up to renaming');
  if (found.kind !== 'mapping') return void run.sections.set('reason', refutationSection(found));
  const names = pairsOf(sessions, found.mapping).map(([from, to]) => [from.name, to.name] as const);
  run.sections.set('mapping', { fields: { mapping: Object.fromEntries(names) }, summary: [] });
  if (names.length > 0)
    run.result = { details: alignedLines(names.map(([from, to]) => [from, `-> ${to}`])).join('\n') };
  compareLaws(run, sessions, found.mapping);
}

function giveVerdict(run: CommandRun, equivalent: boolean, how: string): void {
  const words = equivalent ? `yes, ${how}` : `no, not ${how}`;
  run.sections.set('verdict', { fields: { equivalent }, summary: [['equivalent', words]] });
  if (!equivalent) run.status = 'faulty';
}

function compareLaws(run: CommandRun, sessions: readonly Session[], mapping: Mapping): void {
  const times = sessions.map(({ time }) => time);
  const differing = pairsOf(sessions, mapping).filter(([first, second]) => {
    run.budget.tick();
    return lawsDiffer(first.law, second.law, times);
  });
  const names = differing.map(pair => pair.map(({ name }) => name));
  run.sections.set('laws', lawsSection(names, run.options.upToRenaming === true));
}

function sideOf({ logic, tree }: Session): Side {
  return { ...logic, elementCount: tree.elements.length };
}

function eventAt({ tree }: Session, event: number): BasicEvent {
  return tree.elements[event] as BasicEvent;
}

function pairsOf([first, second]: readonly Session[], mapping: Mapping): BasicEvent[][] {
  return [...mapping].sort(([a], [b]) => a - b).map(([from, to]) => [eventAt(first, from), eventAt(second, to)]);
}

function namesakes([first, second]: readonly Session[]): Mapping {
  const byName = new Map(second.events.map(event => [eventAt(second, event).name, event]));
  return new Map(
    first.events.flatMap(event => {
      const image = byName.get(eventAt(first, event).name);
      return image === undefined ? [] : [[event, image]];
    }),
  );
}
