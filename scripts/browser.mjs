import { existsSync } from 'node:fs';
import path from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** A page in a headless Chromium that can reach loopback and nothing else. */
export async function openBrowser(viewport = { width: 1280, height: 800 }) {
  const onPath = process.env.PATH.split(path.delimiter).flatMap(folder => NAMES.map(name => path.join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  const { chromium } = await import('playwright-core');
  const offline = [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--disable-quic',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ];
  const browser = await chromium.launch({ executablePath, args: offline });
  return { browser, page: await browser.newPage({ viewport }) };
}
