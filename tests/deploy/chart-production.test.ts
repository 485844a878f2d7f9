import { chmodSync, existsSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parse } from 'yaml';
import { root } from '../support/belfry/command.ts';
import { Child } from '../support/child.ts';
import { Helm, named, ofKind } from '../support/containers/helm.ts';
import { tlsSecretFor } from '../support/containers/kubernetes-api.ts';
import { LocalRelease } from '../support/containers/local-release.ts';
import { callsOf, exampleOf } from '../support/manual.ts';
import { Postgres } from '../support/database/postgres.ts';
import { freePort, scratchFolder } from '../support/scratch.ts';
import { startNats, startRedis } from '../support/servers/nats-and-redis.ts';

/** What the operator makes: a server with TLS, and the Secrets that go with it. */
async function startDatabase(secrets) {
  const postgres = await Postgres.create();
  const tls = await tlsSecretFor([]);
  writeFileSync(join(postgres.folder, 'server.crt'), tls['tls.crt']);
  writeFileSync(join(postgres.folder, 'server.key'), tls['tls.key']);
  chmodSync(join(postgres.folder, 'server.key'), 0o600);
  postgres.configure('ssl = on');
  secrets.set('belfry-db-app', { uri: postgres.url });
  secrets.set('belfry-db-ca', { 'ca.crt': tls['ca.crt'] });
  return postgres.start();
}

const valuesOf = (name) => parse(readFileSync(join(root, 'deploy/production', name), 'utf8'));

/** What the chart of NATS makes of its values: a Service whose servers ask for a token. */
async function installNats({ network, api }) {
  const { fullnameOverride, container } = valuesOf('nats.yaml');
  const { name, key } = container.env.TOKEN.valueFrom.secretKeyRef;
  const { port } = await startNats(['--auth', api.secrets.get(name)[key]]);
  await network.serve(fullnameOverride, 4222, port);
}

/** What the chart of Redis makes of its values: a Service of Sentinels, and their primary. */
async function installRedis({ network, api }) {
  const values = valuesOf('redis.yaml');
  const passwordOf = ({ existingSecret, authKey }) => api.secrets.get(existingSecret)[authKey];
  const primary = await startRedis(['--requirepass', passwordOf(values)]);
  const [config, port] = [join(scratchFolder(), 'sentinel.conf'), await freePort()];
  const lines = [
    'bind 127.0.0.1',
    `port ${port}`,
    `requirepass ${passwordOf(values.sentinel)}`,
    `sentinel monitor ${values.redis.masterGroupName} 127.0.0.1 ${primary.port} 1`,
    `sentinel auth-pass ${values.redis.masterGroupName} ${passwordOf(values)}`,
  ];
  writeFileSync(config, `${lines.join('\n')}\n`);
  await new Child('redis-server', [config, '--sentinel']).printed(/\+monitor/);
  await network.serve(values.fullnameOverride, 26379, port);
}

describe('the production example, installed as the manual says', () => {
  let calls;
  let release;
  let postgres;

  /** The words that follow these in a command of the manual. */
  function after(start) {
    const words = start.split(' ');
    const call = calls.find((one) => words.every((word, index) => one[index] === word));
    return call.slice(words.length);
  }

  beforeAll(async () => {
    calls = await callsOf(exampleOf('deploy.md', 'kubectl create namespace'));
    release = await LocalRelease.create();
    const { network, api } = release;
    const [secret, ...literals] = after('kubectl -n belfry create secret generic');
    const keys = literals.map((one) => /^--from-literal=(.*?)=(.*)$/.exec(one));
    api.secrets.set(
      secret,
      Object.fromEntries(keys.map(([, key, text]) => [key, network.localize(text)])),
    );
    network.alias('connect.example.org', network.address('belfry-connection'));
    network.alias('receipts.example.org', network.address('belfry-receipt'));

    // A token for subscribing, and fewer pods: one service with two shows all that more would.
    const changes = {
      credentials: { subscribeToken: { value: '$(BELFRY_NODE_NAME)"#' } },
      serviceDefaults: { replicas: 1 },
      services: { connection: { replicas: 2 } },
    };
    const [from, ...flags] = after('helm -n belfry install belfry');
    let objects;
    [objects, postgres] = await Promise.all([
      new Helm().render(changes, { from, flags }),
      startDatabase(api.secrets),
      installNats(release),
      installRedis(release),
    ]);
    await release.apply(objects);
  });

  test('is made of files that exist', () => {
    const files = calls.flatMap((words) => words.filter((_, index) => words[index - 1] === '-f'));
    expect(files.map((file) => existsSync(join(root, file)))).toEqual(Array(4).fill(true));
  });

  test('runs the image that the manual has pushed', () => {
    const { spec } = named(release.objects, 'Deployment', 'belfry-ingress');
    expect(after('docker push')).toEqual([spec.template.spec.containers[0].image]);
  });

  test('has the labels that kube-prometheus-stack selects by, and a class for its Ingress', () => {
    const watched = ofKind(release.objects, 'ServiceMonitor', 'PrometheusRule');
    expect(watched.map(({ metadata }) => metadata.labels.release)).toEqual(
      Array(2).fill('kube-prometheus-stack'),
    );
    expect(ofKind(release.objects, 'Ingress')[0].spec.ingressClassName).toBe('nginx');
  });

  test('passes helm test, through the Ingress and the load balancers', async () => {
    const { code, output } = await release.test();
    const ingress = release.network.localize('https://push.example.org');
    expect(output).toContain(`Sent a message to ${ingress}.\nReceived it.\n`);
    expect(code).toBe(0);
  });

  test('runs its connection pods on Bun, and the others on Node', () => {
    const programsOf = (service) =>
      release.workloads
        .get(`belfry-${service}`)
        .map(({ child }) => basename(readlinkSync(`/proc/${child.pid}/exe`)));
    expect(['connection', 'ingress', 'receipt'].map(programsOf)).toEqual([
      ['bun', 'bun'],
      ['node'],
      ['node'],
    ]);
    for (const { child } of release.pods) expect(child.output).not.toContain('BELFRY_RUNTIME');
  });

  test('has nodes that reach each other at the addresses of their pods', async () => {
    const [{ container, address }] = release.workloads.get('belfry-connection');
    const env = { BELFRY_CONTROL_URL: container.localize('127.0.0.1:9465') };
    const { stdout } = await container.exec(['belfry', 'admin', 'status', '--json'], env);
    const { nodes, warnings } = JSON.parse(stdout);
    const port = release.network.port(9465);
    expect(env.BELFRY_CONTROL_URL).toBe(`${address}:${port}`);
    expect(nodes.map(({ name, address, state }) => [name, address, state]).sort()).toEqual(
      release.pods.map((pod) => [pod.name, `${pod.address}:${port}`, 'ready']).sort(),
    );
    expect(nodes).toHaveLength(4);
    expect(warnings).toEqual([]);
  });

  test('speaks TLS to PostgreSQL', async () => {
    const sessions = await postgres.sql(`
      select distinct ssl from pg_stat_ssl join pg_stat_activity using (pid)
      where application_name = 'belfry'`);
    expect(sessions).toEqual([{ ssl: true }]);
  });

  test('fails helm test, with the reason, when a service refuses it', async () => {
    release.api.secrets.get('belfry-credentials')['subscribe-token'] = 'another';
    const { code, output } = await release.test();
    expect(output).toMatch(/^Failed: .*token/m);
    expect(code).toBe(1);
  });

  test('has pods that end cleanly on SIGTERM', async () => {
    const endings = await Promise.all(release.pods.map(({ child }) => child.stop('SIGTERM')));
    expect(endings).toEqual(Array(4).fill({ code: 0, signal: null }));
  });
});
