import { attempt } from '../../core/budget.js';
import { take } from '../../core/collections.js';
import { UNKNOWN_SYMMETRY } from '../../core/sections.js';
import { formatNumber } from '../../core/wording.js';
import { isNamed } from '../advice/element-names.js';
import {
  cutSetSection,
  importanceSection,
  modulesSection,
  NO_CUT_SETS,
  numberSection,
  type CutSetFindings,
} from '../advice/reports.js';
import { alignedTable, importanceTable } from '../advice/tables.js';
import { countByOrder, countCutSets, singlePointsOf } from '../analysis/cut-set-counts.js';
import { moduleGates } from '../analysis/gate-figures.js';
import { cutSetOrbits, type CutSetOrbit } from '../analysis/symmetry/cut-set-orbits.js';
import type { TreeSymmetry } from '../analysis/symmetry/detect.js';
import type { Session } from '../session.js';
import type { CommandRun } from './command-run.js';
import { analyzeDynamic } from './dynamic.js';
import { listCutSets, listImportance } from './listings.js';
import { reportSymmetry, SHARE_FOR_DIAGRAMS } from './symmetry.js';

const USUAL_ORBITS_LISTED = 10;
/** For what nobody asked for by name, so that it never holds up the rest. */
const WORK_FOR_AN_EXTRA = 20_000_000;
const WORK_FOR_AN_ORBIT = 300_000;

export function analyze(run: CommandRun): void {
  const { options, budget, sections } = run;
  sections.set('top', { fields: {}, summary: [] }).set('probability', numberSection('probability', '', undefined));
  sections.set('mttf', numberSection('mttf', '', undefined)).set('cut sets', NO_CUT_SETS);
  sections.set('symmetry', UNKNOWN_SYMMETRY);
  if (options.wantsImportance) sections.set('importance', importanceSection(undefined));
  const session = run.analysable(analyzeDynamic);
  if (!session) return;
  const { tree, top, time } = session;
  const modules = moduleGates(tree, top).filter(gate => gate !== top && isNamed(tree.elements[gate]));
  sections.set('modules', modulesSection(tree, modules)).set('time', { fields: { time }, summary: [] });
  if (!run.step('the top event', () => session.solution(budget.withShareOfTheTime(SHARE_FOR_DIAGRAMS)))) {
    if (options.useSymmetry) reportSymmetry(run, session);
    return;
  }
  const hasProbability = reportProbability(run, session);
  const findings = options.skipsCutSets ? {} : findCutSets(run, session);
  if (hasProbability && options.likeliest !== undefined)
    findings.likeliest = listCutSets(run, session, options.likeliest);
  const symmetry = options.useSymmetry ? reportSymmetry(run, session) : undefined;
  if (symmetry && symmetry.blocks.length > 0 && findings.count) findings.orbits = listOrbits(run, symmetry);
  sections.set('cut sets', cutSetSection(tree, findings));
  const importance = hasProbability && options.wantsImportance ? listImportance(run, session) : undefined;
  if (!importance) return;
  sections.set('importance', importanceSection(importance));
  run.result = { details: alignedTable(importanceTable(importance)) };
}

function reportProbability(run: CommandRun, session: Session): boolean {
  const { options, budget, sections } = run;
  const probability = session.probability(budget);
  sections.set(
    'probability',
    numberSection('probability', `probability at ${formatNumber(session.time, 15)}`, probability),
  );
  if (probability === undefined) {
    const isAskedFor = options.skipsCutSets || options.wantsMttf || options.wantsImportance || options.likeliest;
    // Open-PSA files without probabilities are complete: they are meant for their cut sets.
    if (isAskedFor || session.hasUnusableLaw(budget)) run.refuse(session.lawProblems(budget));
    else run.add(session.lawProblems(budget));
    return false;
  }
  const mttf = options.wantsMttf ? run.step('the MTTF', () => session.mttf(budget)) : undefined;
  if (typeof mttf === 'object') run.refuse([mttf]);
  else sections.set('mttf', numberSection('mttf', 'mean time to failure', mttf));
  return true;
}

function findCutSets(run: CommandRun, session: Session): CutSetFindings {
  const { budget } = run;
  const cutSets = run.step('the cut sets', () => session.cutSets(budget));
  if (!cutSets) return {};
  return {
    count: run.step('the number of cut sets', () => countCutSets(cutSets, budget)),
    byOrder: run.step('the cut sets by order', () => countByOrder(cutSets, budget.withWork(WORK_FOR_AN_EXTRA)), false),
    singlePoints: singlePointsOf(cutSets),
  };
}

/** As many as the work allows. The report says how many sets are left. */
function listOrbits({ options, budget }: CommandRun, symmetry: TreeSymmetry): CutSetOrbit[] {
  const most = options.cutSetOrbits ?? USUAL_ORBITS_LISTED;
  const share = budget.withWork(options.cutSetOrbits === undefined ? most * WORK_FOR_AN_ORBIT : Infinity);
  const orbits: CutSetOrbit[] = [];
  attempt(() => take(cutSetOrbits(symmetry, share), most, orbits));
  return orbits;
}
