// A message must fill every field, so one that needs no id is written `{done, 0}`. With that tag, the field is idle: it
// holds a number, and a symmetry leaves it be. This is a guess like the kinds themselves, and is proved with them.
import type { Budget } from '../../../core/budget.js';
import { getOrAdd, groupBy, unique } from '../../../core/collections.js';
import { behaviourOf } from '../module/behaviour.js';
import type { Component } from '../module/component.js';
import { scalarModule } from '../rules/rule-module.js';
import { valueNumbered, type Type } from '../values/types.js';
import { tagPlaceOf } from './coding.js';
import type { SlotKinds } from './id-circuit.js';

/**
 * By kind, the tags with which all modules that make messages send one and the same value in its field. Messages of
 * other kinds count too, since each link of a ring has a kind of its own, and one sender.
 */
export function idleTagsOf(kinds: SlotKinds, budget: Budget): Map<number, number[]> {
  const { netlist, dataType, slots } = kinds;
  const tagPlace = tagPlaceOf(dataType);
  const components = unique(netlist.instances.map(({ component }) => component));
  // Only a module whose states can be listed can keep such a message.
  const isFit = (component: Component): boolean =>
    !component.variables.some(({ type }) => holdsMessages(type)) || behaviourOf(component, budget).isTabulated;
  if (tagPlace === undefined || dataType.kind !== 'struct' || !components.every(isFit)) return new Map();
  const sent = new Map(components.map(component => [component, dataMadeBy(component, budget)]));
  const places = new Map<number, Set<number>>();
  netlist.instances.forEach(({ component }, instance) => {
    for (const [port] of sent.get(component)!) {
      const fields = [...slots[instance].data[port].fields!.values()].map(({ slot }) => kinds.kindOf(instance, slot!));
      for (const [at, kind] of fields.entries())
        if (at !== tagPlace) getOrAdd(places, kind, () => new Set<number>()).add(at);
    }
  });
  const made = unique([...sent.values()].flat().flatMap(([, data]) => [...data]));
  const byTag = groupBy(
    made.map(datum => valueNumbered(dataType, datum)),
    scalars => scalars[tagPlace],
  );
  const idleAt = (own: readonly number[]): number[] => {
    budget.tick(made.length);
    return [...byTag]
      .flatMap(([tag, messages]) =>
        unique(messages.flatMap(scalars => own.map(at => scalars[at]))).length === 1 ? [tag] : [],
      )
      .sort();
  };
  return new Map([...places].map(([kind, own]) => [kind, idleAt([...own])]));
}

/** By output port. A port that can give any datum only passes messages on, and is left out. */
function dataMadeBy(component: Component, budget: Budget): [port: number, data: Set<number>][] {
  const byPort = new Map<number, Set<number>>();
  for (const { flow } of scalarModule(component, budget).rules)
    for (const { port, datum } of flow)
      if (component.ends[port].direction === 'sink' && datum >= 0)
        getOrAdd(byPort, port, () => new Set<number>()).add(datum);
  return [...byPort].filter(([, { size }]) => size < component.dataCount);
}

function holdsMessages(type: Type): boolean {
  if (type.kind === 'array') return holdsMessages(type.element);
  return (
    type.kind === 'struct' && (tagPlaceOf(type) !== undefined || type.fields.some(field => holdsMessages(field.type)))
  );
}
