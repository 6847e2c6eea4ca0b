// What a model may read while the editor is in Restricted Mode.
import { URI, Utils } from 'vscode-uri';
import type { Files, Unreadable } from '../core/files.js';
import type { Disk } from './platform.js';

const FORBIDDEN: Unreadable = {
  reason: 'is outside the workspace, and is not read in Restricted Mode. Trust the workspace to allow it',
  isForbidden: true,
};

/** Keeps to the libraries, the workspace's folders and those of the models. Without `folders`, all is trusted. */
export function confined(
  files: Files,
  folders: readonly string[] | undefined,
  models: readonly string[],
  disk: Disk | undefined,
): Files {
  if (!folders) return files;
  const roots = [files.libraryFolder, ...folders, ...models.map(uri => Utils.dirname(URI.parse(uri)).toString())];
  const isAmong = (uri: string, resolve: (uri: string) => string): boolean =>
    roots.some(root => isInside(resolve(uri), resolve(root)));
  // The name is judged first, since even following a link to a network share would contact it.
  const isAllowed = (uri: string): boolean =>
    uri.startsWith('untitled:') || (isAmong(uri, own => own) && (!disk || isAmong(uri, own => disk.resolveLinks(own))));
  return {
    libraryFolder: files.libraryFolder,
    read: uri => (isAllowed(uri) ? files.read(uri) : FORBIDDEN),
    stream: files.stream && (uri => (isAllowed(uri) ? files.stream!(uri) : FORBIDDEN)),
    list: uri => (isAllowed(uri) ? files.list(uri) : []),
  };
}

function isInside(uri: string, folder: string): boolean {
  const canonical = (own: string): string => {
    const parsed = URI.parse(own);
    const slashed = parsed.with({ path: parsed.path.replaceAll('\\', '/'), query: '', fragment: '' });
    return Utils.resolvePath(slashed, '.').toString().replace(/\/?$/, '/');
  };
  return canonical(uri).startsWith(canonical(folder));
}
