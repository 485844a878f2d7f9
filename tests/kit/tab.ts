/* global document, window, ServiceWorkerRegistration */
import { until } from '../support/wait.ts';

const iPhone = 'Mozilla/5.0 (iPhone; CPU iPhone OS 18_4 like Mac OS X) Mobile/15E148 Safari/604.1';

/** In the page: a PushManager whose subscriptions are made and kept by the test. */
function replacePushManager() {
  if (!window.isSecureContext) return;
  const made = (scope, kept) =>
    kept && {
      endpoint: kept.json.endpoint,
      options: { applicationServerKey: Uint8Array.from(kept.key).buffer },
      toJSON: () => kept.json,
      unsubscribe: () => window.pushService('unsubscribe', scope),
    };
  Object.defineProperty(ServiceWorkerRegistration.prototype, 'pushManager', {
    get() {
      const ask = async (...all) => made(this.scope, await window.pushService(...all));
      return {
        getSubscription: () => ask('get', this.scope),
        subscribe: ({ applicationServerKey }) =>
          ask('subscribe', this.scope, [...applicationServerKey]),
      };
    },
  });
}

/**
 * A tab of Chromium, whose own push service cannot be reached. So its page subscribes at a stand-in,
 * and what that decrypts is given to the real worker through the DevTools protocol.
 */
export class Tab {
  /** By scope. */
  subscriptions = new Map();
  /** Uncaught errors, and what the content policy has stopped. */
  errors = [];
  #registrations = new Map();
  #given = new Set();

  /** With no `service`, the page has Chromium's own PushManager. */
  static async open(browser, service = undefined) {
    const tab = Object.assign(new Tab(), { browser, service, page: await browser.newPage() });
    await tab.#watch();
    if (!service) return tab;
    await tab.page.exposeFunction('pushService', (...all) => tab.#answer(...all));
    await tab.page.evaluateOnNewDocument(replacePushManager);
    return tab;
  }

  get subscription() {
    return [...this.subscriptions.values()].at(-1)?.json;
  }

  /** `setting` is granted, denied or prompt. */
  permit(url, setting = 'granted') {
    const permission = { permission: { name: 'notifications' }, state: setting };
    return this.browser.setPermission(new URL(url).origin, permission);
  }

  /** Evaluates as a page's own script does, outside any click. Puppeteer's way counts as one. */
  async run(expression) {
    const options = { expression, awaitPromise: true, returnByValue: true };
    const { result, exceptionDetails } = await this.session.send('Runtime.evaluate', options);
    if (exceptionDetails) throw new Error(exceptionDetails.exception.description);
    return result.value;
  }

  /** Each answer of the stand-in for the PushManager counts as a click, for some seconds. */
  outsideClick() {
    return until(() => this.run('!navigator.userActivation.isActive'), 'the last click to pass');
  }

  /** Safari in a tab: it has neither of these until the page is on the Home Screen. */
  async playIPhone() {
    const viewport = { width: 390, height: 750, hasTouch: true, isMobile: true };
    await this.page.emulate({ userAgent: iPhone, viewport });
    await this.page.evaluateOnNewDocument('delete window.PushManager; delete window.Notification');
  }

  /** Presses a button by keyboard. */
  async press(selector) {
    await this.page.focus(selector);
    await this.page.keyboard.press('Enter');
  }

  /** The text of the page that can be seen. */
  text() {
    return this.page.evaluate(() => document.body.innerText);
  }

  shows(text) {
    const read = () => this.run('document.body?.innerText').catch(() => undefined);
    return until(async () => (await read())?.includes(text), `the page to say "${text}"`, 60_000);
  }

  /** Gives the worker the next push that the stand-in has taken, and returns its text. */
  async receive() {
    const taken = () => this.service.takenFor(this.subscription);
    const push = await until(() => taken().find((one) => !this.#given.has(one)), 'a push');
    this.#given.add(push);
    await this.push(push.text);
    return push.text;
  }

  async push(data, scope = [...this.subscriptions.keys()].at(-1)) {
    await this.session.send('ServiceWorker.deliverPushMessage', {
      ...(await this.#at(scope)),
      data,
    });
  }

  async sync(tag, scope = [...this.subscriptions.keys()].at(-1)) {
    const event = { ...(await this.#at(scope)), tag, lastChance: false };
    await this.session.send('ServiceWorker.dispatchSyncEvent', event);
  }

  /** As a browser does with a worker that is idle. Its timers end with it. */
  stopWorkers() {
    return this.session.send('ServiceWorker.stopAllWorkers');
  }

  async #at(scope) {
    const registrationId = await until(
      () => this.#registrations.get(scope),
      `a worker at ${scope}`,
    );
    return { origin: new URL(scope).origin, registrationId };
  }

  async #watch() {
    this.page.on('pageerror', ({ message }) => this.errors.push(message));
    this.page.on('console', (line) => {
      if (/Content Security Policy|Trusted/.test(line.text())) this.errors.push(line.text());
    });
    this.session = await this.page.createCDPSession();
    this.session.on('ServiceWorker.workerRegistrationUpdated', ({ registrations }) => {
      for (const one of registrations) this.#registrations.set(one.scopeURL, one.registrationId);
    });
    await this.session.send('ServiceWorker.enable');
  }

  #answer(action, scope, key) {
    const kept = this.subscriptions.get(scope);
    if (action === 'unsubscribe') {
      this.service.unsubscribe(kept.json);
      return this.subscriptions.delete(scope);
    }
    if (action === 'get') return kept ?? null;
    if (kept && kept.key.join() !== key.join()) throw new Error('It is bound to another key');
    const json = kept?.json ?? this.service.subscribe(Buffer.from(key).toString('base64url'));
    return this.subscriptions.set(scope, { key, json }).get(scope);
  }
}
