import { attempt } from '../../core/budget.js';
import { diagnostic } from '../../core/diagnostic.js';
import { UsageError } from '../../core/formalism.js';
import type { Row } from '../../core/sections.js';
import { closestName, counted, didYouMean, listed } from '../../core/wording.js';
import { labelOf, twinFields, twinRows } from '../advice/twins.js';
import type { Pair } from '../analysis/twins/find.js';
import { matchComponents } from '../analysis/twins/match.js';
import { merging } from '../merging.js';
import { ownComponents, twinsAmong } from '../twins.js';
import type { CommandRun } from './command-run.js';

export function match(run: CommandRun): void {
  const { options, budget } = run;
  const { main } = options;
  run.sections.set('match', { fields: { twins: null, undecided: null, notCompared: null }, summary: [] });
  const session = run.open();
  const { model } = session;
  if (!model || run.hasErrors) return;
  const modules = [...model.program.declarations.values()]
    .filter(({ kind, isLibrary }) => kind === 'module' && !isLibrary)
    .map(({ name }) => name.text);
  if (main !== undefined && !modules.includes(main))
    throw new UsageError(
      `--main ${main}: match compares modules, and the model has ${modules.length > 0 ? `only ${listed(modules, 10)}` : 'none of its own'}.${didYouMean(closestName(main, modules))}`,
    );

  options.onProgress?.('Matching modules');
  const components = ownComponents(model);
  const found = twinsAmong(components, (original, copy) =>
    attempt(() => matchComponents(original, copy, budget.withShareOfTheTime(0.5))),
  );
  const nameOf = ({ prototype }: Pair['copy']): string => prototype!.declaration.name.text;
  const isAsked = ({ original, copy }: Pair): boolean =>
    main === undefined || [original, copy].some(own => nameOf(own) === main);
  const originals = new Set(found.twins.filter(isAsked).map(({ original }) => original));
  const twins = found.twins
    .filter(({ original }) => originals.has(original))
    .map(twin => ({ twin, merge: merging(session, twin, components) }));
  const undecided = found.undecided.filter(pair => isAsked(pair) || originals.has(pair.original));
  const notCompared = modules.filter(name => !components.some(own => nameOf(own) === name));

  for (const { original, copy, reason } of undecided) {
    const message = `Whether ${labelOf(copy)} equals ${labelOf(original)} is not known, because ${reason}.`;
    run.add([diagnostic('limit/budget', copy.prototype!.declaration.name.span, message)]);
  }
  const isKnown = undecided.length === 0 && (main === undefined || !notCompared.includes(main));
  if (!isKnown) run.status = 'unanswered';
  const summary: Row[] = twins.flatMap(({ twin, merge }) => twinRows(twin, merge));
  if (twins.length === 0 && isKnown) {
    const among = counted(modules.length - notCompared.length, 'module');
    summary.push(['equal', main === undefined ? `no two, among ${among}` : `no module is ${main} under other names`]);
  }
  if (notCompared.length > 0) summary.push(['not compared', `${listed(notCompared)}: never given arguments`]);
  run.sections.set('match', {
    fields: {
      twins: twins.map(({ twin, merge }) => twinFields(twin, merge)),
      undecided: undecided.map(({ original, copy }) => ({ copy: labelOf(copy), original: labelOf(original) })),
      notCompared,
    },
    summary,
  });
  const fixes = twins.flatMap(({ twin, merge }) => (merge.fix && isAsked(twin) ? [merge.fix] : []));
  if (fixes.length > 0) run.result.fixes = fixes;
}
