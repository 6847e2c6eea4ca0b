#!/usr/bin/env node
// Starts the command line from bytecode that the build left, which saves more time than a small model needs.
// V8 refuses the bytecode of another version, and then compiles as usual.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

// Node starts with a small young heap, which a short run would spend a tenth of its time collecting.
setFlagsFromString('--semi-space-growth-factor=16');

// Analysing Open-PSA needs no Langium, and has a bundle a fifth of the size. Any doubt goes to the whole one.
const [command, ...rest] = process.argv.slice(2);
const isOpenPsaOnly = command === 'analyze' && rest.every(word => /^--[a-z-]+$|^[\d.]+$|\.(xml|opsa)$/.test(word));
const bundle = path.join(__dirname, isOpenPsaOnly ? 'open-psa' : 'commands');
const [filename, cache] = [`${bundle}.cjs`, `${bundle}.cache`];
// V8 does not notice bytecode from another kind of machine, which a packed copy may bring.
const machine = Buffer.from(`${process.platform} ${process.arch}`.padEnd(32));
const saved = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(`(function (require, __dirname, __filename) {${readFileSync(filename, 'utf8')}\n})`, {
  filename,
  cachedData: saved?.subarray(0, machine.length).equals(machine) ? saved.subarray(machine.length) : undefined,
});
(script.runInThisContext() as (...context: unknown[]) => void)(createRequire(filename), __dirname, filename);
if (process.env.SYMLENS_WRITE_CACHE)
  process.once('exit', () => writeFileSync(cache, Buffer.concat([machine, script.createCachedData()])));
