import { expect, test } from 'vitest';
import { Budget } from '../../server/src/core/budget.js';
import { editText } from '../../server/src/core/text.js';
import { Netlist } from '../../server/src/fault-tree/analysis/expansion/netlist.js';
import { MinimumNetworks, searchNetwork } from '../../server/src/fault-tree/analysis/expansion/network-search.js';
import { threeStageModule } from '../../server/src/fault-tree/analysis/expansion/sorters.js';
import { Outputs } from '../../server/src/fault-tree/analysis/expansion/subsumption.js';
import {
  circuitFrom,
  mergingSorter,
  shallowCircuit,
  threeStageSorter,
} from '../../server/src/fault-tree/analysis/expansion/synthesis.js';
import { faultTree } from '../../server/src/fault-tree/index.js';
import { example } from '../support/models.js';
import { permutations, randomSource, times } from '../support/random.js';
import { randomTree, sourceOf, treeOf } from './random-trees.js';

const budget = new Budget();
const run = (command, text, { uri = 'file:///models/tree.dft', limit = budget, ...options } = {}) =>
  faultTree.run(command, { ...sourceOf(text), uri }, { useSymmetry: true, definitions: new Map(), ...options }, limit);
const names = count => times(count, at => `e${at}`);
const laws = count => times(count, at => `e${at} prob=0.1;`).join('\n');
const gateOver = (type, count) => `toplevel T;\nT ${type} ${names(count).join(' ')};\n${laws(count)}`;
const ones = row => row.toString(2).replaceAll('0', '').length;

function valueOf({ operator, least }, inputs) {
  const count = inputs.filter(Boolean).length;
  const values = { and: count === inputs.length, or: count > 0, not: count === 0, xor: count % 2 === 1 };
  return values[operator] ?? count >= least;
}

function outputOf({ gates }, failed) {
  const wires = [...failed];
  for (const gate of gates)
    wires.push(
      valueOf(
        gate,
        gate.inputs.map(input => wires[input]),
      ),
    );
  return wires.at(-1);
}

function tableOf(text, eventCount) {
  const { elements, tops } = treeOf(text);
  return times(2 ** eventCount, row => {
    const known = [];
    const fails = at => {
      const { kind, name, type, inputs } = elements[at];
      return (known[at] ??= kind === 'gate' ? valueOf(type, inputs.map(fails)) : ((row >> name.slice(1)) & 1) === 1);
    };
    return fails(tops[0]);
  });
}

const operatorsOf = text => new Set(treeOf(text).elements.flatMap(({ type }) => type?.operator ?? []));

const sorts = (network, channels) =>
  times(2 ** channels).every(row => {
    const bits = times(channels, at => (row >> at) & 1);
    for (const [high, low] of network) if (bits[high] < bits[low]) [bits[high], bits[low]] = [1, 0];
    return bits.every((bit, at) => bit === Number(at < ones(row)));
  });

test('the search gives the least sizes up to 8 inputs, with 16 for 7 by exhaustion and 19 for 8', () => {
  const networks = new MinimumNetworks(budget);
  const found = times(8, at => networks.of(at + 1));
  expect(found.map(({ length }) => length)).toEqual([0, 1, 3, 5, 9, 12, 16, 19]);
  found.forEach((network, at) => expect(sorts(network, at + 1)).toBe(true));
  expect([2, 3, 4, 5, 6].map(channels => searchNetwork(channels, budget).length)).toEqual([1, 3, 5, 9, 12]);
});

test('subsumption agrees with trying every permutation', () => {
  const verdicts = times(300, seed => {
    const random = randomSource(seed);
    const [few, many] = [0.25, 0.65].map(share => times(16).filter(row => row % 15 === 0 || random.chance(share)));
    const moved = (row, order) => order.reduce((sofar, to, from) => sofar | (((row >> from) & 1) << to), 0);
    const fits = [...permutations(times(4))].some(order => few.every(row => many.includes(moved(row, order))));
    expect(new Outputs(4, few).subsumes(new Outputs(4, many)), `seed ${seed}`).toBe(fits);
    return fits;
  });
  expect(new Set(verdicts).size).toBe(2);
});

test('any symmetric function is built, with NOT only if it is not monotone', () => {
  for (let seed = 0; seed < 80; seed++) {
    const random = randomSource(seed);
    const size = random.int(2, seed % 2 ? 9 : 40);
    const least = random.int(1, size);
    const values = times(size + 1, count => (seed % 3 ? random.chance(0.5) : count >= least));
    values[least] = !values[0];
    const rows =
      size < 8
        ? times(2 ** size, row => times(size, at => ((row >> at) & 1) === 1))
        : times(2 * size + 2, row => random.shuffled(times(size, at => at < row >> 1)));
    for (const sorter of [threeStageSorter, mergingSorter]) {
      const circuit = circuitFrom(sorter, { inputs: times(size), values }, budget);
      expect(
        rows.map(row => outputOf(circuit, row)),
        `seed ${seed}`,
      ).toEqual(rows.map(row => values[row.filter(Boolean).length]));
      const isMonotone = values.every((value, count) => value || !values[count - 1]);
      expect(circuit.gates.some(({ operator }) => operator === 'not')).toBe(!isMonotone);
      const used = new Set(circuit.gates.flatMap(({ inputs }) => inputs));
      expect(used.size).toBe(size + circuit.gates.length - 1);
    }
  }
});

test("the depths of all thresholds, beside the paper's table I", () => {
  const paper = [
    1, 3, 3, 7, 7, 7, 7, 11, 12, 15, 15, 15, 15, 15, 15, 18, 19, 21, 21, 22, 22, 22, 22, 22, 22, 23, 23, 23, 23, 23, 23,
  ];
  const depthsOf = sorter =>
    paper.map((_, at) => {
      const netlist = new Netlist(at + 2, budget);
      return netlist.depthOf(sorter(netlist, times(at + 2)));
    });
  const [staged, merged] = [threeStageSorter, mergingSorter].map(depthsOf);
  expect(staged).toEqual([
    1, 3, 3, 6, 7, 7, 7, 11, 11, 13, 14, 15, 15, 15, 15, 15, 16, 16, 16, 18, 18, 19, 19, 20, 20, 20, 20, 20, 20, 20, 20,
  ]);
  expect(merged).toEqual([
    1, 3, 3, 5, 6, 6, 6, 8, 9, 10, 10, 10, 10, 10, 10, 12, 13, 14, 14, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15,
  ]);
  expect(staged.filter((depth, at) => depth > paper[at])).toEqual([]);
});

test.each([
  [17, '1-8', 18, 17, 14],
  [17, '5-7,9,11-12', 21, 19, 16],
  [20, '1-5,13-14', 22, 19, 17],
  [20, '7-9,16-19', 23, 19, 17],
  [22, '13', 21, 20, 17],
  [22, '6-10,15-22', 20, 21, 18],
  [25, '9-17', 22, 21, 17],
  [25, '1-8,13-16,18-19,22-25', 26, 24, 19],
  [27, '3-22', 24, 21, 17],
  [27, '1,15,22', 27, 24, 19],
  [29, '19', 24, 21, 17],
  [29, '1-15,21', 21, 23, 18],
  [32, '13-20,31', 20, 23, 18],
  [32, '2-12,14-15,18,21-23,25-32', 28, 25, 20],
])("the depth of S^%i(%s), beside the %i of the paper's table II", (size, runs, paper, staged, written) => {
  const bounds = runs.split(',').map(own => own.split('-').map(Number));
  const values = times(size + 1, count => bounds.some(([first, last = first]) => first <= count && count <= last));
  const wanted = { inputs: times(size), values };
  const depths = [circuitFrom(threeStageSorter, wanted, budget).depth, shallowCircuit(wanted, budget).depth];
  expect(depths).toEqual([staged, written]);
  expect(depths[1]).toBeLessThan(paper);
});

test("the paper's third stage is right for 16 inputs, and takes six failures for nine with 17", () => {
  const atLeast = (least, size) =>
    circuitFrom(threeStageModule, { inputs: times(size), values: times(size + 1, count => count >= least) }, budget);
  const six = times(17, at => [0, 1, 2, 4, 8, 16].includes(at));
  expect(outputOf(atLeast(9, 17), six)).toBe(true);
  // The first stage leaves only sets of places that are closed under clearing a bit, and does not change those.
  const closed = times(2 ** 16).filter(row =>
    [
      [1, 0xaaaa],
      [2, 0xcccc],
      [4, 0xf0f0],
      [8, 0xff00],
    ].every(([bit, mask]) => (((row & mask) >> bit) & ~row) === 0),
  );
  expect(closed).toHaveLength(168);
  for (let least = 1; least <= 16; least++) {
    const circuit = atLeast(least, 16);
    expect(
      closed.map(row =>
        outputOf(
          circuit,
          times(16, at => (row >> at) & 1),
        ),
      ),
    ).toEqual(closed.map(row => ones(row) >= least));
  }
});

test.each(['shallow', 'small'])('%s: random trees keep their truth tables and lose their votes', expansion => {
  for (let seed = 0; seed < 40; seed++) {
    const { text, table, events } = randomTree(seed);
    const { output } = run('expand', text, { expansion });
    expect(tableOf(output, events.length), `seed ${seed}`).toEqual(table);
    expect(operatorsOf(output)).not.toContain('vote');
  }
});

test('any gate of a random tree is expanded soundly, or refused', () => {
  const statuses = times(80, seed => {
    const { text, table, events } = randomTree(seed, { mostEvents: 4 });
    const main = randomSource(seed).pick(treeOf(text).elements.filter(({ kind }) => kind === 'gate'))?.name;
    const { output, status } = run('expand', text, { main });
    if (status === 'fine') expect(tableOf(output, events.length), `seed ${seed}`).toEqual(table);
    else expect(output).toBeUndefined();
    return status;
  });
  expect(new Set(statuses)).toEqual(new Set(['fine', 'unanswered']));
});

test('beyond the search, merged networks are not called minimal', () => {
  const { fields, summary, output } = run('expand', gateOver('4of9', 9), { expansion: 'small' });
  expect(fields.expansions[0]).toMatchObject({ comparators: '26', provedMinimal: false });
  expect(summary[1][1]).toContain('not proved minimal');
  expect(tableOf(output, 9)).toEqual(times(512, row => ones(row) >= 4));
});

test('one gate is a fix that keeps comments and line endings, and takes fresh names', () => {
  const rest = `T_or1 2of3 e0 e1 e2;\r\n${laws(3).replaceAll('\n', '\r\n')}`;
  const text = `toplevel Top; Top or T T_or1;\r\n  T 2of3 e0 /* why */ e1 e2; // note\r\n${rest}`;
  const { fixes, output } = run('expand', text, { main: 'T' });
  expect(fixes).toHaveLength(1);
  expect(editText(text, fixes[0].edits)).toBe(output);
  expect(output).toBe(
    'toplevel Top; Top or T T_or1;\r\n  T or T_and3 T_and4 /* why */; // note\r\n' +
      `  T_and4 and e2 T_or2;\r\n  T_and3 and e0 e1;\r\n  T_or2 or e0 e1;\r\n${rest}`,
  );
});

test('an xor, and a formula that only counts, are expanded on request', () => {
  expect(tableOf(run('expand', gateOver('xor', 5), { main: 'T' }).output, 5)).toEqual(
    times(32, row => ones(row) % 2 === 1),
  );
  const band = `toplevel T; T and A N; N not B; A 2of5 e0 e1 e2 e3 e4; B 4of5 e0 e1 e2 e3 e4; ${laws(5)}`;
  const { output, fields } = run('expand', band, { main: 'T' });
  expect(fields.expansions[0].failingCounts).toEqual([2, 3]);
  expect(tableOf(output, 5)).toEqual(times(32, row => [2, 3].includes(ones(row))));
  expect(operatorsOf(output)).toEqual(new Set(['and', 'or', 'not']));
});

test.each([
  [0, 2],
  [2, 3],
  [2, 4],
  [0, 4],
])('an Open-PSA cardinality of %i to %i loses its votes', (min, max) => {
  const event = name => `<define-basic-event name="${name}"><float value="0.1"/></define-basic-event>`;
  const xml = `<opsa-mef><define-fault-tree name="F"><define-gate name="T"><cardinality min="${min}" max="${max}">
    ${names(4)
      .map(name => `<basic-event name="${name}"/>`)
      .join('')}
    </cardinality></define-gate>${names(4).map(event).join('')}</define-fault-tree></opsa-mef>`;
  const uri = 'file:///models/tree.xml';
  const { output } = run('expand', xml, { uri });
  expect(output).not.toMatch(/atleast|cardinality/);
  expect(run('analyze', output, { uri }).fields.probability).toBeCloseTo(
    run('analyze', xml, { uri }).fields.probability,
    14,
  );
  const galileo = run('expand', xml, { uri, outputUri: 'file:///out.dft' }).output;
  expect(tableOf(galileo, 4)).toEqual(times(16, row => min <= ones(row) && ones(row) <= max));
});

test('the example keeps its probability', () => {
  const text = example('wind-farm.dft');
  const { output } = run('expand', text);
  expect(run('analyze', output).fields.probability).toBeCloseTo(run('analyze', text).fields.probability, 14);
});

test('nothing is written for a dynamic tree, out of budget, or on wrong usage', () => {
  const vote = gateOver('3of7', 7);
  for (const report of [
    run('expand', example('data-hall.dft')),
    run('expand', vote, { expansion: 'small', limit: budget.withWork(10_000) }),
  ])
    expect([report.status, report.output, report.fields.expansions]).toEqual(['unanswered', undefined, null]);
  expect(() => run('expand', vote, { main: 'e0' })).toThrow('only a gate');
  expect(() => run('expand', vote, { outputUri: 'file:///out.txt' })).toThrow('.dft');
});
