import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { appsFolder, expectBridge } from '../bridge/deployed.ts';
import { ApplicationServer, Device } from '../dav/parties.ts';
import { Site } from '../notify/site.ts';
import { freePorts, root } from '../support/belfry/command.ts';
import { Child } from '../support/child.ts';
import { Http } from '../support/clients/http.ts';
import { exampleOf } from '../support/manual.ts';
import { OnDemand } from '../support/belfry/on-demand.ts';
import { freePort, scratchFolder } from '../support/scratch.ts';
import { startTraffic } from '../support/belfry/traffic.ts';
import { until } from '../support/wait.ts';

const folder = join(root, 'helm/belfry/dashboards');
const dashboards = readdirSync(folder).map((name) => [
  name,
  JSON.parse(readFileSync(join(folder, name), 'utf8')),
]);
const deployment = new OnDemand();
/** The services of each pod. */
const pods = {
  front: ['ingress', 'gateway', 'bridge', 'notify'],
  left: ['connection'],
  right: ['connection'],
  receipt: ['receipt'],
};
let traffic, api, apps;

/** Labels targets as the Prometheus operator does. Returns a way to call its API. */
async function startPrometheus(ports) {
  const scratch = scratchFolder();
  const targets = Object.entries(ports).map(([pod, { adminPort }]) => ({
    targets: [`127.0.0.1:${adminPort}`],
    labels: { namespace: 'push', pod },
  }));
  const config = {
    global: { scrape_interval: '1s', evaluation_interval: '1s' },
    rule_files: [join(root, 'helm/belfry/alerts/belfry.rules.yml')],
    scrape_configs: [{ job_name: 'any-name', static_configs: targets }],
  };
  writeFileSync(join(scratch, 'prometheus.yml'), JSON.stringify(config));
  const address = `127.0.0.1:${await freePort()}`;
  await new Child('prometheus', [
    `--config.file=${join(scratch, 'prometheus.yml')}`,
    `--storage.tsdb.path=${join(scratch, 'data')}`,
    `--web.listen-address=${address}`,
  ]).printed(/Server is ready/);
  return async (path, parameters = {}) => {
    const url = `http://${address}/api/v1/${path}?${new URLSearchParams(parameters)}`;
    const { data, error } = await (await fetch(url)).json();
    if (error) throw new Error(`${JSON.stringify(parameters)}: ${error}`);
    return data;
  };
}

async function startNodes(ports) {
  await deployment.start();
  apps = await appsFolder();
  const urlOf = (pod) => `https://localhost:${ports[pod].port}`;
  const common = {
    publicUrl: urlOf('front'),
    gatewayUrl: urlOf('front'),
    notifyUrl: urlOf('front'),
    connectionUrl: urlOf('left'),
    receiptUrl: urlOf('receipt'),
    gatewayToken: 'secret',
    bridgeApps: join(apps.folder, 'apps.json'),
  };
  const [front, left, right, receipt] = await Promise.all(
    Object.keys(pods).map((pod) => deployment.add({ ...common, ...ports[pod] }, pods[pod])),
  );
  Object.assign(deployment, { ingress: [front], connection: [left, right], receipt: [receipt] });
}

beforeAll(async () => {
  const ports = {};
  for (const pod of Object.keys(pods)) ports[pod] = await freePorts();
  // Prometheus waits some seconds before its first scrape, so the nodes start meanwhile.
  api = await startPrometheus(ports);
  await startNodes(ports);
  traffic = await startTraffic(deployment, { everyMs: 250 });
  const site = await Site.create(deployment, deployment.ingress[0], 'shop');
  const { endpoint, keys } = await Device.on(deployment);
  await site.ask(201, 'POST', '/users/1/subscriptions', { endpoint, keys });
  await site.done(await site.notify('1'));
  const seen = (text, count) => until(async () => (await query(text)).length === count, text);
  await seen('count_over_time(belfry_node_info[1m]) > 1', deployment.nodes.length);
  await seen('belfry_messages_delivered_total > 0', deployment.connection.length);
});
afterAll(async () => {
  await traffic?.stop();
  await deployment.stop();
});

const query = async (text) => (await api('query', { query: text })).result;

/** Fills in variables as Grafana does when "All" is chosen. One that has no value stays, and fails. */
async function expanderOf({ templating }) {
  const values = { __rate_interval: '1m' };
  const expand = (text) => text.replace(/\$(\w+)/g, (whole, name) => values[name] ?? whole);
  for (const { type, name, query: source, allValue } of templating.list) {
    if (type !== 'query') continue;
    const [, selector, label] = /^label_values\((.*), (\w+)\)$/.exec(expand(source));
    const found = await api(`label/${label}/values`, { 'match[]': selector });
    if (found.length > 0) values[name] = allValue ?? `(${found.join('|')})`;
  }
  return expand;
}

test.each(dashboards)('every query in %s returns data', async (_, dashboard) => {
  const expand = await expanderOf(dashboard);
  const panels = dashboard.panels.filter(({ type }) => type !== 'row');
  expect(panels.length).toBeGreaterThan(5);
  for (const { title, targets, datasource } of panels) {
    expect(datasource.uid).toBe('${datasource}');
    for (const { expr, legendFormat = '' } of targets) {
      const drawn = async () =>
        (await query(expand(expr))).find(({ value }) => Number.isFinite(Number(value[1])));
      const { metric } = await until(drawn, `${title}: ${expand(expr)}`, 15_000);
      const labels = [...legendFormat.matchAll(/\{\{(\w+)\}\}/g)].map(([, label]) => label);
      expect(Object.keys(metric)).toEqual(expect.arrayContaining(labels));
    }
  }
});

test('the dashboard of connection nodes counts those, and no others', async () => {
  const [, dashboard] = dashboards.find(([name]) => name === 'connections.json');
  const expand = await expanderOf(dashboard);
  for (const title of ['Nodes', 'Connections']) {
    const [{ expr }] = dashboard.panels.find((panel) => panel.title === title).targets;
    expect((await query(expand(expr))).map(({ value }) => value[1])).toEqual(['2']);
  }
});

test('the rule for prometheus-adapter gives the connections of each pod', async () => {
  const [rule] = parse(exampleOf('scaling.md', 'seriesQuery')).rules.custom;
  const [series] = await api('series', { 'match[]': rule.seriesQuery });
  expect(Object.keys(series)).toEqual(
    expect.arrayContaining(Object.keys(rule.resources.overrides)),
  );
  // What the adapter fills in when an autoscaler asks about two pods.
  const fields = {
    Series: series.__name__,
    LabelMatchers: 'namespace="push",pod=~"left|right"',
    GroupBy: 'pod',
  };
  const found = await query(rule.metricsQuery.replace(/<<\.(\w+)>>/g, (_, name) => fields[name]));
  expect(found.map(({ metric, value }) => `${metric.pod} ${value[1]}`).sort()).toEqual([
    'left 1',
    'right 1',
  ]);
});

test("the gateway's notifications are counted", async () => {
  const device = await Device.on(deployment);
  await new ApplicationServer(deployment, 'secret').subscribe(['a'], device.clientData());
  const counted = async () => (await query('belfry_fanout_attempts_total > 0'))[0];
  expect(await until(counted, 'the greeting')).toMatchObject({ metric: { outcome: 'sent' } });
});

test('hand-overs are counted, and a revoked key raises an alert for its provider alone', async () => {
  const [{ origin }] = deployment.ingress;
  const endpoints = await expectBridge(origin, deployment.ca, apps.standIns);
  const taken = () => query('belfry_bridge_handovers_total{app="myapp",result="taken"} == 1');
  await until(async () => (await taken()).length === 2, 'a hand-over to each provider');

  const { apns } = apps.standIns;
  apns.revoke(apns.fields.keyId);
  await new Http(deployment).send(endpoints.apns);
  const raised = await until(async () => {
    const found = await query('ALERTS{alertname=~"BelfryBridge.*"}');
    return found.length > 0 && found;
  }, 'the alert to be pending');
  expect(raised).toMatchObject([
    { metric: { alertname: 'BelfryBridgeFailing', app: 'myapp', provider: 'apns' } },
  ]);
});

test('the table of metrics lists what /metrics serves, with its type and labels', async () => {
  const served = new Map();
  for (const node of deployment.nodes) {
    const text = await (await fetch(`${node.admin}/metrics`)).text();
    for (const [, name, type, labels = ''] of text.matchAll(
      /^# TYPE (\w+) (\w+)\n\w+(\{.*\})?/gm,
    )) {
      served.set(name, [name, type, ...(labels.match(/\w+(?==")/g) ?? [])].join(' '));
    }
  }
  const page = readFileSync(join(root, 'docs/operating/monitoring.md'), 'utf8');
  const listed = [...page.matchAll(/^\| `(belfry_\w+)` *\| (\w+) *\|([^|]*)\|/gm)].map(
    ([, name, type, labels]) => [name, type, ...(labels.match(/\w+/g) ?? [])].join(' '),
  );
  expect(listed.sort()).toEqual([...served.values()].sort());
});

test('the alerts use series that exist, and notice a real outage', async () => {
  const rules = (await api('rules')).groups.flatMap((group) => group.rules);
  // That one reads kube-state-metrics.
  const own = rules.filter(({ name }) => name !== 'BelfryAutoscalerBlind');
  const selectors = own.flatMap((rule) => rule.query.match(/belfry_\w+(\{.*?\})?/g));
  for (const selector of selectors)
    expect([selector, await query(selector)]).not.toEqual([selector, []]);

  const raised = async () => (await api('alerts')).alerts.map(({ labels }) => labels.alertname);
  const outages = ['BelfryRedisDown', 'BelfryNodeDown', 'BelfryServiceDown'];
  expect((await raised()).filter((name) => outages.includes(name))).toEqual([]);
  await Promise.all([deployment.redis.kill(), deployment.receipt[0].stop('SIGKILL')]);
  await until(async () => {
    const names = await raised();
    return outages.every((name) => names.includes(name));
  }, 'the alerts to be pending');
});
