import { packageExtension } from './tasks.mjs';

packageExtension();
