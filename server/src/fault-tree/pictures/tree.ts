// A tree in the standard symbols.
import type { Diagram, Link, PictureRequest, Shape } from '../../core/picture.js';
import { counted, formatCount, formatNumber, listed } from '../../core/wording.js';
import { namesOf } from '../advice/cut-set-words.js';
import { isNamed } from '../advice/element-names.js';
import { moduleGates } from '../analysis/gate-figures.js';
import { describeLaw } from '../laws.js';
import { isStatic, type Element } from '../model.js';
import type { Facts } from './facts.js';
import { unfold, type Spot } from './unfolding.js';

export interface DrawnTree {
  readonly figure: Diagram;
  readonly spots: readonly Spot[];
  /** Missing if symmetry is off. */
  readonly isFolded?: boolean;
}

export function drawTree(facts: Facts, request: PictureRequest): DrawnTree {
  const { session, notes, roots, useSymmetry } = facts;
  const { tree, top, time } = session;
  const [orbits, oddities] = [facts.orbits(), facts.oddities()];
  const modules = new Set(facts.isAnalysable ? moduleGates(tree, top) : []);
  const plain = { needed: facts.above(oddities.keys()), twinKeyOf: (element: number) => element };
  const isCrowded = (): boolean =>
    unfold(tree, roots, plain).spots.some(({ state }) => state === 'closed' || state === 'left-out');
  const isFolded = useSymmetry ? (request.isFolded ?? isCrowded()) : undefined;
  const twins = isFolded ? facts.twins() : new Map<number, number>();
  const twinKeyOf = (element: number): number =>
    plain.needed.has(element) ? ~element : (twins.get(element) ?? element);
  const { spots, isCut } = unfold(tree, roots, { ...request, ...plain, twinKeyOf });
  const probabilities = facts.probabilities(spots.map(({ members }) => members[0]));

  const shapeOf = ({ id, members, state, parent }: Spot): Shape => {
    const [element] = members;
    const own = tree.elements[element];
    const names = listed(namesOf(tree, members));
    const spans = members.map(member => tree.elements[member].span);
    if (state === 'left-out')
      return {
        id,
        kind: 'transfer',
        sign: '…',
        label: [`${formatCount(members.length)} more`],
        description: `Not drawn: ${names}.`,
        spans,
      };
    const figure = probabilities.has(element) ? [probabilities.get(element)!] : [];
    const isModule = parent !== undefined && modules.has(element);
    const sentences = [
      `${isNamed(own) ? names : 'A nested formula'}: ${kindInWords(own)}${isModule ? ', an independent module' : ''}.`,
      ...figure.map(value => `Probability ${value} at time ${formatNumber(time, 15)}.`),
      state === 'repeated' && 'It is drawn elsewhere.',
    ];
    return {
      id,
      ...(state === 'closed' || state === 'repeated'
        ? { kind: 'transfer', sign: state === 'repeated' ? '=' : undefined }
        : symbolOf(own)),
      label: [isNamed(own) ? own.name : '', ...figure],
      description: [oddities.get(element), ...sentences].filter(Boolean).join('\n'),
      spans,
      orbit: orbits.numberOf.get(element),
      copies: members.length > 1 ? formatCount(members.length) : undefined,
      isOdd: oddities.has(element),
      isBoundary: isModule,
      ...((state === 'open' || state === 'closed') && { opens: own.name, isOpen: state === 'open' }),
    };
  };
  const shapes = spots.map(shapeOf);
  const links = spots.flatMap(({ id, parent }): Link[] =>
    parent ? [{ id: `to${id}`, kind: 'branch', from: parent.id, to: id, label: [], description: '', spans: [] }] : [],
  );
  const count = (wanted: Spot['state']): number => spots.filter(({ state }) => state === wanted).length;
  const keys = [
    shapes.some(({ label }) => label.length > 1) && `Numbers are probabilities at time ${formatNumber(time, 15)}.`,
    shapes.some(({ isBoundary }) => isBoundary) && 'A double box is an independent module.',
    shapes.some(({ copies }) => copies) && '×n stands for n mirror images with equal laws.',
    count('closed') > 0 && `${counted(count('closed'), 'triangle is a closed gate', 'triangles are closed gates')}.`,
    count('repeated') > 0 && 'A triangle with = is a gate that is drawn elsewhere.',
    count('left-out') > 0 && 'A triangle with … stands for inputs that are too many to draw.',
    isCut && 'The tree is too large to open further. Choose a lower gate to draw it on its own.',
  ].filter(Boolean);
  if (keys.length > 0) notes.push(keys.join(' '));
  return {
    figure: { kind: 'diagram', flow: 'tree', shapes, links, frames: [], orbits: orbits.legend },
    spots,
    isFolded,
  };
}

function symbolOf(element: Element): Pick<Shape, 'kind' | 'sign'> {
  if (element.kind === 'event') return { kind: 'basic-event' };
  if (element.kind === 'house') return { kind: 'house-event', sign: element.isTrue ? '1' : '0' };
  const { type, inputs } = element;
  if (type.operator === 'vote') return { kind: 'vote', sign: `${type.least}/${inputs.length}` };
  if (isStatic(type)) return { kind: type.operator };
  if ((type.operator === 'pand' || type.operator === 'por') && !type.isExclusive) return { kind: type.operator };
  return { kind: 'named-gate', sign: type.spelling.toUpperCase() };
}

function kindInWords(element: Element): string {
  if (element.kind === 'event')
    return `basic event, ${describeLaw(element.law)}${element.dormancy === undefined ? '' : `, dormancy ${formatNumber(element.dormancy)}`}`;
  if (element.kind === 'house') return `house event, ${element.isTrue}`;
  const { type, inputs } = element;
  if (type.operator === 'vote') return `${type.least} of ${inputs.length} vote`;
  return `${(isStatic(type) ? type.operator : type.spelling).toUpperCase()} gate`;
}
