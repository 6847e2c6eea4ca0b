#!/usr/bin/env node
// Starts the command line from the bytecode that the build left.
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runBundle } from '../node/bytecode.js';

// Node starts with a small young heap, which a short run would spend a tenth of its time collecting.
setFlagsFromString('--semi-space-growth-factor=16');

// Analysing Open-PSA needs no Langium, and has a bundle a fifth of the size. Any doubt goes to the whole one.
const [command, ...rest] = process.argv.slice(2);
const isOpenPsaOnly = command === 'analyze' && rest.every(word => /^--[a-z-]+$|^[\d.]+$|\.(xml|opsa)$/.test(word));
const started = runBundle(path.join(__dirname, isOpenPsaOnly ? 'open-psa.cjs' : 'commands.cjs'));
if (process.env.SYMLENS_WRITE_CACHE) process.once('exit', () => started.save());
