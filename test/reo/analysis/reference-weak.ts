// Weak bisimilarity by brute force: saturate the steps, then compare strongly. It shares no code with the product.
import { areBisimilar } from './reference.js';

export const isHidden = label => /^[-,]*$/.test(label);

/** Its steps are the weak moves. The hidden one is labelled `tau`. */
export function saturated({ initial, edges }) {
  const stepsOf = state => [...edges.get(state)].map(step => step.split('>'));
  const closures = new Map(
    [...edges.keys()].map(start => {
      const found = new Set([start]);
      for (const state of found) for (const [label, next] of stepsOf(state)) if (isHidden(label)) found.add(next);
      return [start, [...found]];
    }),
  );
  const movesOf = start =>
    closures.get(start).flatMap(state => [
      `tau>${state}`,
      ...stepsOf(state)
        .filter(([label]) => !isHidden(label))
        .flatMap(([label, next]) => closures.get(next).map(end => `${label}>${end}`)),
    ]);
  return { initial, edges: new Map([...edges.keys()].map(state => [state, new Set(movesOf(state))])) };
}

export const areWeaklyBisimilar = (a, b) => areBisimilar(saturated(a), saturated(b));
