import { expect, test } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { generatorsOf } from '../../../server/src/groups/group.js';
import { instanceName } from '../../../server/src/reo/analysis/circuit/netlist.js';
import { countSymbolically } from '../../../server/src/reo/analysis/symbolic/count.js';
import { Session } from '../../../server/src/reo/session.js';
import { analyze, run, sourceOf } from '../../support/models.js';
import { randomSource, times } from '../../support/random.js';
import { randomCircuit } from './random-circuits.js';
import { systemOfText } from './reduced-system.js';
import { areBisimilar, bisimulationClasses, closureOf, explicitSystem } from './reference.js';

const SEEDS = Number(process.env.SYMLENS_SEEDS ?? 120);

function symmetryOf(text) {
  const session = new Session(sourceOf(text), new Budget());
  return session.symmetryOf(session.model.defaultMain());
}

/** The reported generators, as permutations of the reference's instances. Those with one state stay put. */
function reportedGenerators({ text, instances }) {
  const { netlist, group, isStateful } = symmetryOf(text);
  const indexOf = vertex => Number(/\d+/.exec(instanceName(netlist.instances[vertex])));
  return [...generatorsOf(group)].map(({ from, to }) => {
    const images = times(instances.length);
    Array.from(from).forEach((vertex, at) => isStateful(vertex) && (images[indexOf(vertex)] = indexOf(to[at])));
    return images;
  });
}

test('random circuits agree with brute force', () => {
  const seen = { checked: 0, symmetric: 0, reduced: 0, quotients: 0, deadlocking: 0, plain: 0, behavioural: 0 };
  for (const seed of times(SEEDS)) {
    const circuit = randomCircuit(randomSource(seed));
    const system = explicitSystem(circuit);
    if (!system) continue;
    const where = `seed ${seed}\n${circuit.text}`;
    const { initial, edges } = system;
    const moved = (state, images) => images.map(at => state.split(',')[at]).join();

    const generators = reportedGenerators(circuit);
    for (const images of generators) {
      const keepsSteps = [...edges].every(([state, steps]) =>
        [...steps].every(step =>
          edges.get(moved(state, images))?.has(step.replace(/(?<=>).*/, next => moved(next, images))),
        ),
      );
      expect(keepsSteps && initial.every(state => initial.includes(moved(state, images))), where).toBe(true);
    }
    const group = closureOf(generators, circuit.instances.length);
    const orbits = new Set([...edges.keys()].map(state => group.map(images => moved(state, images)).sort()[0])).size;
    const counts = {
      reachable: `${edges.size}`,
      deadlocks: `${[...edges.values()].filter(steps => steps.size === 0).length}`,
    };
    expect(analyze(circuit.text), where).toMatchObject({
      ...counts,
      order: `${group.length}`,
      orbits: `${orbits}`,
      complete: true,
    });
    const classes = `${new Set(bisimulationClasses(system)[0].values()).size}`;
    expect(analyze(circuit.text, { useSymmetry: seed % 2 === 0, countsClasses: true }), where).toMatchObject({
      ...counts,
      bisimulationClasses: classes,
    });
    const symbolic = countSymbolically(symmetryOf(circuit.text), new Budget());
    expect(symbolic, where).toEqual({
      reachable: BigInt(counts.reachable),
      deadlocks: BigInt(counts.deadlocks),
      orbits: BigInt(orbits),
    });
    expect(group.length % circuit.planted, where).toBe(0);

    const { output, diagnostics, fields } = run('reduce', circuit.text);
    if (output === undefined)
      expect(
        diagnostics.map(({ code }) => code),
        where,
      ).toContain('reduce/no-counter-form');
    else {
      const reduced = systemOfText(output);
      const isPartial = diagnostics.some(({ message }) => message.startsWith('Only the pools'));
      // With no symmetry that keeps the start, one of the steps alone may still save states.
      if (group.length === 1) expect(reduced.edges.size, where + output).toBeLessThanOrEqual(orbits);
      else if (!isPartial) expect(reduced.edges.size, where + output).toBe(orbits);
      expect(areBisimilar(system, reduced), where + output).toBe(true);
    }
    const plain = seed % 3 === 0 ? run('reduce', circuit.text, { isPlain: true }).output : undefined;
    if (plain) expect(areBisimilar(system, systemOfText(plain)), where + plain).toBe(true);
    expect(plain ?? '').not.toMatch(/choose|init:|NULL|#include|<\d+>/);
    seen.plain += plain !== undefined;
    seen.behavioural += symmetryOf(circuit.text).behavioural.size > 0;
    seen.checked++;
    seen.symmetric += group.length > 1;
    seen.reduced += output !== undefined && orbits < edges.size;
    seen.quotients += fields.reducedForm === 'quotient';
    seen.deadlocking += counts.deadlocks !== '0';
  }
  // The generator must keep reaching every kind of case.
  expect(seen.checked).toBeGreaterThan(0.8 * SEEDS);
  for (const count of Object.values(seen)) expect(count, JSON.stringify(seen)).toBeGreaterThan(0);
}, 3_000_000);
