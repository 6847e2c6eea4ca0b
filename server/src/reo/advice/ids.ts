// The kinds of id that a group renames, in the model's own names.
import type { Hover } from '../../core/advice.js';
import { getOrAdd, groupBy, unique } from '../../core/collections.js';
import { spanKey, type Span } from '../../core/text.js';
import { listed, markdownCode, markdownText, namesInBrief } from '../../core/wording.js';
import { instanceName, placementName, type Netlist } from '../analysis/circuit/netlist.js';
import { parameterIn } from '../analysis/ids/meetings.js';
import { ownersOf, type Owners } from '../analysis/ids/owners.js';
import type { ModuleSlots, Slot } from '../analysis/ids/slots.js';
import { valuesIn } from '../analysis/rules/rule.js';
import type { CircuitSymmetry } from '../analysis/symmetry/find.js';
import { valueText } from '../analysis/values/types.js';
import { isKnownInteger } from '../analysis/values/value.js';
import type { Module, Program, TypeExpression } from '../model.js';

/** A name in a module that has to do with a kind of id. */
interface IdPlace {
  readonly module: Module;
  readonly text: string;
  readonly span: Span;
  readonly role: 'declaration' | 'parameter' | 'field';
  readonly slot: Slot;
  readonly owners: Owners;
  readonly ownerNames: readonly string[];
}

const MOST_MEANINGS = 4;

export function idHovers(symmetries: readonly CircuitSymmetry[], program: Program, uri: string): Hover[] {
  const places = symmetries.flatMap(idPlacesOf);
  const fields = groupBy(
    [...program.declarations.values()].flatMap(own => (own.kind === 'type' ? fieldsIn(own.type) : [])),
    ({ name }) => name,
  );
  // Where just one type has a field of that name, the hover of its uses is that of its declaration too.
  const declared = places.flatMap(place => {
    const namesakes = place.role === 'field' ? (fields.get(place.text) ?? []) : [];
    return namesakes.length === 1 ? [{ ...place, span: namesakes[0].nameSpan }] : [];
  });
  const shown = [...places, ...declared].filter(({ span, role }) => role !== 'field' || span.uri === uri);
  return [...groupBy(shown, ({ span }) => spanKey(span)).values()].map(own => ({
    spans: [own[0].span],
    markdown: unique(own.map(sentenceOf)).slice(0, MOST_MEANINGS).join('\n\n'),
    followsNames: own[0].role !== 'field',
  }));
}

/** For each family of instances, the variables, ports, data and parameters that hold its ids or are indexed by them. */
export function idKindsOf(symmetry: CircuitSymmetry): { of: readonly string[]; places: string[] }[] {
  const places = idPlacesOf(symmetry).filter(
    ({ role, slot }) => role === 'parameter' || (role === 'declaration' && slot.path),
  );
  const nameOf = ({ module, text, role, slot }: IdPlace): string =>
    `${module.name.text}.${role === 'parameter' ? text : `${slot.path}${slot.type ? '' : '[]'}`.replaceAll('…', '')}`;
  return [...groupBy(places, ({ ownerNames }) => ownerNames)].map(([of, own]) => ({
    of,
    places: unique(own.map(nameOf)),
  }));
}

function idPlacesOf({ ids, isStateful, netlist }: CircuitSymmetry): IdPlace[] {
  if (!ids) return [];
  const owned = ownersOf(ids, isStateful);
  const names = new Map<readonly number[], string[]>();
  const seen = new Map<ModuleSlots, Set<string>>();
  const places: IdPlace[] = [];
  netlist.instances.forEach(({ component: { prototype } }, instance) => {
    const module = prototype?.declaration;
    if (module?.kind !== 'module' || module.isLibrary) return;
    const [{ slots }, kindOf] = [ids.circuit.instances[instance], ids.circuit.kindsOf(instance)];
    const add = (text: string, span: Span, role: IdPlace['role'], slot: number): void => {
      const owners = owned.get(kindOf(slot)!);
      if (!owners) return;
      const keys = getOrAdd(seen, slots, () => new Set<string>());
      const key = `${span.start} ${slot} ${owners.instances[0]} ${owners.instances.length}`;
      if (keys.has(key)) return;
      keys.add(key);
      const ownerNames = getOrAdd(names, owners.instances, () => namesOf(owners.instances, netlist));
      places.push({ module, text, span, role, slot: slots.slots[slot], owners, ownerNames });
    };
    for (const { text, span, isField, slot } of slots.mentions)
      add(text, span, isField ? 'field' : 'declaration', slot);
    for (const { kind, operands } of module.parameters.length > 0 ? slots.meetings : []) {
      const slot = operands.find(operand => operand.slot !== undefined)?.slot;
      if (kind === 'arithmetic' || kind === 'order' || slot === undefined) continue;
      for (const at of operands.map(({ expression }) => parameterIn(expression, module)).filter(own => own >= 0)) {
        const [{ text, span }, given] = [module.parameters[at], prototype!.arguments[at]];
        // A parameter may also be the value for nobody.
        const isId = !isKnownInteger(given) || owned.get(kindOf(slot)!)?.ids.has(given.scalars[0].value);
        if (isId) add(text, span, 'parameter', slot);
      }
    }
  });
  return places;
}

/** Where each instance is in a circuit of its own, the id is that circuit's. */
function namesOf(instances: readonly number[], netlist: Netlist): string[] {
  let parts = instances.flatMap(instance => netlist.instances[instance].placement ?? []);
  if (parts.length < instances.length) return instances.map(instance => instanceName(netlist.instances[instance]));
  while (unique(parts.flatMap(({ parent }) => parent ?? [])).length === parts.length)
    parts = parts.map(({ parent }) => parent!);
  return parts.map(placementName);
}

function sentenceOf({ module, text, role, slot, owners, ownerNames }: IdPlace): string {
  const copies = listed(namesInBrief(ownerNames).map(markdownCode), 4);
  const { path, type, bounds } = slot;
  if (role === 'parameter' || path === undefined) return `${markdownCode(text)} is the id of one of ${copies}.`;
  const subject = markdownCode(role === 'field' && type && !path.endsWith(']') ? text : path);
  if (!type) {
    const isPort = slot.role === 'index' && module.ports.some(({ name }) => name.text === path);
    return `${subject} has one ${isPort ? 'port' : 'slot'} for each of ${copies}.`;
  }
  const count = bounds!.high - bounds!.low + 1 - owners.ids.size;
  const others = count <= MOST_MEANINGS ? valuesIn(bounds!).filter(value => !owners.ids.has(value)) : undefined;
  const shown = type.kind === 'enum' ? markdownCode : markdownText;
  const written = others?.map(value => shown(valueText(type, [value]))).join(' or ') ?? 'another value';
  return `${subject} holds the id of one of ${copies}${count > 0 ? `, or ${written} for none of them` : ''}.`;
}

function fieldsIn(type: TypeExpression): { name: string; nameSpan: Span }[] {
  if (type.kind === 'array') return fieldsIn(type.element);
  return 'fields' in type ? type.fields.flatMap(field => [field, ...fieldsIn(field.type)]) : [];
}
