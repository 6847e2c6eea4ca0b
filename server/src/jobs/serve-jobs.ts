import { FetchedFiles, type Fetch } from './fetched-files.js';
import { perform } from './perform.js';
import type { WorkerPlatform } from './platform.js';
import type { Fetched, Request, ToWorker } from './protocol.js';
import { confined } from './trust.js';

/** A worker's side of a lane. Gives the handler of the server's messages. */
export function serveJobs(platform: WorkerPlatform): (message: ToWorker) => void {
  const awaited = new Map<number, (fetched: Fetched) => void>();
  let lastSerial = 0;
  const fetch: Fetch = wanted =>
    new Promise(resolve => {
      awaited.set(++lastSerial, resolve);
      platform.reply({ wanted, serial: lastSerial });
    });
  platform.reply({ isReady: true });
  return message => {
    if ('job' in message) return void run(message, platform, fetch);
    awaited.get(message.serial)?.(message.fetched);
    awaited.delete(message.serial);
  };
}

/** A job that misses a file says nothing more, and starts again when the file is there. */
async function run(request: Request, platform: WorkerPlatform, fetch: Fetch): Promise<void> {
  const { subject, task } = request.job;
  const fetched = new FetchedFiles(subject.libraryFolder, fetch, platform.disk);
  const others = task.kind === 'command' ? [task.otherUri ?? [], task.companionUris ?? []].flat() : [];
  const files = confined(fetched.files, request.confinement, [subject.uri, ...others], platform.disk);
  for (;;) {
    const { misses } = fetched;
    const ending = await perform(request, files, platform.isMemoryShort, part => {
      if (fetched.misses === misses) platform.reply({ part });
    });
    if (fetched.misses === misses) return platform.reply({ ending });
    await fetched.arrived();
  }
}
