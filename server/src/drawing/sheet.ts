// A whole SVG document: the figure, and under it the legend and the notes.
import type { Figure, Picture } from '../core/picture.js';
import { counted } from '../core/wording.js';
import { drawBars, drawPlot } from './charts.js';
import { drawDiagram } from './diagram.js';
import { FONT, LINE_HEIGHT, text, textWidth, wrapped } from './lettering.js';
import { badge, marksOf, WARNING_SIGN, type Piece } from './marks.js';
import { penOf, SHEET, SIDE_TEXT, TEXT } from './pen.js';
import { element, moved, type Content } from './svg.js';

interface Entry {
  readonly sentence: string;
  readonly sign?: Piece;
  readonly hueClass?: string;
}

const MARGIN = 16;
const CAPTION_WIDTHS = [440, 760] as const;
const MOST_ORBITS_LISTED = 12;
const MOST_FAULTS_LISTED = 4;

/** The marks in `lit` get a heavy line. */
export async function svgOf(picture: Picture, figure: Figure, lit: readonly string[] = []): Promise<string> {
  const drawn =
    figure.kind === 'diagram'
      ? await drawDiagram(figure, new Set(lit))
      : figure.kind === 'bars'
        ? drawBars(figure)
        : drawPlot(figure);
  const caption = drawCaption(
    entriesOf(figure, picture.notes),
    Math.min(Math.max(drawn.width, CAPTION_WIDTHS[0]), CAPTION_WIDTHS[1]),
  );
  const width = Math.ceil(Math.max(drawn.width, caption.width) + 2 * MARGIN);
  const height = Math.ceil(drawn.height + caption.height + 2 * MARGIN);
  const document = element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      viewBox: `0 0 ${width} ${height}`,
      width,
      height,
      ...FONT,
      'stroke-linejoin': 'round',
    },
    element('title', {}, picture.title),
    element('rect', { width, height, ...SHEET }),
    moved([(width - drawn.width) / 2, MARGIN], drawn.content),
    moved([MARGIN, MARGIN + drawn.height], element('g', { class: 'caption' }, caption.content)),
  );
  return `${document.source}\n`;
}

function entriesOf(figure: Figure, notes: readonly string[]): Entry[] {
  const marks = marksOf(figure);
  const shown = new Set(marks.map(({ orbit }) => orbit));
  const orbits = (figure.kind === 'plot' ? [] : figure.orbits).flatMap((sentence, at) =>
    shown.has(at) ? { sentence, sign: badge(at), hueClass: penOf(at).hueClass } : [],
  );
  const unlisted = orbits.length - MOST_ORBITS_LISTED;
  const faults = new Set(marks.filter(({ isOdd }) => isOdd).map(({ description }) => description.split('\n')[0]));
  return [
    ...orbits.slice(0, MOST_ORBITS_LISTED),
    ...(unlisted > 0 ? [{ sentence: `The legend leaves out ${counted(unlisted, 'orbit')}.` }] : []),
    ...[...faults].slice(0, MOST_FAULTS_LISTED).map(sentence => ({ sentence, sign: WARNING_SIGN })),
    ...(faults.size > MOST_FAULTS_LISTED
      ? [{ sentence: `The legend leaves out ${counted(faults.size - MOST_FAULTS_LISTED, 'warning')}.` }]
      : []),
    ...notes.map(sentence => ({ sentence })),
  ];
}

function drawCaption(entries: readonly Entry[], mostWidth: number): Piece {
  let [width, y] = [0, entries.length > 0 ? MARGIN : 0];
  const content = entries.map(({ sentence, sign, hueClass }): Content => {
    const indent = sign ? Math.max(sign.width, WARNING_SIGN.width) + 6 : 0;
    const lines = wrapped(sentence, mostWidth - indent);
    const middle = y + LINE_HEIGHT / 2;
    width = Math.max(width, ...lines.map(line => indent + textWidth(line)));
    y += lines.length * LINE_HEIGHT + 3;
    return element(
      'g',
      { class: hueClass },
      sign && moved([(indent - 6) / 2, middle], sign.content),
      lines.map((line, at) => text(line, [indent, middle + at * LINE_HEIGHT], 'start', sign ? TEXT : SIDE_TEXT)),
    );
  });
  return { width, height: y, content };
}
