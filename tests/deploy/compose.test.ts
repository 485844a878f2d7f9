import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { prefixOf } from '../../scripts/conda-programs.js';
import { appsFolder, expectBridge } from '../bridge/deployed.ts';
import { root } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { expectDavPush } from '../support/checks/expect-dav-push.ts';
import { Http } from '../support/clients/http.ts';
import { localCaPath } from '../../packages/certificates/src/local-ca-path.ts';
import { issueLocalCertificate } from '../../packages/certificates/src/local-ca.ts';
import { LocalCompose, readCompose } from '../support/containers/local-compose.ts';
import { LocalContainer } from '../support/containers/local-container.ts';
import { callsOf, exampleOf } from '../support/manual.ts';
import { startRadicale } from '../support/servers/radicale.ts';
import { scratchFolder } from '../support/scratch.ts';
import { until } from '../support/wait.ts';

const readYaml = (path) => parse(readFileSync(join(root, path), 'utf8'));

describe('docker-compose.yml', () => {
  const file = readCompose();
  const services = Object.values(file.services);

  test('is accepted by Compose, with every profile', async () => {
    const compose = join(prefixOf('docker-compose'), 'bin/docker-compose');
    const check = (input) =>
      run(compose, ['--file', '-', '--profile', '*', 'config', '--quiet'], { cwd: root, input });
    const text = readFileSync(join(root, 'docker-compose.yml'), 'utf8');
    expect(await check(text)).toEqual({ code: 0, stdout: '', stderr: '' });
    expect((await check(text.replace('read_only', 'readonly'))).code).not.toBe(0);
    // The volumes are named after it, so another would lose the data.
    expect(file.name).toBe('belfry');
  });

  test('publishes each port once, on loopback, and none of a back end', () => {
    const ports = services.flatMap(({ ports = [] }) => ports).map((one) => one.split(':'));
    expect(new Set(ports.map(([host]) => host))).toEqual(new Set(['127.0.0.1']));
    expect(ports.map(([, published]) => Number(published)).sort()).toEqual([
      3000, 8443, 8444, 8445, 8446, 8447, 8448, 8449, 9090, 9464,
    ]);
  });

  test('leaves the gateway, the DAV front and the bridge off, and only those', () => {
    const optional = Object.keys(file.services).filter((name) => file.services[name].profiles);
    expect(optional).toEqual(['gateway', 'dav', 'bridge']);
  });

  test('mounts only files that exist and volumes that it declares', () => {
    const sources = services.flatMap(({ volumes = [] }) => volumes.map((one) => one.split(':')[0]));
    const found = (source) => source in file.volumes || existsSync(join(root, source));
    expect(sources.filter((source) => !found(source))).toEqual([]);
  });

  test("gives Grafana the chart's dashboards, and Prometheus as their source", () => {
    const { volumes, environment } = file.services.grafana;
    const mounts = volumes.map((one) => one.split(':'));
    const sourceOf = (path) => {
      const [source, target] = mounts.find(([, target]) => path.startsWith(target));
      return source + path.slice(target.length);
    };
    const provisioned = (kind) =>
      readYaml(sourceOf(`/etc/grafana/provisioning/${kind}/belfry.yml`));

    const folder = sourceOf(provisioned('dashboards').providers[0].options.path);
    expect(folder).toBe('./helm/belfry/dashboards');
    const home = sourceOf(environment.GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH);
    expect(readdirSync(join(root, folder)).map((name) => `${folder}/${name}`)).toContain(home);

    const [{ url, isDefault, jsonData }] = provisioned('datasources').datasources;
    expect([url, isDefault]).toEqual(['http://prometheus:9090', true]);
    expect(jsonData.timeInterval).toBe(readYaml('deploy/prometheus.yml').global.scrape_interval);
  });
});

describe('its services, as local processes', () => {
  let compose;
  let caPath;
  let apps;
  const nodes = ['bridge', 'connection', 'dav', 'gateway', 'ingress', 'receipt'];

  beforeAll(async () => {
    const variables = { BELFRY_GATEWAY_TOKEN: 'secret', BELFRY_DAV_UPSTREAM: 'http://radicale:80' };
    apps = await appsFolder();
    compose = await LocalCompose.create({ ...variables, BRIDGE_APPS_FOLDER: apps.folder });
    const [radicale] = await Promise.all([
      startRadicale(['alice']),
      compose.up('prometheus', ...nodes),
    ]);
    await compose.network.serve('radicale', 80, new URL(radicale).port);
    caPath = join(compose.volumes.ca, 'tls/ca.pem');
  });

  test('deliver a message and its receipt as the manual says, under one CA', async () => {
    const [up, cp, build, listen, send] = await callsOf(exampleOf('deploy.md', 'docker compose'));
    expect([up, cp.slice(0, 3), build].map((words) => words.join(' '))).toEqual([
      'docker compose up --build --wait',
      'docker compose cp',
      'npm run build',
    ]);
    const cwd = scratchFolder();
    const [service, path] = cp[3].split(':');
    copyFileSync(compose.containers[service].localize(path), join(cwd, cp[4]));

    const env = { BELFRY_PORT: String(compose.network.port(8443)), BELFRY_DATA_DIR: cwd };
    const inClone = ([, program, ...args], ...more) =>
      run(process.execPath, [join(root, program), ...args, ...more], { cwd, env });
    await inClone(listen, '--count', '0');
    const [sent, heard] = await Promise.all([
      inClone(send, '--json'),
      inClone(listen, '--count', '1'),
    ]);
    expect(heard.stdout).toMatch(/\nHello\n$/);
    expect(sent).toMatchObject({ code: 0, stdout: expect.stringContaining('"delivered"') });
  });

  test('push through the gateway and the DAV front', async () => {
    await expectDavPush(compose.network, readFileSync(caPath), 'secret');
  });

  test('hand messages to APNs and FCM through the bridge', async () => {
    const origin = `https://localhost:${compose.network.port(8449)}`;
    await expectBridge(origin, readFileSync(caPath), apps.standIns);
  });

  test('reach each other and their back ends, and know every variable', async () => {
    const { ingress } = compose.containers;
    const env = { BELFRY_CONTROL_URL: ingress.localize('127.0.0.1:9465') };
    const { stdout } = await ingress.exec(['belfry', 'admin', 'status', '--json'], env);
    const backEnds = { postgres: true, nats: true, redis: true };
    expect(JSON.parse(stdout).nodes).toMatchObject(
      nodes.map((name) => ({ name, services: [name], state: 'ready', backEnds })),
    );
    const logs = nodes.map((name) => compose.containers[name].child.output).join('');
    expect(logs).not.toContain('is not a setting');
  });

  test('are all scraped by Prometheus, which has the alerts', async () => {
    const api = `http://127.0.0.1:${compose.network.port(9090)}/api/v1`;
    const ask = async (path) => (await (await fetch(`${api}/${path}`)).json()).data;
    const scraped = await until(async () => {
      const { result } = await ask('query?query=belfry_node_info');
      return result.length === nodes.length && result;
    });
    expect(scraped.map(({ metric }) => metric.services).sort()).toEqual(nodes);
    const alertsOf = ({ groups }, key) =>
      groups.flatMap(({ rules }) => rules.map((one) => one[key]));
    expect(alertsOf(await ask('rules'), 'name').sort()).toEqual(
      alertsOf(readYaml('helm/belfry/alerts/belfry.rules.yml'), 'alert').sort(),
    );
  });

  test('are joined by a node that is started as docs/operating/cluster.md shows', async () => {
    const { network } = compose;
    const address = network.address('by-hand');
    const authority = scratchFolder();
    const [secrets, tls, keys] = [
      scratchFolder(),
      scratchFolder(),
      await issueLocalCertificate(authority, [address]),
    ];
    writeFileSync(join(secrets, 'cluster-token'), 'local-cluster\n');
    writeFileSync(join(tls, 'chain.pem'), keys.cert);
    writeFileSync(join(tls, 'key.pem'), keys.key);
    const mounts = { '/run/secrets': secrets, '/run/tls': tls };
    const machine = new LocalContainer(network, address, 'belfry', mounts);
    const script = exampleOf('cluster.md', 'belfry serve')
      .replace(/:secret@(\w+)/g, ':local-$1@$1')
      .replace(/^belfry /m, 'exec $&');
    await machine.start(['sh', '-euc', machine.localize(script)], {
      THIS_ADDRESS: address,
      BELFRY_PORT: String(network.port(8443)),
      BELFRY_ADMIN_PORT: String(network.port(9464)),
      BELFRY_CONTROL_PORT: String(network.port(9465)),
    });
    await machine.listening();

    const node = { origin: `https://${address}:${network.port(8443)}` };
    const { url, push } = await new Http({
      ca: readFileSync(localCaPath(authority), 'utf8'),
    }).subscribe({ node });
    expect([url, push].map((one) => new URL(one).origin)).toEqual([
      'https://connect.example.org',
      'https://push.example.org',
    ]);
    // A node is given only a second to answer, the first time too.
    const overview = await until(async () => {
      const answer = await (
        await fetch(`http://127.0.0.1:${network.port(9464)}/console/overview`)
      ).json();
      return answer.warnings.length === 0 && answer;
    }, 'every node to answer');
    const backEnds = { postgres: true, nats: true, redis: true };
    expect(overview.nodes).toMatchObject(
      Array(nodes.length + 1).fill({ state: 'ready', backEnds }),
    );
  });
});
