import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { parse } from 'yaml';
import { variableOf } from '../../packages/settings/src/variables.ts';
import { serveSchema } from '../../packages/settings/src/schema.ts';
import { run } from '../support/child.ts';
import { evaluation, everything, minimal } from '../support/containers/chart-values.ts';
import {
  chart,
  Helm,
  named,
  ofKind,
  podsOf,
  productionExample,
  selects,
} from '../support/containers/helm.ts';
import { schemaProblems } from '../support/containers/kubernetes-schemas.ts';
import { exampleOf } from '../support/manual.ts';
import { scratchFolder } from '../support/scratch.ts';

const helm = new Helm();
const readChart = (path) => readFileSync(join(chart, path), 'utf8');
const specOf = (objects, kind, name) => named(objects, kind, `belfry-${name}`).spec;
const podOf = (objects, name) => specOf(objects, 'Deployment', name).template.spec;
const namesOf = (objects, kind) =>
  ofKind(objects, kind).map(({ metadata }) => metadata.name.slice(7));
const variablesOf = (objects, name) =>
  Object.fromEntries(
    podOf(objects, name).containers[0].env.map((one) => [one.name, one.value ?? one.valueFrom]),
  );

/** The Secret and the key behind the file that a variable's `_FILE` names. */
function secretFileOf(objects, service, variable) {
  const { containers, volumes } = podOf(objects, service);
  const path = variablesOf(objects, service)[`${variable}_FILE`];
  const mount = containers[0].volumeMounts.find(({ mountPath }) => mountPath === dirname(path));
  const { sources } = volumes.find(({ name }) => name === mount.name).projected;
  const { secret } = sources.find((source) => source.secret.items[0].path === basename(path));
  return [secret.name, secret.items[0].key];
}

let plain;
let full;
beforeAll(async () => {
  [plain, full] = await Promise.all([helm.render(minimal), helm.render([minimal, everything])]);
});

describe('scaling', () => {
  test('each service has its own objects; the optional ones, only when enabled', () => {
    const core = ['connection', 'ingress', 'receipt'];
    for (const kind of ['Deployment', 'PodDisruptionBudget', 'HorizontalPodAutoscaler']) {
      expect(namesOf(plain, kind)).toEqual(core);
    }
    expect(namesOf(plain, 'Service')).toEqual([...core, 'admin']);
    expect(namesOf(full, 'Deployment').sort()).toEqual(
      [...core, 'bridge', 'dav', 'gateway', 'notify'].sort(),
    );
  });

  test("a service's values hold for it alone, also where they are 0 or false", () => {
    const rangeOf = (name) => {
      const { minReplicas, maxReplicas } = specOf(full, 'HorizontalPodAutoscaler', name);
      return [minReplicas, maxReplicas, specOf(full, 'Deployment', name).replicas];
    };
    expect(rangeOf('connection')).toEqual([4, 40, undefined]);
    expect(rangeOf('ingress')).toEqual([2, 10, undefined]);
    expect(namesOf(full, 'HorizontalPodAutoscaler')).not.toContain('receipt');
    expect(specOf(full, 'Deployment', 'receipt').replicas).toBe(0);
    expect(specOf(full, 'PodDisruptionBudget', 'ingress').maxUnavailable).toBe('25%');
    expect(specOf(full, 'PodDisruptionBudget', 'dav').maxUnavailable).toBe(1);
  });

  test('the production example has at least two pods of each service', async () => {
    const autoscalers = ofKind(await helm.render(productionExample), 'HorizontalPodAutoscaler');
    expect(autoscalers.map(({ spec }) => spec.minReplicas)).toEqual([3, 2, 2]);
  });

  test('connection nodes scale on open connections, and down by one pod in five minutes', () => {
    const { metrics, behavior } = specOf(full, 'HorizontalPodAutoscaler', 'connection');
    expect(metrics[1].pods).toEqual({
      metric: { name: 'belfry_connections' },
      target: { type: 'AverageValue', averageValue: '20000' },
    });
    expect(behavior.scaleDown.policies).toEqual([{ type: 'Pods', value: 1, periodSeconds: 300 }]);
    expect(specOf(plain, 'HorizontalPodAutoscaler', 'connection').metrics).toHaveLength(1);
  });

  test('connection nodes rebalance, unless they are told not to', async () => {
    const off = await helm.render([
      minimal,
      { services: { connection: { settings: { rebalance: false } } } },
    ]);
    const told = [
      [plain, 'connection'],
      [plain, 'ingress'],
      [off, 'connection'],
    ];
    expect(told.map((one) => variablesOf(...one).BELFRY_REBALANCE)).toEqual([
      'true',
      undefined,
      'false',
    ]);
  });

  test('the grace period follows from the drain time and the request timeout', () => {
    const graceOf = (objects, name) => podOf(objects, name).terminationGracePeriodSeconds;
    expect(graceOf(plain, 'connection')).toBe(5 + 30 + 20 + 10);
    expect(graceOf(full, 'connection')).toBe(5 + 301 + 30 + 10);
    expect(graceOf(full, 'ingress')).toBe(5 + 30 + 30 + 10);
  });

  test('the pods of each service are spread over zones and machines', () => {
    const { selector, template } = specOf(plain, 'Deployment', 'receipt');
    expect(template.spec.topologySpreadConstraints).toMatchObject([
      { topologyKey: 'topology.kubernetes.io/zone', labelSelector: selector },
      { topologyKey: 'kubernetes.io/hostname', labelSelector: selector },
    ]);
  });
});

describe('exposure', () => {
  test('is at TCP level by default, at the port of the URL, and never of the admin port', () => {
    const published = ofKind(plain, 'Service').filter(({ spec }) => spec.type === 'LoadBalancer');
    expect(published.map(({ spec }) => spec.ports)).toEqual(
      [443, 443, 8443].map((port) => [{ name: 'tls', port, targetPort: 'public' }]),
    );
    expect(specOf(full, 'Service', 'receipt').ports[0].nodePort).toBe(30443);
  });

  test.each([
    ['HTTPRoute', 'ingress', 'push.example.org', 'off'],
    ['TLSRoute', 'connection', 'connect.example.org', undefined],
  ])('a %s leads to the Service of %s', (kind, name, host, tls) => {
    const { type, ports } = specOf(full, 'Service', name);
    expect(specOf(full, kind, name)).toMatchObject({
      hostnames: [host],
      rules: [{ backendRefs: [{ name: `belfry-${name}`, port: ports[0].port }] }],
    });
    expect([type, variablesOf(full, name).BELFRY_TLS]).toEqual(['ClusterIP', tls]);
  });

  test('a TLSRoute has the older version where the cluster knows only that', async () => {
    const apiVersion = 'gateway.networking.k8s.io/v1alpha2';
    const flags = ['--api-versions', `${apiVersion}/TLSRoute`];
    const [route] = ofKind(await helm.render([minimal, everything], { flags }), 'TLSRoute');
    expect([route.apiVersion, await schemaProblems(route)]).toEqual([apiVersion, []]);
  });

  test('the certificate covers the hosts whose TLS a pod or the Ingress ends', () => {
    const { secretName, dnsNames, ipAddresses } = specOf(full, 'Certificate', 'tls');
    expect(dnsNames).toEqual(['connect.example.org', 'gateway.example.org', 'notify.example.org']);
    expect(ipAddresses).toEqual(['192.0.2.1']);
    expect(specOf(full, 'Ingress', 'gateway').tls[0].secretName).toBe(secretName);
    expect(podOf(full, 'connection').volumes[0].secret).toEqual({ secretName });
    expect(podOf(plain, 'connection').volumes[0].secret).toEqual({ secretName: 'certificate' });
  });

  test('the network policy admits all to the service, nodes to gRPC, and Prometheus to metrics', async () => {
    const node = specOf(full, 'Deployment', 'ingress').template.metadata.labels;
    const peers = { node, prometheus: { 'app.kubernetes.io/name': 'prometheus' }, other: {} };
    const admitted = (objects, port) =>
      Object.keys(peers).filter((peer) =>
        specOf(objects, 'NetworkPolicy', 'nodes').ingress.some(
          ({ ports, from }) =>
            ports.some((one) => one.port === port) &&
            (!from?.length ||
              from.some((one) => selects(one.podSelector.matchLabels, peers[peer]))),
        ),
      );
    expect([8443, 8444, 9465, 9464].map((port) => admitted(full, port))).toEqual([
      Object.keys(peers),
      Object.keys(peers),
      ['node'],
      ['prometheus'],
    ]);
    const closed = await helm.render([minimal, { networkPolicy: { adminFrom: [] } }]);
    expect(admitted(closed, 9464)).toEqual([]);
  });
});

describe('what an operator adds', () => {
  test('common labels are on every object and pod, and replace none of the chart', async () => {
    const { commonLabels } = everything;
    const objects = await helm.render([evaluation, { commonLabels }]);
    for (const { metadata } of [...objects, ...podsOf(objects)]) {
      expect(metadata.labels).toMatchObject({ team: 'push', 'app.kubernetes.io/name': 'belfry' });
    }
  });

  test('extra objects stay as they are, unless they are text', () => {
    expect(ofKind(full, 'ServiceAccount').map(({ metadata }) => metadata)).toEqual([
      everything.extraObjects[0].metadata,
      { name: 'belfry-other' },
    ]);
  });

  test('containers and the timings of probes reach the pods', () => {
    const { initContainers, containers } = podOf(full, 'ingress');
    expect([...initContainers, ...containers].map(({ name }) => name)).toEqual([
      'first',
      'belfry',
      'beside',
    ]);
    expect(containers[0].livenessProbe).toMatchObject({
      failureThreshold: 12,
      initialDelaySeconds: 5,
      periodSeconds: 10,
    });
  });

  test('a balancer has its source ranges and its policy', () => {
    expect(specOf(full, 'Service', 'dav')).toMatchObject({
      loadBalancerSourceRanges: ['192.0.2.0/24'],
      externalTrafficPolicy: 'Cluster',
    });
    expect(specOf(plain, 'Service', 'ingress').externalTrafficPolicy).toBe('Local');
  });
});

describe('settings and credentials', () => {
  test('every secret setting of Belfry can come from an existing Secret', () => {
    // That one is for --domain, which no cluster takes.
    const secrets = Object.keys(serveSchema).filter(
      (name) => serveSchema[name].secret && name !== 'acmeEab',
    );
    const { credentials } = parse(readChart('values.yaml'));
    expect(Object.keys(credentials).sort()).toEqual(secrets.sort());
    const sourceOf = (name) => secretFileOf(full, 'gateway', variableOf(name));
    for (const name of secrets) expect(sourceOf(name)).toHaveLength(2);
    expect(sourceOf('clusterToken')).toEqual(['tokens', 'cluster']);
    expect(JSON.stringify(podOf(full, 'ingress'))).not.toMatch(/gateway.token/i);
  });

  test('every variable is a setting of Belfry, with a value that it accepts', () => {
    const settings = new Map(Object.entries(serveSchema).map(([name, s]) => [variableOf(name), s]));
    for (const service of namesOf(full, 'Deployment')) {
      const refused = Object.entries(variablesOf(full, service))
        .filter(([name, value]) => /^BELFRY_.*(?<!_FILE)$/.test(name) && typeof value === 'string')
        .filter(([name, value]) => !settings.get(name)?.value.schema.safeParse(value).success);
      expect(refused).toEqual([]);
    }
    expect(variablesOf(full, 'connection')).toMatchObject({
      BELFRY_MAX_STORED: '50000000',
      BELFRY_TRUSTED_PROXY: '10.0.0.0/8,::1',
    });
  });

  test.each([
    [{}, {}],
    // As after an upgrade with --reuse-values.
    [{ serviceDefaults: { runtime: null } }, {}],
    [
      { serviceDefaults: { runtime: 'bun' }, services: { connection: { runtime: 'node' } } },
      { connection: 'node', ingress: 'bun', receipt: 'bun' },
    ],
  ])('%j tells the image of the runtimes %j', async (values, runtimes) => {
    const objects = await helm.render([minimal, values]);
    const told = namesOf(objects, 'Deployment').map((name) => [
      name,
      variablesOf(objects, name).BELFRY_RUNTIME,
    ]);
    expect(Object.fromEntries(told)).toEqual(runtimes);
  });

  test('text stays text', async () => {
    const text = 'a: "b" #c\n- {{ d }} $(HOME) \\';
    const serviceDefaults = {
      env: { NOTE: text },
      settings: { altSvc: text },
      podAnnotations: { text },
    };
    const objects = await helm.render([minimal, { serviceDefaults }]);
    // Kubernetes reads $$ as $.
    const escaped = text.replace('$', '$$$$');
    expect(variablesOf(objects, 'ingress')).toMatchObject({
      NOTE: escaped,
      BELFRY_ALT_SVC: escaped,
    });
    expect(specOf(objects, 'Deployment', 'ingress').template.metadata.annotations.text).toBe(text);
  });

  test('a changed credential replaces the pods; turning on the gateway does not', async () => {
    const templateOf = (objects) => specOf(objects, 'Deployment', 'connection').template;
    const changed = { credentials: { databaseUrl: { value: 'postgres://other/belfry' } } };
    expect(templateOf(await helm.render([minimal, changed]))).not.toEqual(templateOf(plain));
    const gateway = {
      credentials: { gatewayToken: { value: 'secret' } },
      services: { gateway: everything.services.gateway },
    };
    expect(templateOf(await helm.render([minimal, gateway]))).toEqual(templateOf(plain));
  });

  test('only the bridge is given the keys of apps, and turning it on replaces no pod', async () => {
    const { volumes, containers } = podOf(full, 'bridge');
    expect(volumes).toEqual([
      { name: 'mount-bridge-apps', secret: { secretName: 'apps' } },
      { name: 'mount-nats', configMap: { name: 'nats-ca' } },
      expect.objectContaining({ name: 'credentials' }),
    ]);
    expect(variablesOf(full, 'bridge')).toMatchObject({
      BELFRY_BRIDGE_APPS: `${containers[0].volumeMounts[0].mountPath}/apps.json`,
      BELFRY_BRIDGE_URL: 'https://bridge.example.org',
    });
    const off = { services: { bridge: { enabled: false } } };
    const others = ofKind(await helm.render([minimal, everything, off]), 'Deployment');
    expect(others).toHaveLength(6);
    expect(ofKind(full, 'Deployment')).toEqual(expect.arrayContaining(others));
    expect(JSON.stringify(others)).not.toMatch(/bridge/i);
  });

  test('turning notify on replaces no pod, also in a release that keeps its old values', async () => {
    expect(variablesOf(full, 'notify')).toMatchObject({
      BELFRY_NOTIFY_URL: 'https://notify.example.org',
      BELFRY_INGRESS_URL: 'https://push.example.org',
    });
    // With --reuse-values, the defaults are those of the old chart, which has no such service.
    const old = await helm.render([minimal, everything, { services: { notify: null } }]);
    expect(JSON.stringify(ofKind(old, 'Deployment', 'Service'))).not.toMatch(/notify/i);
    expect(ofKind(full, 'Deployment')).toEqual(expect.arrayContaining(ofKind(old, 'Deployment')));
  });

  test('an evaluation runs one of each back end that it is given no URL for', async () => {
    const credentials = { natsUrl: { existingSecret: 'mine' } };
    const objects = await helm.render([evaluation, { credentials }]);
    expect(specOf(objects, 'StatefulSet', 'postgres').replicas).toBe(1);
    expect(specOf(objects, 'Deployment', 'redis').replicas).toBe(1);
    expect(namesOf(objects, 'Deployment')).not.toContain('nats');
    expect(secretFileOf(objects, 'ingress', 'BELFRY_NATS_URL')[0]).toBe('mine');
  });
});

test.each(['deploy.md', 'scaling.md'])('the values in %s give valid objects', async (page) => {
  const values = parse(exampleOf(page, 'services:'));
  expect(values).toHaveProperty('services.connection');
  for (const object of await helm.render([minimal, values])) {
    expect(await schemaProblems(object)).toEqual([]);
  }
});

describe('monitoring', () => {
  test('the ServiceMonitor finds the admin port of every node', () => {
    const { selector, endpoints } = specOf(full, 'ServiceMonitor', 'nodes');
    const found = ofKind(full, 'Service').filter(({ metadata }) =>
      selects(selector.matchLabels, metadata.labels),
    );
    expect(found.map(({ spec }) => spec.ports)).toEqual([
      [{ name: endpoints[0].port, port: 9464, targetPort: 'admin' }],
    ]);
  });

  const rulesOf = ({ groups }) => groups.flatMap(({ rules }) => rules);
  const alertsWith = async (values) => {
    const objects = await helm.render([
      minimal,
      { monitoring: { prometheusRule: { enabled: true, ...values } } },
    ]);
    return rulesOf(specOf(objects, 'PrometheusRule', 'alerts'));
  };

  test("each series of each alert is one of this release's", async () => {
    const { relabelings } = specOf(full, 'ServiceMonitor', 'nodes').endpoints[0];
    const scoped = [
      [rulesOf(specOf(full, 'PrometheusRule', 'alerts')), `job="${relabelings[0].replacement}"`],
      [await alertsWith({ selector: 'site=~"a$1"' }), 'site=~"a$1"'],
    ];
    for (const [rules, selector] of scoped) {
      const series = rules.flatMap(({ expr }) =>
        expr.match(/\b(belfry_\w+|kube_\w+|up\b)(\{[^}]*\})?/g),
      );
      expect(series.filter((text) => !text.includes(`{${selector}`))).toEqual([
        expect.stringMatching(/namespace="push", horizontalpodautoscaler=~"belfry-\(.*ingress/),
      ]);
      const input = JSON.stringify({ groups: [{ name: 'all', rules }] });
      const path = join(scratchFolder(), 'rules.json');
      writeFileSync(path, input);
      expect(await run('promtool', ['check', 'rules', path])).toMatchObject({ code: 0 });
    }
  });

  test('an alert can be tuned or turned off, and a mistake in that is named', async () => {
    const rules = await alertsWith({
      alerts: {
        BelfryDeliverySlow: { threshold: 20_000_000, for: '20m', severity: 'page' },
        BelfryAbsent: { enabled: false },
      },
    });
    expect(rules.find(({ alert }) => alert === 'BelfryDeliverySlow')).toMatchObject({
      expr: expect.stringMatching(/quantile\(0\.99,[^]*> \(20000000\)\n$/),
      for: '20m',
      labels: { severity: 'page' },
    });
    expect(rules.map(({ alert }) => alert)).not.toContain('BelfryAbsent');
    await expect(alertsWith({ alerts: { BelfrySlow: { for: '1m' } } })).rejects.toThrow(
      /no such alert/,
    );
    await expect(alertsWith({ alerts: { BelfryAbsent: { threshold: 1 } } })).rejects.toThrow(
      /has none/,
    );
  });

  test('the alerts and dashboards are otherwise those of the files', async () => {
    const isBelfrys = ({ expr }) => !expr.includes('kube_');
    expect((await alertsWith({})).filter(isBelfrys)).toEqual(
      rulesOf(parse(readChart('alerts/belfry.rules.yml'))).filter(isBelfrys),
    );
    const maps = ofKind(full, 'ConfigMap');
    expect(maps.map(({ data }) => Object.values(data)[0])).toEqual(
      readdirSync(join(chart, 'dashboards')).map((name) => readChart(`dashboards/${name}`)),
    );
    for (const { metadata } of maps) expect(metadata.labels.grafana_dashboard).toBe('1');
  });
});
