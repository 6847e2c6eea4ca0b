import { expect, onTestFinished, test, vi } from 'vitest';
import { Lane } from '../../server/src/jobs/lane.js';
import { withHeadStart, workerThreads } from '../../server/src/node/threads.js';
import { scratchFolder } from '../support/scratch.js';

const WORKER = `const { parentPort } = require('node:worker_threads');
parentPort.postMessage({ isReady: true });
parentPort.on('message', ({ job }) => {
  parentPort.postMessage({ part: job.task });
  if (job.task === 'die') process.exit(1);
  if (job.task === 'throw') throw new Error('broken');
  while (job.task === 'hang');
  parentPort.postMessage({ ending: { kind: 'done' } });
});`;

function lane(sharesMemory = true) {
  const made = new Lane(
    { startThread: workerThreads(scratchFolder({ 'dist/worker.cjs': WORKER })), sharesMemory },
    { confinement: () => undefined },
  );
  onTestFinished(() => made.dispose());
  return (task, onPart = () => undefined, seconds = 60) => made.submit({ task, seconds }, onPart);
}

test.each([
  ['die', 'failed'],
  ['throw', 'failed'],
  ['hang', 'out-of-budget'],
])('a worker that would %s is replaced', async (task, kind) => {
  const submit = lane();
  const [bad, next] = [submit(task, undefined, 0.1), submit('work')];
  expect([(await bad.ended).kind, (await next.ended).kind]).toEqual([kind, 'done']);
});

test.each([true, false])(
  'a cancelled job delivers nothing more, even if its worker will not stop (shared memory: %s)',
  async shares => {
    const submit = lane(shares);
    const parts = [];
    const tickets = ['hang', 'skipped', 'work'].map(task => submit(task, part => parts.push(part)));
    tickets[0].cancel();
    tickets[1].cancel();
    expect((await Promise.all(tickets.map(({ ended }) => ended))).map(({ kind }) => kind)).toEqual([
      'cancelled',
      'cancelled',
      'done',
    ]);
    expect(parts).toEqual(['work']);
  },
);

test('a worker that is slow to start is not replaced for a cancellation that it could not hear', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const listeners = [];
  const startThread = listener => listeners.push(listener) && { post: vi.fn(), terminate: vi.fn() };
  const slow = new Lane({ startThread, sharesMemory: true }, { confinement: () => undefined });
  const [first, second] = [1, 2].map(() => slow.submit({ seconds: 60 }, vi.fn()));
  first.cancel();
  vi.advanceTimersByTime(10_000);
  expect(listeners).toHaveLength(1);
  listeners[0].onReply({ isReady: true });
  listeners[0].onReply({ ending: { kind: 'cancelled' } });
  listeners[0].onReply({ ending: { kind: 'done' } });
  expect(await second.ended).toEqual({ kind: 'done' });
});

test('a thread with a head start goes to the first who asks, with what it said before, and to nobody else', async () => {
  const threads = [];
  const start = withHeadStart(listener => threads[threads.push({ listener }) - 1]);
  threads[0].listener.onReply('ready');
  threads[0].listener.onDeath('died');
  const heard = [];
  const first = start({ onReply: reply => heard.push(reply), onDeath: ending => heard.push(ending) });
  const second = start({});
  await vi.waitFor(() => expect(heard).toEqual(['ready', 'died']));
  expect([first, second].map(thread => threads.indexOf(thread))).toEqual([0, 1]);
});
