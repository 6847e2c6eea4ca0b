import { range } from '../core/collections.js';
import { evaluatorOf, isKeptBy, isKeptByRotation, type FiniteFunction, type Input } from './finite-function.js';
import { findRing } from './ring-search.js';

export interface Classification {
  readonly subject: FiniteFunction;
  /** `rotation` is under rotation but not total. */
  readonly kind: 'constant' | 'total' | 'rotation' | 'neither';
  /** Those that the result depends on. Of a ring, in its order. */
  readonly inputs: readonly Input[];
  readonly ignored: readonly Input[];
  /** Of a ring. */
  readonly isMirrored?: boolean;
  /** Of a totally symmetric function of two-valued inputs: the result by how many have the second value. */
  readonly byCount?: readonly string[];
}

export function classifyFunction(subject: FiniteFunction): Classification {
  const { manager } = subject;
  const read = new Set(subject.outputs.flatMap(output => output.support()));
  const isRead = ({ bits }: Input): boolean => bits.some(bit => read.has(bit));
  const inputs = subject.inputs.filter(isRead);
  const common = { subject, inputs, ignored: subject.inputs.filter(input => !isRead(input)) };
  if (inputs.length === 0) return { ...common, kind: 'constant' };
  // One swap and one full cycle generate every permutation. These are the two that disturb the diagrams least.
  const byLevel = inputs.toSorted((a, b) => manager.levelOf(a.bits[0]) - manager.levelOf(b.bits[0]));
  const pair = byLevel.slice(0, 2);
  if (isKeptBy(subject, pair, pair.toReversed()) && isKeptByRotation(subject, byLevel)) {
    if (subject.radix > 2) return { ...common, kind: 'total' };
    const resultOf = evaluatorOf(subject, inputs);
    const byCount = range(inputs.length + 1).map(count => resultOf(inputs.map((_, at) => Number(at < count))));
    return { ...common, kind: 'total', byCount };
  }
  const ring = findRing({ ...subject, inputs });
  if (!ring) return { ...common, kind: 'neither' };
  const others = ring.slice(1);
  return { ...common, kind: 'rotation', inputs: ring, isMirrored: isKeptBy(subject, others, others.toReversed()) };
}
