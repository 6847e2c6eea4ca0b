import { UsageError, type CommandOptions, type Json, type Source } from '../../core/formalism.js';
import type { Row } from '../../core/sections.js';
import { closestName, didYouMean } from '../../core/wording.js';
import { ARGUMENTS_URI } from '../language/includes.js';
import { bindProperty, checkProperty, propertiesOf } from '../properties.js';
import { Session } from '../session.js';
import type { CommandRun } from './command-run.js';
import { everySizeChecker, type PropertyChecker } from './every-size.js';

export function verifyCommand(run: CommandRun): void {
  const { options, budget } = run;
  run.sections.set('verdict', { fields: { holds: null, properties: [] }, summary: [] });
  const session = run.open(withFormulas(run));
  const all = propertiesOf(session);
  const given = all.filter(({ span }) => span.uri === ARGUMENTS_URI);
  const main = given.length > 0 || options.main !== undefined ? run.mainOf(session) : undefined;
  if (run.hasErrors) return;
  const named = all.filter(({ name }) => name.text === options.property);
  if (options.property !== undefined && named.length === 0) {
    throw new UsageError(
      `--property ${options.property}: the model has no such property.${didYouMean(
        closestName(
          options.property,
          all.map(({ name }) => name.text),
        ),
      )}`,
    );
  }
  const chosen = given.length + named.length > 0 ? [...named, ...given] : all;
  const bound = chosen
    .map(property => bindProperty(session, property, given.includes(property) ? main : undefined, options.fairness))
    .filter(own => !main || !own.bound || own.bound.subject.definition === main.definition);
  run.add(bound.flatMap(({ diagnostics }) => diagnostics));
  if (run.hasErrors) return;
  if (bound.length === 0)
    throw new UsageError(`--main ${options.main}: no property is about that circuit. Give one with --ltl or --ctl.`);

  const { forEvery } = options;
  const checker: PropertyChecker =
    forEvery === undefined
      ? (own, share) => checkProperty(session, own, options.useSymmetry, share)
      : everySizeChecker(run, session, forEvery);
  const results = bound.map((own, at) => {
    options.onProgress?.(`Checking ${own.property.name.text}`);
    return checker(own, at < bound.length - 1 ? budget.withShareOfTheTime(0.7) : budget);
  });
  run.add(results.flatMap(({ check }) => check.warnings ?? []));
  const statuses = results.map(({ check }) => check.status);
  const holds = statuses.includes('fails') ? false : statuses.includes('unanswered') ? null : true;
  run.status = holds === null ? 'unanswered' : holds ? 'fine' : 'faulty';
  run.result.checks = results.map(({ check }) => check);
  run.sections.set('verdict', {
    fields: {
      holds,
      ...(forEvery !== undefined && { forEvery, leastFailing: leastFailing(results.map(({ fields }) => fields)) }),
      properties: results.map(({ check, fields }) => ({ name: check.name, summary: check.summary, ...fields })),
    },
    summary: results.flatMap(({ check, fields: { why } }): Row[] => [
      [check.name, check.summary],
      ...(typeof why === 'string' ? [['', why] as const] : []),
    ]),
  });
  run.result.details =
    results
      .flatMap(({ check }) => (check.details ? [`${check.name} fails on this run:\n${check.details}`] : []))
      .join('\n\n') || undefined;
}

/** Null too if a property without a verdict might fail at a smaller size. */
function leastFailing(all: readonly Record<string, Json>[]): number | null {
  const least = Math.min(...all.map(own => (own.leastFailing as number | null) ?? Infinity));
  const isKnownBelow = ({ holds, checkedSizes }: Record<string, Json>): boolean =>
    holds !== null || ((checkedSizes as { to: number } | null)?.to ?? 0) >= least - 1;
  return least < Infinity && all.every(isKnownBelow) ? least : null;
}

/** Formulas from the command line are read as one more file. A model with no properties is checked for deadlock. */
function withFormulas({ source, options, budget }: CommandRun): Source {
  const hasOwn = (): boolean => options.property !== undefined || new Session(source, budget).reading.hasProperties;
  const formulas: NonNullable<CommandOptions['formulas']> = options.formulas?.length
    ? options.formulas
    : hasOwn()
      ? []
      : [{ logic: 'LTL', name: 'deadlock_free', text: 'G !deadlock' }];
  const circuit = options.main === undefined ? '' : ` of ${options.main.replace(/<.*/, '')}`;
  if (options.main !== undefined && !/^[\p{L}_][\p{L}\d_]*(<.*>)?$/u.test(options.main))
    throw new UsageError(`--main ${options.main}: that is no name of a circuit.`);
  return {
    ...source,
    appendix:
      formulas.map(({ logic, name, text }) => `${logic} ${name}${circuit}:\n${text}\n;`).join('\n') || undefined,
  };
}
