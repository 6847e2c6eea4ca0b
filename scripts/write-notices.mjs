import { writeNotices } from './notices.mjs';

writeNotices();
