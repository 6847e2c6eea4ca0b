import { unique } from '../../core/collections.js';
import type { Option, Picture, PictureRequest } from '../../core/picture.js';
import { namesOf } from '../advice/cut-set-words.js';
import { isNamed } from '../advice/element-names.js';
import { cutSetTable } from '../pictures/cut-set-table.js';
import { Facts } from '../pictures/facts.js';
import { importanceBars } from '../pictures/importance-bars.js';
import { drawTree } from '../pictures/tree.js';
import { unreliabilityPlot } from '../pictures/unreliability-plot.js';
import type { CommandRun } from './command-run.js';

const VIEWS: readonly Option[] = [
  { id: 'tree', label: 'Tree' },
  { id: 'cut-sets', label: 'Cut sets' },
  { id: 'importance', label: 'Importance' },
  { id: 'unreliability', label: 'Unreliability' },
];
const MOST_SUBJECTS = 500;

export function render(run: CommandRun): void {
  const { session, options, budget } = run;
  if (!session) return;
  const { tree, top } = session;
  const { picture: request = {} } = options;
  const facts = new Facts(session, options.useSymmetry, budget);
  const views = facts.dynamic ? VIEWS.filter(({ id }) => id === 'tree' || id === 'unreliability') : VIEWS;
  const { id: view } = views.find(({ id }) => id === request.view) ?? views[0];
  const gates = [...tree.elements.keys()].filter(at => tree.elements[at].kind === 'gate' && isNamed(tree.elements[at]));
  const names = namesOf(tree, unique([...tree.tops, ...gates.slice(0, MOST_SUBJECTS), top]));
  const { name } = tree.elements[top];
  const subjects = names.map(id => ({ id, label: id }));
  const { notes } = facts;
  run.result = {
    picture: {
      title: name,
      views,
      view,
      subjects,
      subject: name,
      walks: [],
      notes,
      ...draw(view, facts, request),
    },
  };
}

function draw(view: string, facts: Facts, request: PictureRequest): Pick<Picture, 'figure' | 'table' | 'isFolded'> {
  if (view === 'unreliability') return { figure: unreliabilityPlot(facts) };
  if (view === 'importance') {
    const isFolded = facts.useSymmetry ? (request.isFolded ?? true) : undefined;
    return { figure: importanceBars(facts, isFolded ?? false), isFolded };
  }
  // A cut set is clearer where each of its events has a shape.
  const { figure, spots, isFolded } = drawTree(
    facts,
    view === 'tree' ? request : { ...request, isFolded: request.isFolded ?? false },
  );
  return { figure, isFolded, table: view === 'cut-sets' && facts.isAnalysable ? cutSetTable(facts, spots) : undefined };
}
