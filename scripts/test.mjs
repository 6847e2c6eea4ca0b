import { build, tool } from './tasks.mjs';

build();
tool('prettier', 'prettier', '--check', '--log-level', 'warn', '.');
tool('eslint', 'eslint', '--max-warnings', '0', '.');
tool('typescript', 'tsc');
tool('typescript', 'tsc', '--project', 'webview');
tool('vitest', 'vitest', 'run', ...process.argv.slice(2));
