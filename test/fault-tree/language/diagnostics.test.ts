import { expect, test } from 'vitest';
import { editText } from '../../../server/src/core/text.js';
import { codes, marked, read } from './support.js';

const EVENTS = '\nA prob=0.1;\nB prob=0.2;';
const gate = body => `toplevel T;\nT ${body};${EVENTS}`;
const event = attributes => `toplevel A;\nA ${attributes};`;

// The marked text is in «», and the last column is the text after the first fix.
const CASES = [
  ['syntax', `toplevel T;\nT or A «B» // both${EVENTS}`, "Expected ';'", `toplevel T;\nT or A B; // both${EVENTS}`],
  ['syntax', `toplevel «T»\nT or A B;${EVENTS}`, "Expected ';'", gate('or A B')],
  ['syntax', 'A prob=«1»\ntoplevel A;', "Expected ';'", 'A prob=1;\ntoplevel A;'],
  ['syntax', 'toplevel A;\nA prob=«1»', "Expected ';'", event('prob=1')],
  ['syntax', gate('«AND» A B'), "Did you mean 'and'?", gate('and A B')],
  ['syntax', gate('«1oo2» A B'), 'no gate type', gate('1of2 A B')],
  ['syntax', event('«prob» 1'), "Expected '='", event('prob= 1')],
  ['syntax', gate('or A«,» B'), "Unexpected character ','"],
  ['syntax', `toplevel T;\nT or A «"B;»${EVENTS}`, 'never closed'],
  ['syntax', `${event('prob=1')} «/*» open`, 'never closed'],
  ['syntax', gate('or A «""»'), 'empty'],
  ['syntax', gate('«"A"» "B"'), 'a gate type'],
  ['syntax', 'toplevel A;\nA prob=«;»', 'a number or a parameter'],
  ['syntax', event('prob=«0.1.2»'), 'not a number'],
  ['syntax', event('lambda=2^2«^»2'), 'Expected'],
  ['name/unknown', 'toplevel "«Pmup»";\n"Pump" prob=1;', "mean 'Pump'", 'toplevel "Pump";\n"Pump" prob=1;'],
  ['name/unknown', 'toplevel T;\nT or "«x y»"; // c', "'x y'", 'toplevel T;\nT or "x y"; // c\n"x y" prob=0.5;'],
  ['name/unknown', event('prob=«p»'), 'No parameter', `param p;\n${event('prob=p')}`],
  ['name/duplicate', `${event('prob=1')}\n"«A»" prob = 1;\n// c`, 'more than once', `${event('prob=1')}\n// c`],
  ['name/duplicate', `${event('prob=1')} «A» prob=0;`, 'more than once', `${event('prob=1')} A_2 prob=0;`],
  ['tree/cycle', gate('or G;\nG 1of3 A «T» B'), 'T → G → T', gate('or G;\nG 1of2 A B')],
  ['tree/vote-count', gate('«2of3» A B'), 'has 2 inputs', gate('2of2 A B')],
  ['tree/vote-count', gate('«vot3» A B'), 'never fail', gate('vot2 A B')],
  ['tree/vote-count', gate('«0of2» A B'), 'from the start', gate('1of2 A B')],
  ['tree/top', `// c\n«T» or A B;${EVENTS}`, 'no top', `// c\n${gate('or A B')}`],
  ['tree/top', `${event('prob=1')} «toplevel A;»`, 'already', event('prob=1')],
  ['tree/top', `toplevel «T»;\nT seq A B;${EVENTS}`, 'no output'],
  ['tree/top', '«»', 'no top'],
  ['tree/inputs', gate('«not» A B'), 'takes one'],
  ['tree/inputs', gate('«or»'), 'no inputs'],
  ['tree/inputs', gate('or A;\nD «fdep» B'), 'dependent'],
  ['tree/inputs', gate('or A;\nS seq A B;\nD fdep «S» A B'), 'trigger'],
  ['tree/attribute', event('«laambda»=1'), "mean 'lambda'", event('lambda=1')],
  ['tree/attribute', event('prob=1 «prob=0»'), 'more than once', event('prob=1')],
  ['tree/attribute', event('«dorm=0»'), 'no failure law'],
  ['tree/attribute', 'toplevel A; «A»;', 'no failure law'],
  ['tree/attribute', event('«rate=1»'), "needs 'shape'"],
  ['tree/attribute', event('«prob=1 phases=2»'), "needs 'lambda'"],
  ['tree/attribute', event('«lambda=1 mean=1 stddev=1»'), 'one failure law'],
  ['tree/attribute', event('prob=«"1"»'), 'without quotes'],
  ['value/out-of-range', event('prob=«1.5»'), 'from 0 to 1'],
  ['value/out-of-range', event('lambda=«1/0»'), 'finite'],
  ['value/out-of-range', event('lambda=1 phases=«1.5»'), 'whole number'],
  ['value/out-of-range', gate('or A;\nD pdep=«2» B A'), 'from 0 to 1'],
  ['tree/ignored', event('prob=1 «cov=0.9» dorm=0'), 'ignored', event('prob=1 dorm=0')],
  ['tree/ignored', gate('or A «S»;\nS seq A B'), 'no output', gate('or A;\nS seq A B')],
  [
    'tree/ignored',
    gate('«csp» P S G;\nG or C D A B;\nP lambda=1; S lambda=1; C lambda=2 /* c */; D lambda=1 dorm=1'),
    "'S' and 'C' can fail",
    gate('csp P S G;\nG or C D A B;\nP lambda=1; S lambda=1 dorm=0; C lambda=2 dorm=0 /* c */; D lambda=1 dorm=1'),
  ],
  ['tree/repeated-input', gate('or A B /* c */ «A»'), 'more than once', gate('or A B /* c */')],
  ['tree/repeated-input', gate('2of3 A B «A»'), 'each listing counts'],
  ['tree/repeated-input', gate('xor A B «A»'), 'each listing counts'],
  ['tree/unreachable', gate('or A;\n«U» or A V; V or B'), "top 'T'", 'toplevel T;\nT or A;\nA prob=0.1;\n'],
  ['tree/unreachable', `toplevel C;\nC prob=1;\n«D» fdep A B;${EVENTS}`, "'D'", 'toplevel C;\nC prob=1;\n'],
];

test.each(CASES)('%s in %j', (code, annotated, words, fixed) => {
  for (const newline of ['\n', '\r\n', '\r']) {
    const own = annotated.replaceAll('\n', newline);
    const text = own.replace(/[«»]/g, '');
    const { diagnostics, tree } = read(text);
    expect(diagnostics).toMatchObject([{ code, message: expect.stringContaining(words) }]);
    const [{ span, fixes = [], severity }] = diagnostics;
    expect([span.start, marked(text, span)]).toEqual([own.indexOf('«'), /«(.*)»/.exec(own)[1]]);
    expect(tree === undefined).toBe(severity === 'error');
    expect(fixes[0] && editText(text, fixes[0].edits)).toBe(fixed?.replaceAll('\n', newline));
  }
});

test('what acts on the tree without a parent is reachable', () => {
  for (const type of ['fdep', 'seq', 'mutex', 'wsp']) expect(codes(gate(`or A;\nD ${type} B A`))).toEqual([]);
  expect(codes(gate('or A;\nD fdep B A;\nE fdep C B;\nC prob=1'))).toEqual([]);
  expect(codes(gate('or A;\nS seq B G;\nG or A'))).toEqual([]);
  expect(codes(gate('or A;\nP pand B A'))).toEqual(['tree/unreachable']);
});

test('only a spare that is called cold needs a dormancy', () => {
  for (const type of ['wsp', 'hsp', 'spare']) expect(codes(gate(`${type} A B S;\nS lambda=1`))).toEqual([]);
  expect(codes(gate('csp A B S;\nS lambda=1 dorm=0'))).toEqual([]);
});
