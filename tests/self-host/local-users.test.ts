import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { admin } from '../support/belfry/admin.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { run } from '../support/child.ts';
import { install } from '../support/machine/machine.ts';
import { scratchFolder } from '../support/scratch.ts';

const folder = scratchFolder();
beforeAll(async () => {
  await install(folder);
  chmodSync(folder, 0o755);
});

/** Runs `belfry admin` as another user, who is in these groups. */
function adminAs(groups, node, ...args) {
  const user = ['--reuid=61234', '--regid=61234', groups ? `--groups=${groups}` : '--clear-groups'];
  const command = [
    process.execPath,
    join(folder, 'bin/belfry.js'),
    'admin',
    '--control-url',
    node.control,
  ];
  return run('setpriv', [...user, ...command, ...args], { cwd: folder });
}

test.each(['127.0.0.1', '::1'])(
  'on %s, another user may look and not change',
  async (controlHost) => {
    const deployment = await deploy('single', { controlHost });
    const [node] = deployment.nodes;
    if (controlHost === '::1') node.control = `[::1]:${node.settings.controlPort}`;
    expect(await admin(node, 'invite', 'by root')).toMatchObject({ code: 0 });
    const changes = [
      ['invite', 'other'],
      ['revoke', 'by root'],
      ['purge', '192.0.2.1'],
      ['app', 'create', 'shop'],
    ];
    for (const args of [...changes, ['drain', node.control]]) {
      expect(await adminAs('', node, ...args)).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/Only root.*sudo.*--control-users all/),
      });
    }
    expect((await adminAs('', node, 'invitations')).stdout).toContain('by root');
    expect(await adminAs(String(process.getgid()), node, 'invite', 'by the group')).toMatchObject({
      code: 0,
    });
    await deployment.stop();
  },
);

test.each([
  [{ controlUsers: 'all' }, []],
  [{ clusterToken: 'sesame' }, ['--cluster-token', 'sesame']],
])('with %j, any user is admitted', async (settings, flags) => {
  const deployment = await deploy('single', settings);
  expect(await adminAs('', deployment.nodes[0], ...flags, 'invite', 'other')).toMatchObject({
    code: 0,
  });
  await deployment.stop();
});
