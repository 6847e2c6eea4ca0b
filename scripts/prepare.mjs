// npm runs this before it packs the project or installs it from git.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { bundle, install, root } from './tasks.mjs';

// A global install from git comes here without the development dependencies.
if (!existsSync(path.join(root, 'node_modules', 'esbuild'))) install();
bundle();
