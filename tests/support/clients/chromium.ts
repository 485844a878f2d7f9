import puppeteer from 'puppeteer-core';
import { cleanEnvironment, run } from '../child.ts';
import { onRelease, scratchFolder } from '../scratch.ts';

/** A name for this machine that is not a secure context. */
export const insecureHost = 'insecure.test';

/** No other name has an address, so nothing that Chromium does of its own accord leaves the machine. */
const hosts = `MAP ${insecureHost} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1`;

/** It is also kept from the desktop of whoever runs the tests. */
const noBuses = { DBUS_SESSION_BUS_ADDRESS: 'disabled:', DBUS_SYSTEM_BUS_ADDRESS: 'disabled:' };

/** A headless Chromium that a test drives, over the DevTools protocol. */
export async function launchChromium({ env = {}, args = [] } = {}) {
  const home = scratchFolder();
  const browser = await puppeteer.launch({
    executablePath: (await run('sh', ['-c', 'command -v chromium'])).stdout.trim(),
    userDataDir: home,
    env: { ...cleanEnvironment(), HOME: home, ...noBuses, ...env },
    args: [
      `--host-resolver-rules=${hosts}`,
      '--no-proxy-server',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
      '--disable-gpu',
      '--no-first-run',
      ...(process.getuid() === 0 ? ['--no-sandbox'] : []),
      ...args,
    ],
    timeout: 80_000,
  });
  onRelease(() => browser.close());
  return browser;
}
