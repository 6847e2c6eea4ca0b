import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { UsageError } from '../../../server/src/core/formalism.js';
import { contents, problems, read, workbook } from './support.js';

const inline = text => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
const cell = value =>
  typeof value === 'number' ? `<c><v>${value}</v></c>` : value.startsWith('<') ? value : inline(value);
const row = (...values) => `<row>${values.map(cell).join('')}</row>`;
const TABLE = row('A', 'B', 'T') + row(0, 1, 0) + row(1, 1, 1);

describe('a workbook', () => {
  it('gives strings, Booleans, numbers and the values of formulas, across gaps', () => {
    const strings = ['<r><t>Pump </t></r><r><t>&amp;_x000A_é</t></r><rPh><t>guide</t></rPh>', '<t>yes</t>'];
    const sheet = [
      row('Title'),
      `<row r="3"><c r="B3" t="s"><v>0</v></c>${inline('T')}${inline('N')}</row>`,
      '<row r="7"><c r="B7" t="b"><v>0</v></c><c r="C7"><f>B7*1</f><v>0</v></c><c r="D7"><v>1.125</v></c></row>',
      '<row r="8"><c r="B8" t="s"><v>1</v></c><c t="str"><f>B8</f><v>yes</v></c><c><v>2</v></c><c r="AA8"/></row>',
    ].join('');
    const reading = read(workbook({ Data: sheet }, strings), {}, 100);
    expect(contents(reading)).toEqual([' 1.125/0', 'Pump & é 0/2']);
    expect(reading.data.patterns.line(0, 0)).toBe(7);
  });

  it('is read from its only sheet with states, or from the one named', () => {
    const reading = read(workbook({ About: row('Made in May'), Empty: '', Data: TABLE }));
    expect(contents(reading)).toEqual(['B 1/0', 'A+B 0/1']);
    expect(reading.diagnostics[0].message).toContain("'About'");
    const two = workbook({ May: TABLE, June: row('C', 'T') + row(1, 1) });
    expect(contents(read(two))[0]).toContain('--sheet');
    expect(contents(read(two, { sheet: 'june' }))).toEqual(['C 0/1']);
    expect(() => read(two, { sheet: 'July' })).toThrow(UsageError);
  });

  it.each(['utf8', 'utf16le'])('is found through its links, wherever its parts lie, in %s', encoding => {
    const link = (kind, target) => `<Relationship Id="${kind}" Type="x/${kind}" Target="${target}"/>`;
    const parts = {
      '_rels/.rels': `<Relationships>${link('officeDocument', 'a/b/Book.xml')}</Relationships>`,
      'a/b/book.xml': '<workbook><sheets><sheet name="Data" r:id="worksheet"/></sheets></workbook>',
      'a/b/_rels/book.xml.rels': `<Relationships>${link('worksheet', './../c/é.xml')}</Relationships>`,
      'a/c/%C3%A9.xml': `<worksheet><sheetData>${TABLE}</sheetData></worksheet>`,
    };
    const encoded = Object.entries(parts).map(([path, xml]) => [path, Buffer.from(`\uFEFF${xml}`, encoding)]);
    expect(contents(read(zipSync(Object.fromEntries(encoded))))).toEqual(['B 1/0', 'A+B 0/1']);
  });

  it.each(['<c/>', '<c t="e"><v>#N/A</v></c>', '<c><f>A1</f></c>'])('is refused at the cell %s', bad => {
    const found = problems(read(workbook({ Data: TABLE + row(1, bad, 1) })));
    expect(found.map(({ span }) => span.cell)).toEqual([{ line: 4, column: 2 }]);
  });

  it('is refused when damaged or of the old format', () => {
    const bytes = Buffer.from(workbook({ Data: TABLE }, [], 0));
    expect(contents(read(bytes.subarray(0, -30)))[0]).toContain('damaged');
    bytes.write('<v>1', bytes.indexOf('<v>0'));
    expect(contents(read(bytes))[0]).toContain('damaged');
    expect(contents(read(workbook({ Data: `${TABLE}<row>` })))[0]).toContain('not well-formed');
    expect(contents(read(Buffer.from('d0cf11e0a1b11ae1', 'hex')))[0]).toContain('.xls ');
  });
});
