/* global document */
import puppeteer from 'puppeteer-core';
import { cleanEnvironment, run } from '../child.ts';
import { leanPreferences, offlinePreferences } from './firefox.ts';
import { onRelease, scratchFolder } from '../scratch.ts';
import { until } from '../wait.ts';

/** A headless Firefox that a test drives, over WebDriver BiDi. */
export async function launchBrowser(preferences = {}, { home = scratchFolder(), args = [] } = {}) {
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: (await run('sh', ['-c', 'command -v firefox-esr'])).stdout.trim(),
    userDataDir: home,
    args,
    env: { ...cleanEnvironment(), HOME: home, MOZ_CRASHREPORTER_DISABLE: '1' },
    extraPrefsFirefox: {
      ...(await offlinePreferences()),
      ...leanPreferences,
      'layout.frame_rate': 10,
      ...preferences,
    },
    timeout: 80_000,
  });
  onRelease(() => browser.connected && browser.close());
  return browser;
}

/** The text of each element that matches. */
export function textsOf(page, selector) {
  // One exchange with the browser, where `$$eval` takes several for each element.
  const read = (all) => Array.from(document.querySelectorAll(all), (one) => one.textContent);
  return page.evaluate(read, selector);
}

/** Brings the mouse onto an element, as a person does before pressing. */
export function aim(page, selector) {
  return until(async () => {
    await page.hover(selector);
    return page.$eval(selector, (element) => element.matches(':hover'));
  }, `the pointer to be on ${selector}`);
}

/** One click, wherever the pointer is once it has been aimed. */
export async function click(page, selector) {
  await aim(page, selector);
  await page.mouse.down();
  await page.mouse.up();
}
