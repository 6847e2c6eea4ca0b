import type { Json } from '../../core/formalism.js';
import { someRows, type Section } from '../../core/sections.js';
import { counted } from '../../core/wording.js';
import { gateCountOf } from '../analysis/expansion/expanded-tree.js';
import type { Expansion, Method } from '../analysis/expansion/expander.js';
import type { Synthesis } from '../analysis/expansion/synthesis.js';
import type { FaultTree } from '../model.js';
import { isNamed } from './element-names.js';

export function expansionSection({ elements }: FaultTree, method: Method, expansions: readonly Expansion[]): Section {
  const fieldsOf = ({ gate, leaves, wanted, circuit }: Expansion): Json => ({
    gate: elements[gate].name,
    inputs: wanted.inputs.map(input => elements[leaves[input]].name),
    failingCounts: wanted.values.flatMap((value, count) => (value ? count : [])),
    construction: circuit.construction,
    depth: circuit.depth,
    gates: `${circuit.gates.length}`,
    comparators: circuit.comparators?.toString() ?? null,
    provedMinimal: circuit.comparators === undefined ? null : circuit.construction === 'minimum-network',
  });
  return {
    fields: { method, gates: `${gateCountOf(expansions)}`, expansions: expansions.map(fieldsOf) },
    summary: [
      ['expanded', expansions.length === 0 ? 'nothing' : `${counted(expansions.length, 'gate')}, proved equivalent`],
      ...someRows(expansions, 'gates', ({ gate, wanted, circuit }) => [
        isNamed(elements[gate]) ? elements[gate].name : 'nested formula',
        `${counted(wanted.inputs.length, 'input')}, ${counted(circuit.gates.length, 'gate')}, depth ${circuit.depth}${originOf(circuit)}`,
      ]),
    ],
  };
}

function originOf({ construction, comparators }: Synthesis): string {
  if (comparators === undefined) return '';
  const size = counted(comparators, 'comparator');
  return construction === 'minimum-network'
    ? `, pruned from a sorting network of ${size}, the proved minimum`
    : `, pruned from merged sorting networks of ${size}, not proved minimal`;
}
