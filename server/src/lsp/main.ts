import path from 'node:path';
import { createConnection, ProposedFeatures } from 'vscode-languageserver/node';
import { nodePlatform } from '../node/platform.js';
import { startServer } from './server.js';

startServer(createConnection(ProposedFeatures.all), nodePlatform(path.join(__dirname, '..')));
