import { diagnostic, type Diagnostic } from '../../core/diagnostic.js';
import { textAt, type Snapshot } from '../../core/text.js';
import { counted, formatCount, listed, namesInBrief } from '../../core/wording.js';
import { orbitSets } from '../../groups/group.js';
import type { Subject } from '../analysis/built-model.js';
import { instanceName } from '../analysis/circuit/netlist.js';
import type { Break } from '../analysis/breaks/find.js';
import type { NearMiss } from '../analysis/near-miss/find.js';
import { instanceOrbits, type Groups, type Witness } from '../analysis/symmetry/detect.js';
import { datumText, type Type } from '../analysis/values/types.js';
import { groupInWords, orderInWords } from './group-words.js';

export function nearMissDiagnostic({ suspicion, repair, before, after }: NearMiss): Diagnostic {
  const fixes = [{ title: repair.title, edits: repair.edits }];
  return diagnostic('symmetry/near-miss', suspicion.span, `${suspicion.difference}. ${costOf(before, after)}`, {
    related: suspicion.related,
    fixes,
  });
}

const FAULTS: Record<Break['fault'], string> = {
  order: 'puts ids in order',
  literal: 'singles out one id',
  arithmetic: 'computes with an id',
  start: 'starts with one id, and not with a value for nobody',
};

export function brokenDiagnostic({ fault, spans, before, after }: Break, snapshot: Snapshot): Diagnostic {
  const [span, ...others] = spans;
  const text = textAt(snapshot, span).replace(/\s+/g, ' ');
  const more = others.length > 0 ? `, as in ${counted(others.length, 'other place')}` : '';
  return diagnostic('symmetry/broken', span, `'${text}' ${FAULTS[fault]}${more}. ${costOf(before, after)}`, {
    related: others.map(other => ({ span: other, message: `This ${FAULTS[fault]} too.` })),
  });
}

function costOf(before: Groups, after: Groups): string {
  const isBlocked = after.order === before.order;
  if (isBlocked && after.orderWithInterface <= before.orderWithInterface) {
    const [old, repaired] = [before, after].map(symmetry => orderInWords(symmetry, symmetry.structural));
    return `The copies still behave alike, but the wiring alone shows a group of order ${old} instead of ${repaired}.`;
  }
  const [old, repaired] = isBlocked ? [before, after].map(withFreeInterface) : [before, after];
  const factor = formatCount((repaired.order + old.order - 1n) / old.order);
  const orders = `the group order${isBlocked ? ', with exported nodes permuted,' : ''} is ${orderInWords(old)} instead of ${orderInWords(repaired)}`;
  return `${outcast(old, repaired)}: ${orders}, which leaves up to ${factor} times as many states to check.`;
}

function withFreeInterface(symmetry: Groups): Groups {
  return { ...symmetry, group: symmetry.groupWithInterface, order: symmetry.orderWithInterface };
}

/** Names the instance whose orbit the repair would enlarge the most. */
function outcast(before: Groups, after: Groups): string {
  const namesOf = (symmetry: Groups): string[][] =>
    instanceOrbits(symmetry).map(orbit => orbit.map(instance => instanceName(symmetry.netlist.instances[instance])));
  const oldSizes = new Map(namesOf(before).flatMap(orbit => orbit.map(name => [name, orbit.length])));
  const gains = namesOf(after).flatMap(orbit =>
    orbit.map(name => ({ name, size: orbit.length, gain: orbit.length / (oldSizes.get(name) ?? 1) })),
  );
  const best = gains.reduce((a, b) => (b.gain > a.gain ? b : a));
  const allGainAlike = gains.every(other => other.size !== best.size || other.gain === best.gain);
  return allGainAlike
    ? `That breaks the symmetry of ${groupInWords({ ...after, ids: undefined, idsWithInterface: undefined })}`
    : `That keeps ${best.name} out of an orbit of ${formatCount(best.size)}`;
}

export function blockedDiagnostics({ declaration }: Subject, symmetry: Groups): Diagnostic[] {
  const { netlist, groupWithInterface, order, orderWithInterface, complete } = symmetry;
  if (orderWithInterface === order || !complete) return [];
  const orbits = orbitSets(groupWithInterface, netlist.instances.length + netlist.nodes.length);
  const orbitOfEnd = netlist.ends.map(({ node }) => orbits.find(netlist.instances.length + node));
  const repeated = new Set(
    orbitOfEnd.toSorted((a, b) => a - b).filter((orbit, at, sorted) => sorted[at - 1] === orbit),
  );
  const moved = listed(namesInBrief(netlist.ends.filter((_, at) => repeated.has(orbitOfEnd[at])).map(end => end.name)));
  const message =
    `The exported nodes ${moved} block the symmetry of ${groupInWords(symmetry, groupWithInterface)}: the environment can tell the copies apart. ` +
    `Merge or hide those nodes, and the group order can rise from ${orderInWords(symmetry)} to ${orderInWords(symmetry, groupWithInterface)}.`;
  return [diagnostic('symmetry/blocked', declaration.name.span, message)];
}

export function witnessInWords(
  { instance, peer, possible, impossible }: Witness,
  { netlist }: Groups,
  dataType: Type,
): string {
  const [odd, usual] = [instance, peer].map(own => instanceName(netlist.instances[own]));
  const [can, cannot] = [possible, impossible].map(flow =>
    listed(flow.map(([name, datum]) => `${name} = ${datumText(dataType, datum)}`)),
  );
  return `The wiring tells ${odd} from ${usual}: it allows a step with just ${can}, but none with just ${cannot}.`;
}

export function witnessDiagnostics(symmetry: Groups, dataType: Type): Diagnostic[] {
  return symmetry.witnesses.map(witness => {
    let { placement } = symmetry.netlist.instances[witness.instance];
    while (placement?.parent) placement = placement.parent;
    const cost = `That keeps it out of an orbit with ${counted(witness.peerCount, 'other')}.`;
    return diagnostic(
      'symmetry/witness',
      placement!.part.creation.prototype.span,
      `${witnessInWords(witness, symmetry, dataType)} ${cost}`,
    );
  });
}
