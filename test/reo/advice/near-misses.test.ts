import { describe, expect, test } from 'vitest';
import { analyze, applyFix, check, withBuiltin } from '../../support/models.js';
import { times } from '../../support/random.js';

const WORKER = `MODULE Worker<start> {
  in: job;
  out: result;
  var: int(0,2) phase := start;
  phase == 0 -[{job}]-> phase := 1;
  phase == 1 -[epsilon]-> phase := 2;
  phase == 2 -[{result}]-> phase := 0;
}`;
const PASTED = WORKER.replace('Worker', 'Worker2').replace('-> phase := 2', '-> phase := 0');

const pool = (lines, top = '') =>
  withBuiltin(
    `${WORKER}\n${top}\nCIRCUIT main {\n  source[0] = ROUTE_NODE;\n${lines.map(line => `  ${line}`).join('\n')}\n}\n`,
  );
/** Four written-out copies. The third is the odd one. */
const copies = (usual, odd, top) =>
  pool(
    times(4, index => (index === 2 ? `${odd} // HERE` : usual).replaceAll('$', index)),
    top,
  );
const nearMisses = text => check(text).filter(({ code }) => code === 'symmetry/near-miss');

describe('a near miss is marked on its line, and its fix makes the group whole', () => {
  const direct = 'w[$] = new Worker<0>(source[0]; sink[0]);';
  const wired = 'w[$] = new Worker<0>(source[0]; d[$]); new SYNC(d[$]; sink[0]);';
  const joined = 'w[$] = new Worker<0>; join(source[0], w[$].job); join(w[$].result, sink[0]);';
  const forked = 'new FIFO1(source[0]; f[$]); new SYNC(f[$]; sink[0]); new SYNC(f[$]; sink[1]);';
  const ring = (skip, mark) =>
    `for (i = 0; i < 4; i++) f[i] = new FIFO1; ${mark}\n  for (i = 0; i < 4; i++) if (i != ${skip}) join(f[i].B, f[(i + 1) % 4].A);`;
  test.each([
    [
      'another channel',
      copies(wired, wired.replace('SYNC', 'LOSSYSYNC')),
      /LOSSYSYNC, where 3 peers are SYNC.*keeps w\[2\] out of an orbit of 4.*6 instead of 24/,
      '24',
    ],
    ['a channel too many, after', copies(direct, wired.replace('SYNC', 'LOSSYSYNC')), /goes through a LOSSYSYNC/, '24'],
    [
      'a channel too many, before',
      copies(direct, 'new LOSSYSYNC(source[0]; x); w[$] = new Worker<0>(x; sink[0]);'),
      /goes through/,
      '24',
    ],
    [
      'a channel too many, inside',
      copies(wired, 'w[$] = new Worker<0>(source[0]; x); new LOSSYSYNC(x; d[$]); new SYNC(d[$]; sink[0]);'),
      /goes through/,
      '24',
    ],
    ['a missing channel', copies(wired, 'w[$] = new Worker<0>(source[0]; d[$]);'), /lacks the SYNC/, '24'],
    [
      'a missing join to a shared node',
      copies(joined, 'w[$] = new Worker<0>; join(source[0], w[$].job);'),
      /w\[2\]\.result is not joined to sink\[0\]/,
      '24',
    ],
    [
      'a missing join to a route node',
      copies(joined, 'w[$] = new Worker<0>; join(w[$].result, sink[0]);'),
      /w\[2\]\.job is not joined/,
      '24',
    ],
    [
      'a missing join inside a block',
      copies(
        'a[$] = new FIFO1(source[0];); b[$] = new SYNC(; sink[0]); join(a[$].B, b[$].A);',
        'a[$] = new FIFO1(source[0];); b[$] = new SYNC(; sink[0]);',
      ),
      /is not joined/,
      '24',
    ],
    ['a missing join in a ring', pool([ring(1, '// HERE')]), /is not joined/, '4'],
    ['NULL for a node', copies(direct, direct.replace('sink[0]', 'NULL')), /is not joined/, '24'],
    ['a misspelt node', copies(direct, direct.replace('sink', 'snik')), /is not joined/, '24'],
    [
      'another initial value',
      copies(direct, direct.replace('<0>', '<1>')),
      /Worker<1>, where 3 peers are Worker<0>/,
      '24',
    ],
    [
      'a full buffer',
      copies(direct.replace('Worker<0>', 'FIFO1'), direct.replace('Worker', 'FIFO1_FULL')),
      /FIFO1_FULL<0>/,
      '24',
    ],
    [
      'an argument that the loop computes',
      pool(['for (i = 0; i < 5; i++) w[i] = new Worker<i == 3 ? 1 : 0>(source[0]; sink[0]); // HERE']),
      /w\[3\] is Worker<1>/,
      '120',
    ],
    [
      'a node of the other kind',
      copies(`f[$] = NODE; ${forked}`, `f[$] = ROUTE_NODE; ${forked}`),
      /f\[2\] is a route node/,
      '24',
    ],
    [
      'a node that was never declared',
      copies(`f[$] = ROUTE_NODE; ${forked}`, forked),
      /f\[2\] is a replicate node/,
      '24',
    ],
    ['a pasted module', copies(direct, direct.replace('Worker', 'Worker2'), PASTED), /differ on line 15/, '24'],
    [
      'a smaller circuit',
      copies(
        'new Rack<2>(source[0]);',
        'new Rack<1>(source[0]);',
        'CIRCUIT Rack<n> { for (i = 0; i < n; i++) new FIFO1(source[0]; NULL); }',
      ),
      /Rack<1>/,
      '384',
    ],
  ])('%s', (_, clean, message, order) => {
    for (const text of [clean, clean.replaceAll('\n', '\r\n')]) {
      const line = text.split('\n').findIndex(own => own.includes('// HERE')) + 1;
      const found = nearMisses(text);
      expect(found).toMatchObject([{ line, message: expect.stringMatching(message) }]);
      const fixed = applyFix(text, found[0].fixes[0]);
      expect(analyze(fixed).order).toBe(order);
      expect(check(fixed).filter(({ code }) => code !== 'module/dead-guard')).toEqual([]);
      expect(fixed).toContain('// HERE');
      expect(/[^\r]\n/.test(fixed)).toBe(text === clean);
    }
  });

  test('inside a parametric circuit', () => {
    const text = withBuiltin(
      `CIRCUIT P<k> { new FIFO1_FULL<0>(source[0]; sink[0]); for (i = 1; i < k; i++) new FIFO1(source[0]; sink[0]); } ALIAS main = P<5>;`,
    );
    expect(analyze(applyFix(text, nearMisses(text)[0].fixes[0])).order).toBe('120');
  });

  test('two slips get a hint each', () => {
    expect(
      nearMisses(
        pool(times(6, index => `new ${['FIFO1_FULL<0>', 'LOSSYFIFO1'][index] ?? 'FIFO1'}(source[0]; sink[0]);`)),
      ),
    ).toHaveLength(2);
  });
});

test.each([
  ['two different parts', pool(['new FIFO1(source[0]; sink[0]);', 'new Worker<0>(source[0]; sink[0]);'])],
  [
    'two pools on the same nodes',
    pool([
      'for (i = 0; i < 9; i++) new FIFO1(source[0]; sink[0]);',
      'for (i = 0; i < 3; i++) new Worker<0>(source[0]; sink[0]);',
    ]),
  ],
  [
    'a pipeline with one other stage',
    pool(
      times(
        5,
        index =>
          `new ${index === 2 ? 'Worker<0>' : 'FIFO1'}(${index ? `n[${index}]` : 'source[0]'}; ${index < 4 ? `n[${index + 1}]` : 'sink[0]'});`,
      ),
    ),
  ],
  [
    'a twin under another name',
    copies(
      'new Worker<0>(source[0]; sink[0]);',
      'new Twin<0>(source[0]; sink[0]);',
      WORKER.replace('Worker', 'Twin').replaceAll('phase', 'step'),
    ),
  ],
  [
    'a copy with an exported node of its own',
    copies('new FIFO1(source[0]; sink[0]);', 'new FIFO1(source[0]; sink[1]);'),
  ],
  [
    'a pool with one buffer after it',
    pool(['for (i = 0; i < 4; i++) new FIFO1(source[0]; x);', 'new FIFO1(x; sink[0]);']),
  ],
])('there is no near miss in %s', (_, text) => {
  expect(nearMisses(text)).toEqual([]);
});
