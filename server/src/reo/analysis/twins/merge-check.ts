// Whether an edited model is the old one with the original in every place of the copy.
import { compareSequences, Numbering } from '../../../core/collections.js';
import type { Property } from '../../model.js';
import type { BuiltModel, Subject } from '../built-model.js';
import { flatten, type Netlist } from '../circuit/netlist.js';
import { ModelError } from '../model-error.js';
import { valueCount } from '../values/types.js';
import { compileProperty } from '../verification/compile-property.js';
import { withTwinsAligned } from './align.js';
import type { Twin } from './find.js';

/** Every circuit must keep its netlist, and every property must compile to the claim that it was. */
export function isFaithfulMerge(before: BuiltModel, after: BuiltModel, twin: Twin): boolean {
  const netlistIn = (model: BuiltModel, { definition }: Subject): Netlist =>
    withTwinsAligned(flatten(definition, valueCount(model.globals.dataType())), model === before ? [twin] : []);
  const claimIn = (model: BuiltModel, property: Property): string | undefined => {
    const { circuit } = property;
    const subject = circuit ? model.subjects.find(({ label }) => label === circuit.text) : model.defaultMain();
    return subject && claimKey(model, property, subject, netlistIn(model, subject));
  };
  const [oldProperties, newProperties] = [before, after].map(({ program }) =>
    [...program.declarations.values()].flatMap((declaration): Property[] =>
      declaration.kind === 'fairness'
        ? [{ ...declaration, kind: 'property', logic: 'LTL' }]
        : declaration.kind === 'property'
          ? [declaration]
          : [],
    ),
  );
  // A circuit with parameters is checked inside those that use it.
  const kept = before.subjects.filter(
    ({ label, declaration }) => label === declaration.name.text && declaration.kind !== 'module',
  );
  return (
    kept.every(subject => {
      const counterpart = after.subjects.find(({ label }) => label === subject.label);
      return counterpart && areSame(netlistIn(before, subject), netlistIn(after, counterpart));
    }) &&
    oldProperties.length === newProperties.length &&
    oldProperties.every((property, at) => {
      const claim = claimIn(before, property);
      return claim !== undefined && claim === claimIn(after, newProperties[at]);
    })
  );
}

function areSame(a: Netlist, b: Netlist): boolean {
  const [first, second] = [a, b].map(wiringOf);
  return (
    a.instances.length === b.instances.length &&
    a.instances.every(({ component }, at) => component.key === b.instances[at].component.key) &&
    a.ends.map(end => end.direction).join() === b.ends.map(end => end.direction).join() &&
    compareSequences(first.nodes, second.nodes) === 0 &&
    first.kinds === second.kinds
  );
}

/** Nodes are numbered as they are met, since reordering a port list also reorders those that it creates. */
function wiringOf({ ends, instances, nodes }: Netlist): { nodes: number[]; kinds: string } {
  const numbering = new Numbering<number>();
  const met = [...ends.map(({ node }) => node), ...instances.flatMap(instance => instance.nodes)];
  return { nodes: met.map(node => numbering.of(node)), kinds: met.map(node => nodes[node].kind).join() };
}

/** None if the property has an error. */
function claimKey(model: BuiltModel, property: Property, subject: Subject, netlist: Netlist): string | undefined {
  if (property.isBroken) return undefined;
  try {
    model.globals.resetSteps();
    return JSON.stringify(compileProperty(property, subject.definition, netlist, model.globals), (_, value: unknown) =>
      value instanceof Map ? [...(value as Map<unknown, unknown>)] : value,
    );
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}
