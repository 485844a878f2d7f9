/* global document */
import puppeteer from 'puppeteer-core';
import { cleanEnvironment, run } from '../child.ts';
import { leanPreferences, offlinePreferences } from './firefox.ts';
import { onRelease, scratchFolder } from '../scratch.ts';

/** A headless Firefox that a test drives, over WebDriver BiDi. */
export async function launchBrowser(preferences = {}) {
  const home = scratchFolder();
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: (await run('sh', ['-c', 'command -v firefox-esr'])).stdout.trim(),
    userDataDir: home,
    env: { ...cleanEnvironment(), HOME: home, MOZ_CRASHREPORTER_DISABLE: '1' },
    extraPrefsFirefox: {
      ...(await offlinePreferences()),
      ...leanPreferences,
      'layout.frame_rate': 10,
      ...preferences,
    },
    timeout: 80_000,
  });
  onRelease(() => browser.close());
  return browser;
}

/** The text of each element that matches. */
export function textsOf(page, selector) {
  // One exchange with the browser, where `$$eval` takes several for each element.
  const read = (all) => Array.from(document.querySelectorAll(all), (one) => one.textContent);
  return page.evaluate(read, selector);
}

/** Works a button or a box by its key. A click would miss one that a new answer has just moved. */
export async function press(page, selector) {
  await page.focus(selector);
  await page.keyboard.press(' ');
}
