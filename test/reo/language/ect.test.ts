import { expect, test } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { reo } from '../../../server/src/reo/index.js';
import { analyze, check, sourceOf } from '../../support/models.js';

const ends = (sources, sinks) =>
  [
    ...sources.map(node => `<sourceEnds node="${node}" name="in"/>`),
    ...sinks.map(node => `<sinkEnds node="${node}" name="out"/>`),
  ].join('');
const channel = (kind, sources, sinks, more = '') =>
  `<primitives xmi:type="channels:${kind}" ${more}>${ends(sources, sinks)}</primitives>`;
const node = (id, more = '') => `<nodes xmi:id="${id}" ${more}/>`;
const connector = (name, ...content) => `<connectors name="${name}">${content.join('\n')}</connectors>`;

function convert(...content) {
  const text = `<?xml version="1.0"?>\n<xmi:XMI><reo:Module>\n${content.join('\n')}\n</reo:Module></xmi:XMI>`;
  return reo.run(
    'convert',
    { ...sourceOf(text), uri: 'file:///models/drawing.reo' },
    { definitions: new Map(), useSymmetry: true },
    new Budget(),
  );
}

test('components become instances, and readers and writers exported nodes', () => {
  const { output } = convert(
    connector('My cell', node('i', 'name="in"'), node('o', 'name="out"'), channel('FIFO', ['i'], ['o'])),
    connector('Top', node('a', 'name="for" type="route"'), node('b', 'name="Größe &amp; more"')),
    ...[1, 2].map(
      () => `<components name="cell"><properties key="type" value="#My cell"/>${ends(['a'], ['b'])}</components>`,
    ),
    `<components xmi:type="components:Writer">${ends([], ['a'])}</components>`,
    ...[1, 2].map(() => `<components xmi:type="components:Reader">${ends(['b'], [])}</components>`),
  );
  expect(check(output)).toEqual([]);
  expect(output).toMatch(
    /cell_2 = new My_cell\(for_2; Größe_more\);[^]*source\[0\] = for_2;[^]*new SYNC\(Größe_more; sink\[1\]\);/,
  );
  expect(analyze(output)).toMatchObject({ order: '2', reachable: '9' });
});

test('a full buffer starts full, and references may be paths', () => {
  const [a, b] = [0, 1].map(at => `//@connectors.0/@nodes.${at}`);
  const { output } = convert(
    connector('Ring', '<nodes/><nodes/>', channel('FIFO', [a], [b], 'full="true"'), channel('FIFO', [b], [a])),
  );
  expect(analyze(output).reachable).toBe('2');
});

test('everything that cannot be translated is named, and nothing is written', () => {
  const report = convert(
    connector(
      'C',
      node('a', 'name="A"'),
      node('b', 'name="B" type="join"'),
      channel('Timer', ['a'], ['b']),
      channel('Transform', ['a'], ['b']),
    ),
  );
  expect(report).toMatchObject({ status: 'unanswered', output: undefined });
  expect(report.diagnostics.map(({ message }) => message.split(' has no translation')[0])).toEqual([
    'The join node B',
    'The Timer on A, B',
    'The Transform on A, B',
  ]);
});

test('a damaged file is an error', () => {
  expect(convert(connector('C', channel('Sync', ['x'], ['y'])))).toMatchObject({
    status: 'faulty',
    diagnostics: [{ code: 'convert/invalid' }],
  });
  expect(convert('<connectors>').diagnostics[0].message).toContain('not well-formed');
});
