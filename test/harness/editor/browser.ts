import { existsSync } from 'node:fs';
import { type Browser, chromium } from 'playwright-core';

const OFFLINE = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1',
];

/** The Chromium inside an npm package, so that nothing else has to be installed. `BITWRIGHT_BROWSER` names another. */
export async function launchBrowser(): Promise<Browser> {
  // This makes the package unpack the system libraries that it carries for bare machines.
  process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
  const { default: packaged } = await import('@sparticuz/chromium');
  const executablePath = process.env.BITWRIGHT_BROWSER ?? (await packaged.executablePath());
  // Its own font list has no fixed-width font, so the machine's is used where there is one.
  const fonts = existsSync('/etc/fonts/fonts.conf') ? { FONTCONFIG_PATH: '/etc/fonts' } : {};
  return chromium.launch({ executablePath, args: OFFLINE, env: { ...process.env, ...fonts } });
}
