// Why a dynamic tree gets no number.
import { unique } from '../../core/collections.js';
import { diagnostic, type Diagnostic } from '../../core/diagnostic.js';
import { listed } from '../../core/wording.js';
import type { Decomposition } from '../analysis/dynamic/decomposition.js';
import { isMarkovian } from '../analysis/dynamic/net.js';
import { spareModulesOf, type SpareFault } from '../analysis/dynamic/spare-modules.js';
import { chanceAt, describeLaw } from '../laws.js';
import type { BasicEvent, FaultTree, Gate } from '../model.js';
import { mention } from './element-names.js';
import { lawProblems, notAnalysed, readersObstacles } from './refusals.js';

const MOST_FAULTS = 20;

export function dynamicObstacles(tree: FaultTree, decomposition: Decomposition, time: number): Diagnostic[] {
  const { elements } = tree;
  const { net, modules, remainder, faults, members, misplacedNegations } = decomposition;
  const gates = members.map(element => elements[element]).filter(own => own.kind === 'gate');
  const eventsAt = (parts: readonly number[]): BasicEvent[] =>
    unique(parts.filter(part => net[part].kind === 'event').map(part => elements[net[part].element])).filter(
      own => own.kind === 'event',
    );
  const inModules = eventsAt([...modules.values()].flat());
  const lacksChance = ({ law }: BasicEvent): boolean => Number.isNaN(chanceAt(law, time).failed);
  const ofGates = (own: readonly Gate[], reason: (gate: Gate) => string | false): Diagnostic[] =>
    notAnalysed(
      own.flatMap(gate => {
        const why = reason(gate);
        return why ? { span: gate.typeSpan, message: `${mention(gate)} ${why}` } : [];
      }),
    );
  return [
    ...faults.slice(0, MOST_FAULTS).map(fault => spareDiagnostic(tree, fault)),
    ...readersObstacles(tree),
    ...ofGates(
      gates,
      ({ type }) =>
        type.operator === 'other' &&
        `is of type '${type.spelling}', and repair, inspection and phases of a mission are not analysed`,
    ),
    ...ofGates(
      gates,
      ({ type }) =>
        'isExclusive' in type &&
        type.isExclusive &&
        `is of type '${type.spelling}', and priority gates that exclude ties are not analysed`,
    ),
    ...ofGates(
      gates,
      ({ type }) =>
        type.operator === 'dependency' &&
        type.probability === undefined &&
        'has a probability that depends on a parameter without a value: give it with -D',
    ),
    ...ofGates(
      misplacedNegations.map(element => elements[element] as Gate),
      () => 'can recover, which a dynamic part cannot take into account',
    ),
    ...lawProblems(unique([...eventsAt(remainder), ...inModules]).filter(lacksChance), time),
    ...notAnalysed(
      inModules
        .filter(event => !isMarkovian(event.law) && !lacksChance(event))
        .map(({ name, law, lawSpan }) => ({
          span: lawSpan,
          message: `'${name}' is ${describeLaw(law)}, and a dynamic part needs exponential, Erlang or constant laws`,
        })),
    ),
  ];
}

export function spareWarnings(tree: FaultTree): Diagnostic[] {
  return spareModulesOf(tree)
    .activeSpares.slice(0, MOST_FAULTS)
    .map(spare => {
      const { name, nameSpan } = tree.elements[spare];
      const message = `The spare '${name}' is also connected to the top by other gates, so it is active from the start, and 'dorm' has no effect on it.`;
      return diagnostic('tree/active-spare', nameSpan, message);
    });
}

function spareDiagnostic({ elements }: FaultTree, fault: SpareFault): Diagnostic {
  const names = (own: readonly number[]): string => listed(own.map(element => mention(elements[element])));
  const report = ([place, ...others]: readonly number[], cause: string): Diagnostic =>
    diagnostic('tree/spare-module', elements[place].nameSpan, `This tree gets no number, because ${cause}`, {
      related: others
        .slice(0, MOST_FAULTS)
        .map(other => ({ span: elements[other].nameSpan, message: `${names([other])} is defined here.` })),
    });
  if (fault.kind === 'overlap')
    return report(
      fault.inputs,
      `the spare modules of ${names(fault.inputs)} overlap, so it is not clear when their parts are active. Give each its own events, and tie them with an fdep.`,
    );
  if (fault.kind === 'shared-primary')
    return report(
      [fault.primary, ...fault.gates],
      `${names(fault.gates)} all start on ${names([fault.primary])}. Give each gate a primary of its own.`,
    );
  return report(
    [fault.event],
    `${names([fault.event])} has failed from the start, in the module of the primary ${names([fault.primary])}. Remove it, or start on the next spare.`,
  );
}
