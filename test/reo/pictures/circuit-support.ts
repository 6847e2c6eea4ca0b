import { expect } from 'vitest';
import { MOST_MARKS } from '../../../server/src/core/picture.js';
import { run } from '../../support/models.js';

export const marksOf = ({ shapes, links, frames }) => [...shapes, ...links, ...frames];
export const labelled = (figure, name) => marksOf(figure).find(({ label }) => label[0]?.startsWith(name));
const copiesOf = ({ copies = '1' }) => Number(copies.replaceAll(',', ''));

/** The picture of a model, after the checks that every diagram must pass. */
export function draw(text, picture = {}, options = {}) {
  const report = run('render', text, { picture, ...options });
  expect(report.status, text).toBe('fine');
  const { figure } = report.picture;
  if (figure?.kind === 'diagram') expect(faultsOf(figure), text).toEqual([]);
  return report.picture;
}

export function faultsOf(figure) {
  const { shapes, links, frames, orbits } = figure;
  const marks = marksOf(figure);
  const [shapeIds, frameIds] = [shapes, frames].map(own => new Set(own.map(({ id }) => id)));
  const holders = new Set([...shapes.map(({ frame }) => frame), ...frames.map(({ parent }) => parent)]);
  holders.delete(undefined);
  const used = new Set(marks.flatMap(({ orbit }) => orbit ?? []));
  return Object.entries({
    'too many marks': marks.length > MOST_MARKS,
    'an id is repeated': new Set(marks.map(({ id }) => id)).size < marks.length,
    'a link dangles': links.some(({ from, to }) => !shapeIds.has(from) || !shapeIds.has(to)),
    'a frame is missing or empty': holders.size !== frameIds.size || [...holders].some(id => !frameIds.has(id)),
    'the legend does not match': used.size !== orbits.length || [...used].some(orbit => !orbits[orbit]),
    'copies are not whole': marks.some(mark => !Number.isInteger(copiesOf(mark))),
    'a mark has no source': marks.some(({ kind, spans }) => kind !== 'tie' && spans.length === 0),
    'a word is missing': marks.some(mark => /undefined|NaN/.test([mark.id, mark.description, ...mark.label].join())),
  }).flatMap(([fault, isThere]) => (isThere ? [fault] : []));
}

/** How many a mark stands for, as a reader would multiply it out. */
export function totalOf(figure, mark) {
  if (!mark) return 1;
  const total = id =>
    totalOf(
      figure,
      marksOf(figure).find(other => other.id === id),
    );
  if (!mark.from) return copiesOf(mark) * total(mark.frame ?? mark.parent);
  const frameTotal = id => total(figure.shapes.find(shape => shape.id === id).frame);
  return copiesOf(mark) * Math.max(frameTotal(mark.from), frameTotal(mark.to));
}

export function instancesShown(figure) {
  const held = ({ kind, description, label }) => {
    if (kind === 'sub-circuit' && label[0] === 'glue')
      return [...description.matchAll(/(\d+) ×/g)].reduce((sum, [, count]) => sum + Number(count), 0);
    if (kind === 'sub-circuit' || kind === 'cut')
      return Number(/([\d,]+) (more )?instance/.exec(description)[1].replaceAll(',', ''));
    return ['node', 'route-node', 'open-end', 'wire', 'tie'].includes(kind) ? 0 : 1;
  };
  return [...figure.shapes, ...figure.links].reduce((sum, mark) => sum + held(mark) * totalOf(figure, mark), 0);
}
