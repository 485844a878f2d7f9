import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { appsFolder, expectBridge } from '../bridge/deployed.ts';
import { belfry } from '../support/belfry/command.ts';
import { evaluation } from '../support/containers/chart-values.ts';
import { expectDavPush } from '../support/checks/expect-dav-push.ts';
import { Helm, ofKind } from '../support/containers/helm.ts';
import { LocalRelease } from '../support/containers/local-release.ts';
import { callsOf, exampleOf } from '../support/manual.ts';
import { startRadicale } from '../support/servers/radicale.ts';
import { scratchFolder } from '../support/scratch.ts';

const helm = new Helm();

describe('an evaluation, installed as the manual says', () => {
  let calls;
  let release;
  let hookOutput;
  let notes;
  let objects;
  let radicale;
  const folder = scratchFolder();

  /** Runs a `belfry` command of the notes, with more arguments. */
  function runNoted(verb, ...more) {
    const words = new RegExp(`^  belfry (${verb} .*)$`, 'm').exec(notes)[1].split(' ');
    const args = words.map((word) => release.network.localize(word));
    return belfry([...args, ...more], { cwd: folder, env: { BELFRY_DATA_DIR: folder } });
  }

  beforeAll(async () => {
    calls = await callsOf(exampleOf('deploy.md', 'evaluation.enabled'));
    const install = calls[2];
    const [, , name, from, ...flags] = install;
    [release, objects] = await Promise.all([
      LocalRelease.create(),
      helm.render([], { release: name, from, flags }),
    ]);
    [hookOutput, notes, radicale] = await Promise.all([
      release.apply(objects),
      helm
        .run([...install.slice(1), '--dry-run=client'])
        .then(({ stdout }) => stdout.split('\nNOTES:\n')[1]),
      startRadicale(['alice']),
    ]);
  });

  test('has its credentials and certificate made by the hook, which prints none of them', () => {
    const { secrets } = release.api;
    expect([...secrets.keys()]).toEqual(['belfry-evaluation', 'belfry-evaluation-tls']);
    const credentials = Object.values(secrets.get('belfry-evaluation'));
    expect(new Set(credentials).size).toBe(5);
    for (const credential of credentials) expect(credential).toMatch(/^[\da-f]{48}$/);
    expect(hookOutput).toBe(
      'Made the Secret belfry-evaluation.\nMade the Secret belfry-evaluation-tls.\n',
    );
  });

  test('has Secrets that Argo CD leaves alone', () => {
    const options = release.api.created.map(
      ({ annotations }) => annotations['argocd.argoproj.io/sync-options'],
    );
    expect(options).toEqual(Array(2).fill('Prune=false,Delete=false'));
  });

  test('runs the image that the manual has built and loaded', () => {
    const [{ image }] = ofKind(objects, 'Job')[0].spec.template.spec.containers;
    expect(calls.slice(0, 2)).toEqual([
      ['docker', 'build', '--file', 'deploy/Dockerfile', '--tag', image, '.'],
      ['kind', 'load', 'docker-image', image],
    ]);
  });

  test('passes helm test', async () => {
    expect(calls.slice(3)).toEqual([['helm', 'test', calls[2][2], '--logs']]);
    const { code, output } = await release.test();
    expect(output).toMatch(/Received it\.\nIts receipt says that it was delivered\.\n$/);
    expect(code).toBe(0);
  });

  test('is reached in the way that its notes say', async () => {
    const forwards = [...notes.matchAll(/port-forward service\/(\S+) (\d+)/g)];
    for (const [, service, port] of forwards) await release.portForward(service, port);
    const [, secret, file] = /get secret (\S+) .*ca\\\.crt.* > (\S+)/.exec(notes);
    writeFileSync(join(folder, file), release.api.secrets.get(secret)['ca.crt']);

    expect(await runNoted('listen', '--count', '0')).toMatchObject({ code: 0 });
    const [sent, heard] = await Promise.all([runNoted('send'), runNoted('listen', '--count', '1')]);
    expect(heard.stdout).toMatch(/\nHello\n$/);
    expect(sent).toMatchObject({ code: 0, stdout: expect.stringMatching(/delivered/i) });
  });

  test('has nodes that answer their probes, reach every back end, and know every variable', async () => {
    const nodes = release.pods.filter(({ labels }) => labels['belfry-node']);
    expect(nodes).toHaveLength(3);
    for (const pod of nodes) {
      expect(await pod.probe('startupProbe')).toBe(200);
      expect(await pod.probe('livenessProbe')).toBe(200);
      const { host, port } = pod.endpoint('admin');
      const { backEnds } = await (await fetch(`http://${host}:${port}/readyz`)).json();
      expect(backEnds).toEqual({ postgres: true, nats: true, redis: true });
      expect(pod.child.output).not.toContain('is not a setting');
    }
  });

  test('gains the gateway, the DAV front and the bridge in an upgrade, which keeps its Secrets', async () => {
    const { network, api } = release;
    await network.serve('radicale', 80, new URL(radicale).port);
    const { standIns, files } = await appsFolder();
    api.secrets.set('apps', files);
    const before = structuredClone([...api.secrets]);
    const dav = { enabled: true, upstream: 'http://radicale:80' };
    const bridge = { enabled: true, appsSecret: 'apps' };
    const upgraded = await helm.render([
      evaluation,
      { services: { gateway: { enabled: true }, dav, bridge } },
    ]);
    expect(await release.apply(upgraded)).toMatch(/^(Kept the Secret \S+\n){2}$/);
    expect([...api.secrets]).toEqual(before);

    await release.portForward('belfry-gateway', 8447);
    await release.portForward('belfry-dav', 8444);
    const ca = api.secrets.get('belfry-evaluation-tls')['ca.crt'];
    await expectDavPush(network, ca, api.secrets.get('belfry-evaluation')['gateway-token']);
    await release.portForward('belfry-bridge', 8449);
    await expectBridge(`https://localhost:${network.port(8449)}`, ca, standIns);
  });

  test('has a hook that fails, and says why, when it may not make Secrets', async () => {
    release.api.objects = [];
    const { code, output } = await release.complete(ofKind(objects, 'Job')[0]);
    expect(output).toMatch(/Cannot make the Secret belfry-evaluation: 403 .*forbidden/);
    expect(code).toBe(1);
  });
});
