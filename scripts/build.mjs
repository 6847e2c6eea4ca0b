import { build } from './tasks.mjs';

build();
