import { getHeapStatistics } from 'node:v8';

export const MEMORY_LIMIT_MB = 2048;

/** True well before the heap is full, since a thread that runs out cannot say why it stopped. */
export function isMemoryShort(): boolean {
  const { used_heap_size: heap, heap_size_limit: heapLimit, external_memory: arrays } = getHeapStatistics();
  return heap > 0.75 * heapLimit || heap + arrays > MEMORY_LIMIT_MB * 2 ** 20;
}
