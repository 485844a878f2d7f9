import { readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { belfry, BelfryNode, freePorts } from '../support/belfry/command.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { stored } from '../support/clients/monitors.ts';
import { scratchFolder } from '../support/scratch.ts';

test('a switch takes a value, which beats its variable; a quoted token is matched', async () => {
  const settings = { ...(await freePorts()), dataDir: scratchFolder(), tls: 'off' };
  const subscribe = async (query = '') =>
    (await fetch(`http://127.0.0.1:${settings.port}/subscribe${query}`, { method: 'POST' })).status;
  async function statusesWith(flag, env) {
    const node = await new BelfryNode([flag], { ...settings, logFormat: 'json' }, env).start();
    const statuses = await Promise.all(['', '?token=sesame', '?token=%22sesame%22'].map(subscribe));
    await node.stop();
    return [...statuses, node.log.includes('quotation marks')];
  }
  const quoted = { '\uFEFFBELFRY_SUBSCRIBE_TOKEN': '"sesame"' };
  expect(await statusesWith('--invite-only=true', quoted)).toEqual([401, 201, 201, true]);
  const closed = { BELFRY_INVITE_ONLY: 'true' };
  expect(await statusesWith('--invite-only=false', closed)).toEqual([201, 201, 201, false]);
  expect(await belfry(['serve', '--invite-only=ture'])).toMatchObject({
    code: 2,
    stderr: 'belfry: --invite-only must be true or false, not "ture".\n',
  });
});

test('a data folder that has lost its empty folders opens whole', async () => {
  const deployment = await deploy('single');
  const [node] = deployment.nodes;
  const { url, push } = await new Http(deployment).subscribe();
  await new Http(deployment).send(push, 'kept');
  await node.stop();
  function prune(folder) {
    const entries = readdirSync(folder, { withFileTypes: true });
    for (const entry of entries) if (entry.isDirectory()) prune(join(folder, entry.name));
    if (readdirSync(folder).length === 0) rmdirSync(folder);
  }
  prune(join(node.settings.dataDir, 'postgres'));
  await node.start();
  expect((await stored(new Http(deployment), url)).texts).toEqual(['kept']);
  expect(node.log).toContain('pg_notify');
  await deployment.stop();
});
