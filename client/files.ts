// Reads for the server what is on no disk of its own.
import { FileSystemError, FileType, Uri, workspace } from 'vscode';

type Answer = { base64: string } | { names: string[] } | { reason: string };

/** The whole file passes through a message. */
const MOST_MEGABYTES = 100;
const BYTES_PER_CALL = 1 << 13;
const REASONS: Readonly<Record<string, string>> = {
  FileNotFound: 'does not exist',
  FileNotADirectory: 'does not exist',
  FileIsADirectory: 'is a folder',
  NoPermissions: 'may not be accessed',
};

export async function readForServer({ uri, kind }: { uri: string; kind: 'file' | 'folder' }): Promise<Answer> {
  try {
    const target = Uri.parse(uri, true);
    if (kind === 'folder') {
      const entries = await workspace.fs.readDirectory(target);
      // A link to a folder might lead in a circle.
      return { names: entries.map(([name, type]) => (type === FileType.Directory ? `${name}/` : name)) };
    }
    if ((await workspace.fs.stat(target)).size > MOST_MEGABYTES * 2 ** 20)
      return { reason: `is larger than the ${MOST_MEGABYTES} MB that can be read through the editor` };
    return { base64: base64Of(await workspace.fs.readFile(target)) };
  } catch (error) {
    const known = error instanceof FileSystemError ? REASONS[error.code] : undefined;
    return { reason: known ?? `cannot be accessed (${(error as Error).message})` };
  }
}

function base64Of(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += BYTES_PER_CALL)
    binary += String.fromCharCode(...bytes.subarray(at, at + BYTES_PER_CALL));
  return btoa(binary);
}
