// Finds, in the text alone, the one circuit whose loops the size bounds.
import type { Circuit, Creation, Declaration, PrototypeExpression, Reference } from '../../model.js';
import { checkLoops, type LoopFacts } from './pool-loops.js';
import type { Sizes } from './sizes.js';
import { bareName, isAssignment, isReference, within } from './syntax.js';
import { refuse } from './undecided.js';

/** A proof that, from some size on, each further size adds one more equal copy and changes nothing else. */
export interface PoolScript extends Omit<LoopFacts, 'sized'> {
  /** The parts that lead from the main circuit to the one with the loops, outermost first. */
  readonly wrappers: readonly { readonly name?: string; readonly creation: Creation }[];
  /** Those of the main circuit, and then those of the circuit that each wrapper makes. */
  readonly sizedCreations: readonly LoopFacts['sized'][];
}

export function poolScriptOf(sizes: Sizes): PoolScript {
  if (sizes.varies('Data')) refuse(`Data depends on ${sizes.name}`, sizes.program.declarations.get('Data')!.name.span);
  return follow(sizes, sizes.main, [], []);
}

/** `sized` has the places of the arguments that are the size. */
function follow(
  sizes: Sizes,
  declaration: Declaration,
  sized: readonly number[],
  wrappers: PoolScript['wrappers'],
): PoolScript {
  const { name } = declaration;
  if (declaration.kind === 'alias') {
    const own = sizedArguments(sizes, declaration.target, reference => sizes.isSize(reference));
    return follow(sizes, targetOf(sizes, declaration.target), [...sized, ...own], wrappers);
  }
  if (declaration.kind !== 'circuit')
    refuse(`${name.text} is no circuit, and may itself change with ${sizes.name}`, name.span);
  const parameters = sized.map(at => declaration.parameters[at]?.text);
  const isSize = (reference: Reference | undefined): boolean =>
    sizes.isSize(reference) || (reference?.binding === 'local' && parameters.includes(reference.text));
  const handover = handoverIn(sizes, declaration, isSize);
  const facts = checkLoops(sizes, declaration, isSize, handover?.creation.prototype);
  if (!handover) {
    if (facts.loops.length === 0) refuse(`no loop of ${name.text} counts from 0 up to ${sizes.name}`, name.span);
    if (wrappers.length > 0 && (facts.owned.has('source') || facts.owned.has('sink')))
      refuse(`the number of ports of ${name.text} changes with ${sizes.name}`, name.span);
    return { ...facts, wrappers, sizedCreations: [facts.sized] };
  }
  const { prototype } = handover.creation;
  if (facts.loops.length > 0 || wrappers.some(({ creation }) => creation === handover.creation))
    refuse(`${sizes.name} sizes more than one circuit`, prototype.span);
  const inner = follow(sizes, targetOf(sizes, prototype), sizedArguments(sizes, prototype, isSize), [
    ...wrappers,
    handover,
  ]);
  return { ...inner, sizedCreations: [facts.sized, ...inner.sizedCreations] };
}

/** The first statement of the body that creates a circuit which changes with the size. */
function handoverIn(
  sizes: Sizes,
  { body }: Circuit,
  isSize: (reference: Reference) => boolean,
): PoolScript['wrappers'][number] | undefined {
  for (const statement of body) {
    const creation = 'value' in statement ? statement.value : undefined;
    if (creation?.kind !== 'creation' || sizes.moduleOf(creation.prototype)) continue;
    if (!within(creation.prototype).some(node => isReference(node) && (isSize(node) || sizes.isVarying(node))))
      continue;
    const name = isAssignment(statement) ? bareName(statement.target)?.text : undefined;
    const assignments = within(body).filter(node => isAssignment(node) && node.target.head.text === name);
    return { creation, name: assignments.length === 1 ? name : undefined };
  }
  return undefined;
}

function targetOf({ program, name }: Sizes, { head }: PrototypeExpression): Declaration {
  return (
    (head.binding === 'global' ? program.declarations.get(head.id) : undefined) ??
    refuse(`${name} is passed to a prototype that is itself a variable`, head.span)
  );
}

function sizedArguments(
  sizes: Sizes,
  prototype: PrototypeExpression,
  isSize: (reference: Reference | undefined) => boolean,
): number[] {
  return prototype.arguments.flatMap((argument, at) => {
    if (isSize(bareName(argument))) return [at];
    if (within(argument).some(node => isReference(node) && (isSize(node) || sizes.isVarying(node))))
      refuse(`an argument is computed from ${sizes.name}`, argument.span);
    return [];
  });
}
