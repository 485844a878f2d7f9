import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { callsOf, exampleOf } from '../support/manual.ts';
import { until } from '../support/wait.ts';
import {
  certificateAndDatabase,
  customKinds,
  databaseUrlWith,
  nats,
  redis,
  secret,
} from './back-ends.ts';
import { hosts } from './cluster.ts';
import { version } from './images.ts';
import { cluster, previous } from './shared.ts';

const agents = 400;
/** For a node of two cores, and a test of minutes. */
const small = {
  image: { repository: 'belfry' },
  serviceDefaults: {
    replicas: 1,
    autoscaling: { enabled: false },
    resources: { requests: { cpu: '50m' } },
    settings: { drainSeconds: 3, subscribeRate: 0 },
  },
  services: { connection: { replicas: 2 } },
};

// It is installed as release 0.2, upgraded, and then put to trouble.
describe('the production example', () => {
  let space, traffic;

  const upgrade = (...args) =>
    space.mustHelm('upgrade', 'belfry', 'helm/belfry', '--reuse-values', ...args);
  const status = async (...flags) => {
    const exec = ['exec', 'deployment/belfry-connection', '-c', 'belfry', '--'];
    return space.kubectl(...exec, 'belfry', 'admin', 'status', ...flags);
  };
  const nodes = async () => JSON.parse(await status('--json')).nodes;
  const psql = (text) =>
    space.kubectl('exec', 'belfry-db-rw', '--', 'psql', '-U', 'belfry', '-Atc', text);
  const cutSessions = () =>
    psql('select pg_terminate_backend(pid) from pg_stat_activity where client_addr is not null');
  const lives = async () =>
    (await space.nodes()).map(({ metadata, status }) => [
      metadata.name,
      status.containerStatuses?.[0].restartCount,
    ]);
  const logsOf = (pods) =>
    Promise.all(pods.map(({ metadata }) => space.kubectl('logs', metadata.name)));

  async function report() {
    const from = traffic.stdout.length;
    traffic.process.stdin.write('\n');
    await until(() => traffic.stdout.slice(from).includes('\n'), 'the ledger');
    return JSON.parse(traffic.stdout.slice(from));
  }

  /** Waits until messages are accepted again, and all that were have arrived. Returns the answers so far. */
  async function expectNothingLost() {
    const first = await report();
    const isWhole = async () => {
      const { accepted, missing } = await report();
      return accepted > first.accepted + 30 && missing === 0;
    };
    await until(isWhole, 'every accepted message', 60_000);
    expect(await report()).toMatchObject({ reset: 0 });
    return Object.keys(first.answers);
  }

  test('release 0.2 is installed as the manual says', async () => {
    const calls = await callsOf(exampleOf('deploy.md', 'kubectl create namespace'));
    await cluster.apply('default', ...customKinds());
    space = await cluster.namespace('belfry');
    const applied = calls.filter(
      ([program, , , verb]) => program === 'kubectl' && /create|apply/.test(verb),
    );
    expect(applied).toHaveLength(2);
    for (const call of applied) await cluster.must(...call);
    await space.apply(...certificateAndDatabase(cluster.authority), ...nats(), ...redis());
    await space.kubectl('wait', 'pods', '--all', '--for=condition=Ready', '--timeout=2m');

    const install = calls
      .at(-1)
      .slice(3)
      .map((word) => word.replace(/^(helm|deploy)\//, `${previous.folder}/$&`));
    await space.mustHelm(...install, small, '--set', 'image.repository=belfry');
    // As a cloud's controller would.
    for (const [service, host] of [
      ['connection', 'connect'],
      ['receipt', 'receipts'],
    ]) {
      const patch = {
        status: { loadBalancer: { ingress: [{ ip: hosts[`${host}.example.org`] }] } },
      };
      await space.kubectl(
        'patch',
        'service',
        `belfry-${service}`,
        '--subresource=status',
        '-p',
        JSON.stringify(patch),
      );
    }
    await space.settled();
    expect(await space.mustHelm('test', 'belfry', '--logs')).toContain(
      'says that it was delivered',
    );
  });

  test('an upgrade under traffic loses nothing, and tells no sender that a device is gone', async () => {
    const program = [process.execPath, '--import', 'tsx', join('tests/kubernetes/traffic.ts')];
    traffic = cluster.launch([
      ...program,
      'https://connect.example.org',
      cluster.authority.caPath,
      String(agents),
    ]);
    await traffic.printed(/Sending\n/);
    await upgrade();
    await space.settled();
    expect(await expectNothingLost()).toEqual(['201']);
    const images = (await space.nodes()).map(({ spec }) => spec.containers[0].image);
    expect(images).toEqual(Array(4).fill(`belfry:${version}`));
  });

  test('two more connection pods take their share of the clients', async () => {
    await upgrade('--set', 'services.connection.replicas=4');
    await space.settled();
    const isEven = async () => {
      await sleep(3_000);
      const held = (await nodes()).map(({ connections }) => connections.websocket ?? 0);
      // The chance of a balancer alone can leave a node of this size 30 above the mean.
      return held.reduce((sum, count) => sum + count) === agents && Math.max(...held) <= 130;
    };
    await until(isEven, 'an even load', 150_000);
    expect(await expectNothingLost()).toEqual(['201']);
  });

  test('turning autoscaling on keeps the pods, and the notes tell how to see that it is blind', async () => {
    const before = await lives();
    const notes = await upgrade(
      '--set',
      'services.connection.autoscaling.enabled=true,services.connection.replicas=2',
    );
    await upgrade();
    expect((await space.get('deployment/belfry-connection')).spec.replicas).toBe(4);
    expect(await lives()).toEqual(before);
    expect(notes).toContain('This cluster has no metrics-server.');
    expect(await cluster.must(.../kubectl .* get hpa .*/.exec(notes)[0].split(' '))).toContain(
      '<unknown>',
    );
  });

  test('its pods know each other, run as the image says, and speak TLS to PostgreSQL', async () => {
    const pods = await space.nodes();
    expect((await nodes()).map(({ name, address, state }) => [name, address, state])).toEqual(
      pods.map(({ metadata, status }) => [metadata.name, `${status.podIP}:9465`, 'ready']),
    );
    const logs = await logsOf(pods);
    expect(logs.map((log) => /"runtime":"(Bun|Node 24)/.exec(log)[1])).toEqual([
      ...Array(4).fill('Bun'),
      'Node 24',
      'Node 24',
    ]);
    expect(logs.join()).not.toMatch(/is not a setting|Unexpected error/);
    expect(
      await psql(
        `select distinct ssl from pg_stat_ssl join pg_stat_activity using (pid) where application_name = 'belfry'`,
      ),
    ).toBe('t');
  });

  test('a new password of the database needs no restart', async () => {
    const before = await lives();
    await psql(`alter role belfry password 'changed'`);
    await space.apply(secret('belfry-db-app', { uri: databaseUrlWith('changed') }));
    const pods = await space.nodes();
    const allUseIt = async () =>
      (await logsOf(pods)).every((log) => log.includes('Using new secrets'));
    await until(allUseIt, 'every pod to use the new password', 90_000);
    expect(await expectNothingLost()).toEqual(['201']);
    await cutSessions();
    await expectNothingLost();
    expect(await lives()).toEqual(before);
  });

  test('in an outage of the database senders get 503, and a pod that cannot start stops its rollout', async () => {
    const select = (app) =>
      space.kubectl(
        'patch',
        'service/belfry-db-rw',
        '-p',
        JSON.stringify({ spec: { selector: { app } } }),
      );
    const [{ metadata, spec }] = await space.nodes('ingress');
    await select('none');
    const isRefused = async () => (
      await cutSessions(),
      await sleep(1_000),
      (await report()).answers[201] === undefined
    );
    await until(isRefused, 'the outage');
    await space.kubectl('rollout', 'restart', 'deployment/belfry-ingress');
    // Long enough for a failing probe to take the pod out, and for Traefik to hear of that.
    const { periodSeconds, failureThreshold } = spec.containers[0].readinessProbe;
    await sleep((periodSeconds * (failureThreshold + 1) + 3) * 1_000);
    expect(Object.keys((await report()).answers)).toEqual(['503']);
    const ready = (await space.nodes('ingress')).map((pod) => [
      pod.metadata.name === metadata.name,
      pod.status.containerStatuses[0].ready,
    ]);
    expect(ready.sort()).toEqual([
      [false, false],
      [true, true],
    ]);

    await select('belfry-db-rw');
    await space.kubectl('rollout', 'undo', 'deployment/belfry-ingress');
    await until(async () => (await report()).answers[201], 'the end of the outage');
    await expectNothingLost();
  });

  test('a change that Kubernetes would refuse fails before anything is changed', async () => {
    const revisions = async () =>
      JSON.parse(await space.mustHelm('history', 'belfry', '-o', 'json')).length;
    const before = await revisions();
    const change = [
      '--reuse-values',
      '--set',
      'services.connection.expose.className=example.org/other',
    ];
    const { stderr } = await space.helm('upgrade', 'belfry', 'helm/belfry', ...change);
    expect(stderr).toContain('A load balancer cannot change its class');
    expect(await revisions()).toBe(before);
  });

  test('helm test passes through the Ingress and the balancers, and fails with the reason', async () => {
    expect(await space.mustHelm('test', 'belfry', '--logs')).toContain(
      'Sent a message to https://push.example.org.\nReceived it.',
    );
    const astray = [
      {
        op: 'replace',
        path: '/spec/rules/0/http/paths/0/backend/service',
        value: { name: 'belfry-none', port: { number: 80 } },
      },
    ];
    await space.kubectl(
      'patch',
      'ingress/belfry-ingress',
      '--type=json',
      '-p',
      JSON.stringify(astray),
    );
    await until(async () => (await report()).answers[404], 'Traefik to lose the route');
    expect((await space.helm('test', 'belfry')).code).toBe(1);
    expect(await space.kubectl('logs', 'belfry-test')).toMatch(/^Failed: /m);
  });

  test('the status names a service that has been scaled to nothing', async () => {
    await space.kubectl('scale', 'deployment/belfry-ingress', '--replicas=0');
    await space.settled();
    const text = await status();
    expect(text).toContain('Warning: No node runs ingress, so nobody can send.');
    expect(text).not.toContain('farewell');
    traffic.process.stdin.end();
    await space.mustHelm('uninstall', 'belfry');
  });
});
