// npm runs this before it packs the project or installs it from git.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { bundle, install, root } from './tasks.mjs';

// In its clone of a git URL, npm runs this after installing the dependencies, and again to pack. Once is enough.
if (process.env._PACOTE_NO_PREPARE_ && path.relative(root, process.env.INIT_CWD ?? '..') === '') process.exit();

// A global install from git comes here without the development dependencies.
if (!existsSync(path.join(root, 'node_modules', 'esbuild'))) install();
bundle();
