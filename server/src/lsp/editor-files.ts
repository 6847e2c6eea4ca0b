import type { Fetched, Wanted } from '../jobs/protocol.js';
import type { Client } from './client.js';

/** JSON has no bytes, so they come as Base64. */
type Answer = Exclude<Fetched, { bytes: Uint8Array }> | { readonly base64: string };

/** Asks the editor for a file or a listing. Never rejects. */
export async function fetchFromEditor(client: Client, wanted: Wanted): Promise<Fetched> {
  if (!client.servesFiles) return { reason: 'is not on the disk' };
  try {
    const answer = await client.connection.sendRequest<Answer>('symlens/read', wanted);
    if (!('base64' in answer)) return answer;
    const binary = atob(answer.base64);
    const bytes = new Uint8Array(binary.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
    return { bytes };
  } catch (error) {
    return { reason: `cannot be accessed (${(error as Error).message})` };
  }
}
