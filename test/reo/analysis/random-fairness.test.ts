import { expect, test } from 'vitest';
import { run } from '../../support/models.js';
import { randomSource, times } from '../../support/random.js';
import { expectVerdicts, naming } from './each-engine.js';
import { randomCircuit } from './random-circuits.js';
import { deadlock, enabled, fairCtlHolds, fairLtlHolds, fairTo, fires, moves } from './reference-fairness.js';
import { explicitSystem } from './reference.js';

const SEEDS = Number(process.env.FAIRNESS_SEEDS ?? 120);

/** Each generator gives the text for the product, and the same thing for the reference. */
function generators(random, { instances, nodes, names }) {
  const participant = () => {
    const [instance, node] = [random.int(0, instances.length - 1), random.int(0, nodes.length - 1)];
    return random.chance(0.7)
      ? [random.pick([names[instance], `x[${instance}]`]), moves(instance)]
      : [`n[${node}]`, fires(node)];
  };
  const withState = times(instances.length).filter(at => instances[at].module.text?.includes('BUSY'));
  const atom = () => {
    const [name, takesPart] = participant();
    const [node, datum, instance] = [random.int(0, nodes.length - 1), random.int(0, 1), random.pick(withState)];
    const busy = [`${names[instance]}.BUSY`, ({ state }) => state.split(',')[instance] !== '0'];
    const [text, holds] = random.pick([
      [`moves(${name})`, takesPart],
      [`enabled(${name})`, enabled(takesPart)],
      [`(#n[${node}] == ${datum})`, ({ step }) => step.data[node] === datum],
      random.chance(0.3) ? ['deadlock', deadlock] : [`n[${node}]`, fires(node)],
      ...(withState.length > 0 ? [busy, busy, busy] : []),
    ]);
    return random.chance(0.4) ? [`!${text}`, position => !holds(position)] : [text, holds];
  };
  const constraint = () => {
    const [isStrong, [name, takesPart], [a, request], [b, response]] = [
      random.chance(0.6),
      participant(),
      atom(),
      atom(),
    ];
    const kind = isStrong ? 'strong' : 'weak';
    return random.pick([
      [`${kind}(${name})`, fairTo(takesPart, isStrong)],
      [`${kind}(${a}, ${b})`, { request, response, isStrong }],
      [`(${isStrong ? 'GF' : 'FG'} ${a} -> GF ${b})`, { request, response, isStrong }],
      [`GF ${b}`, { request: () => true, response, isStrong }],
    ]);
  };
  const formula = (operators, depth) => {
    if (depth === 0 || random.chance(0.1)) return atom();
    const operator = random.pick(operators);
    const [[a, first], [b, second]] = times(2, () => formula(operators, depth - 1));
    if (/^[AE]U$/.test(operator)) return [`${operator[0]}[(${a}) U (${b})]`, [operator, first, second]];
    if (['&', '|', '->', 'U'].includes(operator)) return [`((${a}) ${operator} (${b}))`, [operator, first, second]];
    return [`${operator} (${a})`, [operator, first]];
  };
  const response = () => {
    const [[a, first], [b, second]] = [atom(), atom()];
    return [`G (${a} -> F ${b})`, ['G', ['->', first, ['F', second]]]];
  };
  return {
    constraint,
    ltl: () =>
      random.chance(0.3) ? response() : formula(['!', '&', '|', '->', 'X', 'F', 'F', 'G', 'G', 'U'], random.int(1, 3)),
    ctl: () => formula(['!', '&', '|', 'EX', 'EF', 'EG', 'EU', 'AX', 'AF', 'AG', 'AU'], random.int(1, 3)),
  };
}

test('fair verdicts agree with brute force, with symmetry and without', () => {
  const seen = { holds: 0, fails: 0, changedByFairness: 0 };
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = randomSource(seed);
    const circuit = randomCircuit(random);
    const graph = circuit.instances.length > 0 && explicitSystem(circuit, 1500);
    if (!graph) continue;
    const make = generators(random, circuit);
    const everyInstance = random.pick([undefined, undefined, 'weak', 'strong']);
    const declared = times(random.int(0, 2), make.constraint);
    const fairness = [
      ...declared.map(([, own]) => own),
      ...(everyInstance ? times(circuit.instances.length, at => fairTo(moves(at), everyInstance === 'strong')) : []),
    ];
    const properties = times(6, at => {
      const [text, formula] = at < 4 ? make.ltl() : make.ctl();
      const premises = at < 2 ? times(random.int(1, 2), make.constraint) : [];
      const holdsUnder = own => (at < 4 ? fairLtlHolds : fairCtlHolds)(graph, formula, own);
      const holds = holdsUnder([...fairness, ...premises.map(([, own]) => own)]);
      seen[holds ? 'holds' : 'fails']++;
      seen.changedByFairness += Number(holds !== holdsUnder([]));
      const premise =
        premises.length > 0 ? `${premises.map(([own]) => own).join(random.pick([' & ', ' -> ']))} -> ` : '';
      return { holds, line: `${at < 4 ? 'LTL' : 'CTL'} p${at}: ${premise}(${text});` };
    });
    const text = [
      circuit.text,
      ...declared.map(([own], at) => `FAIRNESS f${at}: ${own};`),
      ...properties.map(({ line }) => line),
    ].join('\n');
    naming(seed, text, () =>
      expectVerdicts(
        text,
        properties.map(({ holds }) => holds),
        everyInstance,
        ['search'],
      ),
    );
    for (const useSymmetry of [true, false]) {
      const { fields, diagnostics } = run('verify', text, { useSymmetry, fairness: everyInstance });
      const where = `seed ${seed}, symmetry ${useSymmetry}, ${everyInstance}\n${text}\n${diagnostics.at(-1)?.message}`;
      expect(
        fields.properties.map(({ holds, counterexample }) => [holds, counterexample === null]),
        where,
      ).toEqual(properties.map(({ holds }) => [holds, holds]));
      if (declared.length > 0 && fairLtlHolds(graph, () => false, fairness))
        expect(fields.properties[0].vacuous, where).toBe('no fair run');
      else
        expect(
          fields.properties.map(({ vacuous }) => vacuous),
          where,
        ).not.toContain('no fair run');
    }
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(SEEDS / 4);
});
