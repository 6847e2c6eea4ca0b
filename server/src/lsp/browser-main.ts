import { BrowserMessageReader, BrowserMessageWriter, createConnection } from 'vscode-languageserver/browser';
import { browserPlatform } from '../browser/platform.js';
import { startServer } from './server.js';

// The reader takes over from the second message on.
self.onmessage = ({ data }) =>
  startServer(createConnection(new BrowserMessageReader(self), new BrowserMessageWriter(self)), browserPlatform(data));
