// One Belfry that runs every service, with a stand-in for each provider. A test that spoils an app
// has one of its own in `apps`.
import { deploy } from '../support/belfry/deployment.ts';
import { metricOf } from '../support/belfry/health.ts';
import { until } from '../support/wait.ts';
import { ApnsStandIn } from './apns-stand-in.ts';
import { FcmStandIn } from './fcm-stand-in.ts';
import { BridgeApi } from './phone.ts';
import { writeAppsFile } from './provider-kit.ts';

export const standIns = {};
export let deployment, node, api, http;
let apps, appsFile;

beforeAll(async () => {
  [standIns.apns, standIns.fcm] = await Promise.all([ApnsStandIn.start(), FcmStandIn.start()]);
  apps = { myapp: { apns: standIns.apns.fields, fcm: standIns.fcm.fields } };
  appsFile = writeAppsFile(apps);
  const settings = { bridgeApps: appsFile, subscribeRate: 0, maxSetSize: 3, logLevel: 'debug' };
  deployment = await deploy('single', settings);
  [node] = deployment.nodes;
  api = new BridgeApi(deployment, node);
  http = api.http;
});
afterAll(() => deployment?.stop());

export const phoneOn = (provider, fields = {}) => api.phone(standIns[provider], 'myapp', fields);

export const bridgeMetric = (name, app, provider, more = '') =>
  metricOf(node, `belfry_bridge_${name}{app="${app}",provider="${provider}"${more}}`);

/** Adds, changes or with no `entry` removes an app, and waits until the node has read that. */
export async function setApp(app, entry) {
  const mentions = () => node.log.match(new RegExp(`"app":"${app}".*--bridge-apps"`, 'g'))?.length;
  const before = mentions();
  if (entry) apps[app] = entry;
  else delete apps[app];
  writeAppsFile(apps, appsFile);
  await until(() => mentions() !== before, `the node to read of ${app}`);
}

/** Waits until a message can no longer be read. */
export function removed({ location }) {
  return until(async () => (await http.h2('GET', location)).status === 404, 'a message to go');
}

/** Waits until an attempt for a phone has been settled with this result, and returns its row. */
export async function failedWith({ token }, failure) {
  const text = `select *, date_part('epoch', due_at) - date_part('epoch', failed_at) as wait
    from belfry.bridge_devices where token = $1 and failure = $2 and lease is null`;
  return until(
    async () => (await deployment.sql(text, [token, failure]))[0],
    `a ${failure} answer`,
  );
}

const startStandIn = { apns: () => ApnsStandIn.start(), fcm: () => FcmStandIn.start() };

/** An app with a stand-in of its own. */
export async function ownApp(app, name, changes = {}) {
  const standIn = await startStandIn[name]();
  await setApp(app, { [name]: { ...standIn.fields, ...changes } });
  const reports = (metric, value) =>
    until(
      async () => (await bridgeMetric(metric, app, name)) === value,
      `${metric} to be ${value}`,
    );
  return { standIn, reports, phone: () => api.phone(standIn, app) };
}
