// What the browser's side uses of a web worker. TypeScript's own declarations clash with those of Node.
declare class Worker {
  constructor(url: string, options: { name: string });
  onmessage: ((event: { data: never }) => void) | null;
  onerror: ((event: { message?: string; preventDefault(): void }) => void) | null;
  postMessage(message: unknown): void;
  terminate(): void;
}

/** The worker's own end of its channel. */
declare const self: Worker & { readonly crossOriginIsolated?: boolean };
