import type { Platform, StartThread } from '../jobs/platform.js';
import { DISK, uriOfPath } from './disk.js';

/** `root` is the folder of the package. */
export function nodePlatform(root: string, startThread: StartThread): Platform {
  return { root: uriOfPath(root), disk: DISK, sharesMemory: true, startThread };
}
