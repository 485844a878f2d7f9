import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { Child, run } from '../child.ts';
import { call } from '../belfry/control.ts';
import { freePort, onRelease, scratchFolder } from '../scratch.ts';
import { until } from '../wait.ts';

/** Firefox's own traffic goes to a closed loopback port; localhost is never proxied. */
export async function offlinePreferences() {
  const closedPort = await freePort();
  return {
    'network.proxy.type': 1,
    'network.proxy.http': '127.0.0.1',
    'network.proxy.http_port': closedPort,
    'network.proxy.ssl': '127.0.0.1',
    'network.proxy.ssl_port': closedPort,
    'network.proxy.failover_direct': false,
    'network.proxy.allow_bypass': false,
    'network.trr.mode': 5,
    'network.dns.disablePrefetch': true,
    'network.dns.native_https_query': false,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
    'network.manage-offline-status': false,
    'browser.aboutwelcome.enabled': false,
    'browser.newtabpage.enabled': false,
    // To take a thumbnail it would load the page again, in a container that subscribes anew.
    'browser.pagethumbnails.capturing_disabled': true,
    'browser.shell.checkDefaultBrowser': false,
    'browser.sessionstore.resume_from_crash': false,
    'datareporting.policy.dataSubmissionEnabled': false,
    'termsofuse.bypassNotification': true,
    'toolkit.startup.max_resumed_crashes': -1,
  };
}

/** Fewer processes and less housekeeping, none of which has to do with push. */
export const leanPreferences = {
  'fission.autostart': false,
  'dom.ipc.processCount': 1,
  'dom.ipc.processPrelaunch.enabled': false,
  'browser.tabs.remote.separatePrivilegedContentProcess': false,
  'extensions.webextensions.remote': false,
  'network.process.enabled': false,
  'media.rdd-process.enabled': false,
  'media.utility-process.enabled': false,
  'browser.newtab.preload': false,
  'browser.topsites.contile.enabled': false,
  'browser.urlbar.quicksuggest.enabled': false,
  'browser.region.update.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.translations.enable': false,
  'browser.ml.enable': false,
  'app.normandy.enabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.shutdownPingSender.enabled': false,
  'toolkit.storage.synchronous': 0,
  'layout.frame_rate': 2,
  'ui.prefersReducedMotion': 1,
};

const page = `<!doctype html><script type="module">
  const report = (body) => fetch('/report', { method: 'POST', body: JSON.stringify(body) });
  try {
    await navigator.serviceWorker.register('/worker.js');
    const { pushManager } = await navigator.serviceWorker.ready;
    const options = await (await fetch('/options')).json();
    await report({ subscription: await pushManager.subscribe(options) });
  } catch (error) {
    await report({ error: String(error) });
  }
</script>`;

const worker = `addEventListener('push', (event) => {
  const body = JSON.stringify({ push: event.data?.text() ?? null });
  event.waitUntil(fetch('/report', { method: 'POST', body }));
});`;

export const settingsBroadcast = 'remote-settings/monitor_changes';

/** What a new profile writes for itself, but only once it has been idle for some 20 seconds. */
const broadcastListeners = {
  version: 1,
  listeners: {
    [settingsBroadcast]: {
      version: '"0"',
      sourceInfo: {
        moduleURI: 'resource://services-settings/remote-settings.sys.mjs',
        symbolName: 'remoteSettingsBroadcastHandler',
      },
    },
  },
};

const changesPath = '/settings/v1/buckets/monitor/collections/changes/changeset';

/**
 * A stock headless Firefox whose push service is `node`, and a site that subscribes in it. The site
 * also stands in for Remote Settings, where nothing ever changes.
 */
export class Firefox {
  /** The version that each poll of Remote Settings expected to find. */
  settingsPolls = [];
  #reports = [];
  #profile = scratchFolder();
  #listenersPath = join(this.#profile, 'broadcast-listeners.json');

  static async start(node, { path = '/', caPath = undefined, key = undefined }) {
    const firefox = Object.assign(new Firefox(), { node });
    await firefox.#serveSite(key);
    await firefox.#configure(node.origin.replace(/^http/, 'ws') + path, caPath);
    firefox.open();
    return firefox;
  }

  /** The text of each push event that the service worker got; null for one with no data. */
  get pushes() {
    return this.#reports.filter((report) => 'push' in report).map((report) => report.push);
  }

  /** The version of a broadcast that Firefox has saved, which it does once it has acted on it. */
  broadcastVersion(id) {
    return JSON.parse(readFileSync(this.#listenersPath, 'utf8')).listeners[id].version;
  }

  /** What `subscribe()` gave the page on its nth visit. */
  async subscription(visit = 0) {
    const visits = () => this.#reports.filter((report) => !('push' in report));
    const report = await until(() => visits()[visit], 'the page to subscribe', 80_000);
    if (report.error) throw new Error(report.error);
    return report.subscription;
  }

  open() {
    const args = ['--headless', '--no-remote', '--profile', this.#profile, this.site];
    const env = {
      HOME: this.#profile,
      MOZ_CRASHREPORTER_DISABLE: '1',
      // Without this, `services.settings.server` is ignored.
      MOZ_REMOTE_SETTINGS_DEVTOOLS: '1',
      MOZ_HEADLESS_WIDTH: '400',
      MOZ_HEADLESS_HEIGHT: '300',
    };
    const child = (this.child = new Child('firefox-esr', args, { env }));
    onRelease(() => child.stop('SIGTERM'));
  }

  close() {
    return this.child.stop('SIGTERM');
  }

  async #hasSocket() {
    // Each call costs a gRPC connection, and Firefox needs the processor to start.
    await sleep(100);
    const { connections } = await call(this.node, 'Describe');
    return connections.websocket + connections.simplepush > 0;
  }

  async #serveSite(applicationServerKey) {
    const server = createServer(async (request, response) => {
      if (request.url === '/report') this.#reports.push(JSON.parse(await text(request)));
      // A subscribe() made before Firefox has opened its push socket never ends.
      if (request.url === '/options') await until(() => this.#hasSocket(), 'the push socket');
      const { pathname, searchParams } = new URL(request.url, this.site);
      if (pathname === changesPath) this.settingsPolls.push(searchParams.get('_expected'));
      const [type, body] = {
        '/': ['text/html', page],
        '/worker.js': ['text/javascript', worker],
        '/options': ['application/json', JSON.stringify({ applicationServerKey })],
        [changesPath]: ['application/json', '{"changes":[],"timestamp":1}'],
      }[pathname] ?? ['text/plain', ''];
      response.writeHead(200, { 'content-type': type }).end(body);
    });
    await once(server.listen(await freePort(), '127.0.0.1'), 'listening');
    onRelease(() => server.close().closeAllConnections());
    this.site = `http://localhost:${server.address().port}/`;
  }

  async #configure(serverUrl, caPath) {
    const preferences = {
      ...(await offlinePreferences()),
      ...leanPreferences,
      'services.settings.server': `${this.site}settings/v1`,
      'dom.push.serverURL': serverUrl,
      'dom.push.testing.ignorePermission': true,
      // These pushes show no notification, for which Firefox would soon end the subscription.
      'dom.push.quotaUpdateDelay': 3_600_000,
      // The pause before reconnecting, which is 5 s and doubles with each failure.
      'dom.push.retryBaseInterval': 500,
      'dom.push.testing.allowInsecureServerURL': !caPath,
    };
    const lines = Object.entries(preferences).map(
      ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
    );
    writeFileSync(join(this.#profile, 'user.js'), lines.join(''));
    writeFileSync(this.#listenersPath, JSON.stringify(broadcastListeners));
    if (!caPath) return;
    const trust = ['-A', '-n', 'Belfry', '-t', 'C,,', '-i', caPath, '-d', `sql:${this.#profile}`];
    const { code, stderr } = await run('certutil', trust);
    if (code !== 0) throw new Error(`certutil failed: ${stderr}`);
  }
}
