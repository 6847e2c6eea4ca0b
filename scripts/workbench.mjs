import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { startCodeServer } from './code-server.mjs';
import { packageExtension, root } from './tasks.mjs';

packageExtension();
const password = randomBytes(9).toString('base64url');
const examples = path.join(root, 'examples');
const server = await startCodeServer({ password });
console.log(
  `\nOpen ${server.urlOf(examples, { openFile: path.join(examples, 'workers.rsl') })}\nPassword: ${password}\nStop with Ctrl+C.`,
);
