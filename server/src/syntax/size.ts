// Tokens take far more memory than their text, so they are counted before any is made.
import { MAX_FILE_CHARACTERS } from '../core/files.js';
import { formatCount } from '../core/wording.js';
import { FILE_TOO_LONG } from './messages.js';

const TOKEN = /\/\/[^\r\n]*|\/\*[\s\S]*?(?:\*\/|$)|"[^"\r\n]*"|\d[\d.]*(?:e[-+]?\d+)?|[\w\u00C0-\uFFFF]+|\S/gi;

/** Why a text is too large to be read, and from where on. */
export function excessOf(text: string, maxTokens: number): { start: number; message: string } | undefined {
  if (text.length > MAX_FILE_CHARACTERS) return { start: 0, message: FILE_TOO_LONG };
  if (text.length <= maxTokens) return undefined;
  TOKEN.lastIndex = 0;
  for (let count = 0; count <= maxTokens; count++) if (!TOKEN.test(text)) return undefined;
  const message = `Here the file passes the limit of ${formatCount(maxTokens)} words, numbers and signs.`;
  return { start: TOKEN.lastIndex - 1, message };
}
