// npm run test:kubernetes
import { readFileSync } from 'node:fs';
import { jest } from '@jest/globals';
import { pod } from './back-ends.ts';
import { backEndImages, buildImages, checkOutPrevious, version } from './images.ts';
import { cluster, previous } from './shared.ts';
import './production.suite.ts';
import './evaluation.suite.ts';

jest.setTimeout(300_000);

/** What a kubelet or kube-proxy would set, for the whole machine. */
const machineSettings = () =>
  [
    'vm/overcommit_memory',
    'vm/panic_on_oom',
    'kernel/panic',
    'kernel/panic_on_oops',
    'kernel/keys/root_maxkeys',
    'net/ipv4/ip_forward',
  ].map((name) => readFileSync(`/proc/sys/${name}`, 'utf8'));
const before = { settings: machineSettings(), mounts: readFileSync('/proc/self/mounts', 'utf8') };

beforeAll(async () => {
  previous.folder = await checkOutPrevious();
  const started = cluster.start();
  await Promise.all([
    started,
    buildImages(previous.folder, (file) => started.then(() => cluster.load(file))),
  ]);
  const names = ['pause:test', ...Object.values(backEndImages)].map(
    (name) => `docker.io/library/${name}`,
  );
  await cluster.must('ctr', '--namespace', 'k8s.io', 'images', 'tag', ...names);
}, 1_200_000);

test("a data folder of release 0.2's image opens whole on the PostgreSQL of today's", async () => {
  const space = await cluster.namespace('folder');
  const volumeMounts = [{ name: 'data', mountPath: '/var/lib/belfry' }];
  const serving = (script) => `
    belfry serve > /tmp/log & server=$!
    until grep -qs Ready /tmp/log; do kill -0 $server; sleep 0.2; done
    ${script}
    cat /tmp/log`;
  const container = (tag, script) => ({
    image: `belfry:${tag}`,
    command: ['sh', '-ec', serving(script)],
    volumeMounts,
  });
  // The first ends without stopping its server, so the second has to recover the folder too.
  const made = pod(
    'folder',
    1000,
    [
      container(
        '0.2.0',
        'belfry listen --count 0; for text in one two; do belfry send $text; done',
      ),
      container(
        version,
        'belfry listen --count 2; belfry export /tmp/copy; /opt/postgresql/bin/openssl version',
      ),
    ],
    [{ name: 'data', emptyDir: {} }],
  );
  Object.assign(made.spec, {
    restartPolicy: 'Never',
    initContainers: [made.spec.containers.shift()],
  });
  await space.apply(made);
  await space.kubectl(
    'wait',
    'pod/folder',
    '--for=jsonpath={.status.containerStatuses[0].state.terminated}',
    '--timeout=2m',
  );
  const log = await space.kubectl('logs', 'folder');
  expect(log).toMatch(/^one\ntwo$[^]*^OpenSSL [3-9][^]*"\/opt\/postgresql"/m);
  expect(log).not.toMatch(/"level":"error"|collation/);
  expect(
    (await space.get('pod/folder')).status.containerStatuses[0].state.terminated.exitCode,
  ).toBe(0);
});

test('the cluster leaves the machine as it was', async () => {
  await cluster.sandbox.stop();
  expect({
    settings: machineSettings(),
    mounts: readFileSync('/proc/self/mounts', 'utf8'),
  }).toEqual(before);
});
