// Results as the command line gives them: JSON fields, and lines for people.
import type { Json } from '../../core/formalism.js';
import { orbitRows, someRows, type Row, type Section } from '../../core/sections.js';
import { formatCount, listed, namesInBrief } from '../../core/wording.js';
import { instanceName } from '../analysis/circuit/netlist.js';
import { instanceOrbits } from '../analysis/symmetry/detect.js';
import type { CircuitSymmetry } from '../analysis/symmetry/find.js';
import { BOOL, type Type } from '../analysis/values/types.js';
import { witnessInWords } from './symmetry-diagnostics.js';
import { groupInWords, orderInWords } from './group-words.js';
import { idKindsOf } from './ids.js';
import { searchesOf, searchInWords } from './searches.js';

export function symmetrySection(
  symmetry: CircuitSymmetry | undefined,
  dataType: Type = BOOL,
  steps?: CircuitSymmetry,
): Section {
  if (!symmetry)
    return {
      fields: {
        symmetry: {
          order: null,
          orderWithInterface: null,
          orbits: null,
          orbitSizes: null,
          complete: false,
          searched: [],
          notSearched: [],
          ids: null,
        },
      },
      summary: [],
    };
  const { netlist, order, orderWithInterface, groupWithInterface, complete } = symmetry;
  const orbits = instanceOrbits(symmetry).map(orbit =>
    orbit.map(instance => instanceName(netlist.instances[instance])),
  );
  const witnesses = symmetry.witnesses.map(witness => witnessInWords(witness, symmetry, dataType));
  const ids = idKindsOf(symmetry);
  const fields: Json = {
    witnesses,
    order: `${order}`,
    orderWithInterface: `${orderWithInterface}`,
    orbits,
    orbitSizes: orbits.map(orbit => orbit.length),
    complete,
    ...searchesOf(symmetry),
    ids,
    ...(steps && { orderOfSteps: `${steps.order}` }),
  };
  const summary: Row[] = [
    ['symmetry', groupInWords(symmetry) || (complete ? 'none found, with exported nodes fixed' : 'unknown')],
    ['group order', orderInWords(symmetry)],
  ];
  if (orderWithInterface > order)
    summary.push(['with exported nodes permuted', orderInWords(symmetry, groupWithInterface)]);
  if (steps) summary.push(['steps alone', `${groupInWords(steps)}, of order ${orderInWords(steps)}`]);
  summary.push(
    ...orbitRows(orbits),
    ...someRows(ids, 'kinds of id', ({ of, places }) => [
      'ids',
      `of ${listed(namesInBrief(of))}, in ${listed(places)}`,
    ]),
    ...someRows(witnesses, 'witnesses', witness => ['witness', witness]),
    ['searched', searchInWords(symmetry)],
  );
  return { fields: { symmetry: fields }, summary };
}

const STATE_LABELS = {
  reachable: 'reachable states',
  orbits: 'states up to symmetry',
  orbitsOfSteps: 'up to symmetry of the steps',
  deadlocks: 'deadlocks',
  bisimulationClasses: 'bisimulation classes',
};

type Count = keyof typeof STATE_LABELS;

export function statesSection(counts: Partial<Record<Count, bigint>>): Section {
  const fields = Object.keys(STATE_LABELS) as Count[];
  const isNews = (field: Count): boolean =>
    counts[field] !== undefined && (field !== 'orbitsOfSteps' || counts.orbitsOfSteps !== counts.orbits);
  return {
    fields: { states: Object.fromEntries(fields.map(field => [field, counts[field]?.toString() ?? null])) },
    summary: fields.filter(isNews).map(field => [STATE_LABELS[field], formatCount(counts[field]!)]),
  };
}
