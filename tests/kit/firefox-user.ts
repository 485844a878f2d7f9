/* global document */
import { call } from '../support/belfry/control.ts';
import { launchBrowser } from '../support/clients/browser.ts';
import { run } from '../support/child.ts';
import { scratchFolder } from '../support/scratch.ts';
import { until } from '../support/wait.ts';

const alerts = `[...Services.wm.getEnumerator('alert:alert')].map(({ document }) => document)`;
const textOfAlert = `(one) => ['alertTitleLabel', 'alertTextLabel']
  .map((id) => one.getElementById(id)).map((label) => label?.value || label?.textContent).join(': ')`;

/** Someone at a Firefox whose push service is `node`. They answer its prompt, and click its alerts. */
export class FirefoxUser {
  #home = scratchFolder();

  static async start(node, caPath) {
    const user = Object.assign(new FirefoxUser(), { node });
    const trust = ['-A', '-n', 'Belfry', '-t', 'C,,', '-i', caPath, '-d', `sql:${user.#home}`];
    const { code, stderr } = await run('certutil', trust);
    if (code !== 0) throw new Error(`certutil failed: ${stderr}`);
    await user.open();
    return user;
  }

  async open() {
    const preferences = {
      'dom.push.serverURL': this.node.origin.replace(/^http/, 'ws'),
      'dom.push.connection.enabled': true,
      'dom.push.retryBaseInterval': 500,
      // Firefox draws the notifications itself, and leaves them up.
      'alerts.useSystemBackend': false,
      'alerts.totalOpenTime': 600_000,
      'security.notification_enable_delay': 0,
    };
    const args = ['--remote-allow-system-access'];
    this.browser = await launchBrowser(preferences, { home: this.#home, args });
    [this.page] = await this.browser.pages();
    // A subscribe() made before Firefox has opened its push socket never ends.
    await until(() => this.#isConnected(), 'the push socket', 80_000);
  }

  async close() {
    await this.browser.close();
    await until(async () => !(await this.#isConnected()), 'the push socket to close');
  }

  shows(text) {
    const read = () => this.page.evaluate(() => document.body?.innerText).catch(() => undefined);
    return until(async () => (await read())?.includes(text), `the page to say "${text}"`, 60_000);
  }

  async allow() {
    const isAsking = `PopupNotifications.panel.state === 'open'`;
    await until(() => this.#inWindow(isAsking), 'Firefox to ask for permission');
    await this.#inWindow('PopupNotifications.panel.firstElementChild.button.click()');
  }

  /** Waits for a notification that reads "title: body". */
  sees(text) {
    const isShown = `${alerts}.map(${textOfAlert}).includes(${JSON.stringify(text)})`;
    return until(() => this.#inWindow(isShown), `the notification "${text}"`, 60_000);
  }

  async clicks(text) {
    await this.sees(text);
    const alert = `${alerts}.find((one) => (${textOfAlert})(one) === ${JSON.stringify(text)})`;
    await this.#inWindow(`${alert}.getElementById('alertBox').click()`);
  }

  hasOpened(url) {
    const isOpen = `gBrowser.currentURI.spec === ${JSON.stringify(url)}`;
    return until(() => this.#inWindow(isOpen), url);
  }

  async #isConnected() {
    return (await call(this.node, 'Describe')).connections.websocket > 0;
  }

  /** Evaluates in the browser's own window, which no page can reach. */
  async #inWindow(expression) {
    const { connection } = this.browser;
    const tree = await connection.send('browsingContext.getTree', { 'moz:scope': 'chrome' });
    const { context } = tree.result.contexts.find(({ url }) => url.endsWith('/browser.xhtml'));
    const command = { expression, awaitPromise: false, target: { context } };
    const { result } = await connection.send('script.evaluate', command);
    if (result.type === 'exception') throw new Error(result.exceptionDetails.text);
    return result.result.value;
  }
}
