import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { appsFolder } from '../bridge/deployed.ts';
import { root } from '../support/belfry/command.ts';
import { everything, minimal } from '../support/containers/chart-values.ts';
import { callsOf, exampleOf } from '../support/manual.ts';
import { scratchFolder } from '../support/scratch.ts';
import { version } from './images.ts';
import { cluster } from './shared.ts';

const small = {
  serviceDefaults: { resources: { requests: { cpu: '50m' } }, settings: { drainSeconds: 1 } },
};

describe('an evaluation, under a name that begins with a digit', () => {
  let space, notes;
  const upgrade = ['upgrade', '1st', 'helm/belfry', '--reuse-values'];
  const secrets = async () =>
    (await space.get('secrets', '-l', 'app.kubernetes.io/component=evaluation')).items;

  test('is installed as the manual says, and passes helm test', async () => {
    const [build, load, install, check] = await callsOf(
      exampleOf('deploy.md', 'evaluation.enabled'),
    );
    expect([build.at(-2), load.at(-1)]).toEqual(Array(2).fill(`belfry:${version}`));
    space = await cluster.namespace('trial');
    const path = scratchFolder();
    chmodSync(path, 0o777);
    const spec = {
      capacity: { storage: '1Gi' },
      accessModes: ['ReadWriteOnce'],
      hostPath: { path },
    };
    await space.apply({
      apiVersion: 'v1',
      kind: 'PersistentVolume',
      metadata: { name: 'trial' },
      spec,
    });

    const renamed = (call) => call.slice(1).map((word) => (word === 'belfry' ? '1st' : word));
    notes = await space.mustHelm(...renamed(install), small);
    expect(await space.mustHelm(...renamed(check))).toContain(
      'Its receipt says that it was delivered.',
    );
  });

  test('has Secrets from its hook, which Argo CD leaves alone', async () => {
    const made = await secrets();
    expect(
      made.map(({ metadata }) => metadata.annotations['argocd.argoproj.io/sync-options']),
    ).toEqual(Array(2).fill('Prune=false,Delete=false'));
    const credentials = Object.values(made[0].data).map(atob);
    expect([...new Set(credentials)]).toEqual(
      Array(5).fill(expect.stringMatching(/^[\da-f]{48}$/)),
    );
  });

  test('is reached in the way that its notes say', async () => {
    const cwd = scratchFolder();
    const [lines] = /(?<=belfry command:\n\n).*?(?=\n\n)/s.exec(notes);
    const [send, listen, ...before] = lines.split('\n').reverse();
    const script = [
      `belfry() { ${process.execPath} ${join(root, 'bin/belfry.js')} "$@"; }`,
      `trap 'kill $(jobs -p)' EXIT`,
      ...before.reverse(),
      'for port in 8443 8445 8446; do until (: < /dev/tcp/127.0.0.1/$port) 2> /dev/null; do sleep 0.2; done; done',
      `${listen} --count 0; ${listen} --count 1 &`,
      send,
    ];
    const shell = cluster.launch(['bash', '-ec', script.join('\n')], {
      cwd,
      env: { BELFRY_DATA_DIR: cwd },
    });
    await shell.exited;
    expect(shell.output).toMatch(/^Hello$[^]*delivered/im);
  });

  test('gains the other services in an upgrade, which keeps its Secrets and its pods', async () => {
    const [secretsBefore, podsBefore] = [await secrets(), await space.nodes()];
    const on = { enabled: true };
    const extraObjects = [
      {
        apiVersion: 'v1',
        kind: 'Secret',
        metadata: { name: 'apps' },
        stringData: (await appsFolder()).files,
      },
    ];
    const services = {
      notify: on,
      gateway: on,
      dav: { ...on, upstream: 'http://radicale' },
      bridge: { ...on, appsSecret: 'apps' },
    };
    notes = await space.mustHelm(...upgrade, { services, extraObjects }, '--wait');
    expect(await secrets()).toEqual(secretsBefore);
    const pods = (await space.nodes()).map(({ metadata }) => metadata.name);
    expect(pods).toHaveLength(7);
    expect(pods).toEqual(expect.arrayContaining(podsBefore.map(({ metadata }) => metadata.name)));

    const [key] = /\bbelfry_\S{20,}/.exec(
      await cluster.must(.../kubectl .* app create .*/.exec(notes)[0].split(' ')),
    );
    const script = `
      const headers = { authorization: 'Bearer ${key}', 'content-type': 'application/json' };
      const url = 'https://localhost:8443/api/v1/users/alice/notifications';
      console.log((await fetch(url, { method: 'POST', headers, body: '{"title":"Hello"}' })).status);`;
    const node = [
      'env',
      'NODE_EXTRA_CA_CERTS=/etc/belfry-tls/ca.crt',
      'node',
      '--input-type=module',
      '--eval',
      script,
    ];
    expect(
      await space.kubectl('exec', 'deployment/belfry-1st-notify', '-c', 'belfry', '--', ...node),
    ).toBe('202');
  });

  test('refuses a new size for its volume beforehand, and takes the same size in other units', async () => {
    const { stderr } = await space.helm(...upgrade, '--set', 'evaluation.storageSize=2Gi');
    expect(stderr).toContain('Set evaluation.storageSize back to 1Gi');
    expect(
      await space.helm(...upgrade, '--set', 'evaluation.storageSize=1024Mi', '--dry-run=server'),
    ).toMatchObject({ code: 0 });
    await space.mustHelm('uninstall', '1st');
  });

  test('the API server takes the objects of every value', async () => {
    const routed = { expose: { by: 'Ingress', parentRefs: [] } };
    const services = {
      ingress: routed,
      bridge: routed,
      connection: { expose: { by: 'LoadBalancer' } },
    };
    const manifest = await space.mustHelm('template', 'all', 'helm/belfry', minimal, everything, {
      services,
    });
    const check = cluster.launch(
      ['kubectl', 'apply', '--dry-run=server', '--validate=strict', '-f', '-'],
      { input: manifest },
    );
    expect([await check.exited, check.stderr]).toEqual([{ code: 0, signal: null }, '']);
  });
});
