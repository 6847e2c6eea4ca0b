// Turns the picture of a report into the text of a file.
import { UsageError, type Report } from '../core/formalism.js';
import type { Option, Picture, PictureRequest, Walk } from '../core/picture.js';
import { listed } from '../core/wording.js';
import { dotOf } from '../drawing/dot.js';
import type { OwnOptions } from './options.js';

export function pictureRequest({ view, fold, expand, walk, choose = [], step }: OwnOptions): PictureRequest {
  if (walk === undefined && choose.length > 0) throw new UsageError('--choose needs --walk.');
  if (walk === undefined && step !== undefined) throw new UsageError('--step needs --walk.');
  return {
    view,
    isFolded: fold,
    opensAll: expand,
    walk: walk === undefined ? undefined : { id: walk, choices: choose },
  };
}

export async function rendered(report: Report, options: OwnOptions): Promise<Report> {
  const { picture } = report;
  if (!picture) return report;
  const { figure, view, views, walks, notes } = picture;
  insistOn('--view', options.view, views);
  insistOn('--walk', options.walk, walks);
  const summary = [...report.summary, ...notes.map(note => ['note', note] as const)];
  const fields = { ...report.fields, view, views: idsOf(views), walks: idsOf(walks), notes };
  if (!figure) return { ...report, summary, fields, status: report.status === 'fine' ? 'unanswered' : report.status };
  const { walk } = picture;
  // No other command should pay for loading the libraries that draw.
  const { svgOf } = await import('../drawing/sheet.js');
  const choices = walk?.choices.map(({ id }) => id) ?? [];
  const output =
    formatOf(options) === 'dot' ? diagramAsDot(picture) : await svgOf(picture, figure, walk && litAt(walk, options));
  return {
    ...report,
    output,
    summary: [...summary, ...choices.map(id => ['choice', id] as const)],
    fields: { ...fields, choices },
  };
}

const idsOf = (options: readonly Option[]): string[] => options.map(({ id }) => id);

function insistOn(flag: string, id: string | undefined, offered: readonly Option[]): void {
  if (id === undefined || idsOf(offered).includes(id)) return;
  throw new UsageError(`${flag} ${id}: this model has ${offered.length > 0 ? listed(idsOf(offered), 20) : 'none'}.`);
}

function formatOf({ format, output }: OwnOptions): 'svg' | 'dot' {
  if (format) return format;
  if (output === undefined || /\.svg$/i.test(output)) return 'svg';
  if (/\.(dot|gv)$/i.test(output)) return 'dot';
  throw new UsageError(`${output} is neither .svg nor .dot. Choose one, or give --format.`);
}

function diagramAsDot(picture: Picture): string {
  if (picture.figure?.kind === 'diagram') return dotOf(picture, picture.figure);
  throw new UsageError(`The view '${picture.view}' is a chart, which DOT cannot hold. Write it as SVG.`);
}

function litAt(
  { moments, chosen, ending }: Walk,
  { step = moments.length - 1, choose = [] }: OwnOptions,
): readonly string[] {
  if (moments.length === 0) throw new UsageError(`--walk: there is no run to draw. ${ending ?? ''}`.trim());
  if (chosen.length < choose.length)
    throw new UsageError(
      `--choose ${choose[chosen.length]}: there is no such choice at that step. Leave it out to have the choices listed.`,
    );
  if (step >= moments.length) throw new UsageError(`--step ${step}: the run ends at step ${moments.length - 1}.`);
  return moments[step].lit;
}
