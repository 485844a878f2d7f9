import { deploy } from '../support/belfry/deployment.ts';
import { launchChromium } from '../support/clients/chromium.ts';
import { PushService } from '../support/push-services/push-service.ts';
import { createApp } from './app.ts';
import { Desktop } from './desktop.ts';
import { Front, startSite } from './servers.ts';
import { Tab } from './tab.ts';

/** Belfry under a path behind a proxy, with an app; a push service; and Chromium on a desktop. */
class Scene {
  #tabs = [];

  static async start() {
    const [front, service, desktop] = await Promise.all([
      Front.start(),
      PushService.start('fcm'),
      Desktop.start(),
    ]);
    const url = `${front.origin}/push`;
    const settings = { tls: 'off', publicUrl: url, outboundAllow: '127.0.0.1' };
    const [deployment, browser] = await Promise.all([
      deploy('single', settings, { env: { NODE_EXTRA_CA_CERTS: service.caPath } }),
      launchChromium({ env: desktop.env }),
    ]);
    const [node] = deployment.nodes;
    front.targetPort = node.settings.port;
    const app = await createApp(node, url, 'shop');
    const parts = { front, service, desktop, url, deployment, browser, node, app };
    return Object.assign(new Scene(), parts);
  }

  async tab({ service } = { service: this.service }) {
    const tab = await Tab.open(this.browser, service);
    this.#tabs.push(tab);
    return tab;
  }

  /** A tab at a new site, whose page has the module as `kit`. */
  async visit({ scripts = {}, permission = 'granted', service = this.service } = {}) {
    const [tab, site] = await Promise.all([this.tab({ service }), startSite(this.url, scripts)]);
    await tab.permit(site, permission);
    await tab.page.goto(site);
    return Object.assign(tab, { site });
  }

  /** The same, with notifications on for `user`. */
  async subscribed(user, { worker = undefined, scripts = {} } = {}) {
    const tab = await this.visit({ scripts });
    const options = { url: this.url, token: await this.app.token(user), worker };
    const status = await tab.run(`kit.enable(${JSON.stringify(options)})`);
    if (status !== 'on') throw new Error(`Notifications are ${status}`);
    return tab;
  }

  async openUrls() {
    return (await this.browser.pages()).map((page) => page.url());
  }

  /** Closes the tabs of a test, and fails it if a page met an error. */
  async reset() {
    this.front.fault = () => undefined;
    const tabs = this.#tabs.splice(0);
    await Promise.all(tabs.map(({ page }) => page.isClosed() || page.close()));
    const faults = [...tabs.flatMap(({ errors }) => errors), ...this.service.violations];
    if (faults.length > 0) throw new Error(JSON.stringify(faults));
  }

  stop() {
    return this.deployment.stop();
  }
}

export let scene;
beforeAll(async () => {
  scene = await Scene.start();
});
afterEach(() => scene.reset());
afterAll(() => scene?.stop());
