import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ApnsStandIn } from '../bridge/apns-stand-in.ts';
import { bodyOf, BridgeApi } from '../bridge/phone.ts';
import { writeAppsFile } from '../bridge/provider-kit.ts';
import { Site } from '../notify/site.ts';
import { adminJson } from '../support/belfry/admin.ts';
import { belfry } from '../support/belfry/command.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { describeOpened } from '../support/checks/describe-opened.ts';
import { Postgres } from '../support/database/postgres.ts';
import { Socket } from '../support/clients/socket.ts';
import { until } from '../support/wait.ts';
import { fixtures, migrationDigests, settings } from './fixture.ts';

const versions = readdirSync(fixtures).flatMap((name) => /^(.*)\.json$/.exec(name)?.[1] ?? []);
const knownOf = (version) => JSON.parse(readFileSync(join(fixtures, `${version}.json`), 'utf8'));

/** Moves every stored time forward, as if the fixture had been written a moment ago. */
async function rejuvenate(postgres, writtenAt) {
  const columns = await postgres.sql(`
    select format('update belfry.%I set %2$I = %2$I + (now() - $1)', table_name, column_name) as sql
    from information_schema.columns
    where table_schema = 'belfry' and data_type = 'timestamp with time zone'
      and table_name not in ('migrations', 'repair', 'last_fold')`);
  for (const { sql } of columns) await postgres.sql(sql, [writtenAt]);
}

async function open(version, more = {}) {
  const [postgres, known] = [await Postgres.start(), knownOf(version)];
  const backup = join(fixtures, `${version}.backup`);
  const { code, stderr } = await belfry(['import', backup, '--database-url', postgres.url]);
  if (code !== 0) throw new Error(stderr);
  await rejuvenate(postgres, known.writtenAt);
  return { known, deployment: await deploy('single', { ...settings, ...more }, { postgres }) };
}

describe.each(versions)('what %s stored', (version) => {
  test('was made by migrations that have not been edited since', () => {
    expect(migrationDigests()).toMatchObject(knownOf(version).migrations);
  });

  describeOpened(() => open(version));
});

test.each(versions.filter((version) => version !== '0.1.0'))(
  'what %s stored has its bridged phone, its invitation and its broadcast',
  async (version) => {
    const apns = await ApnsStandIn.start();
    const bridgeApps = writeAppsFile({ myapp: { apns: apns.fields } });
    const { deployment, known } = await open(version, { bridgeApps, inviteOnly: true });
    const { path, secret, token, channelID, id, query } = known.bridged;
    const [node] = deployment.nodes;

    const push = await until(() => apns.takenFor(token)[0], 'the message that waited');
    expect([push.data.ver, String(bodyOf(push))]).toEqual([id, 'for a phone']);
    const headers = { authorization: `Bearer ${secret}` };
    const { json } = await new BridgeApi(deployment, node).ask('GET', path, undefined, headers);
    expect(json.channelIDs).toEqual([channelID]);
    const { devices } = await adminJson(node, 'devices', '--invitation', 'phone');
    expect(devices).toMatchObject([{ kind: 'apns' }]);

    const hello = { broadcasts: { news: 'v1' } };
    const socket = await Socket.greet(deployment, hello, { path: `/${query}` });
    expect(socket.greeting.broadcasts).toEqual({ news: 'v7' });
    expect((await socket.register()).status).toBe(200);
    await deployment.stop();
  },
);

test.each(versions.filter((version) => knownOf(version).notify))(
  'what %s stored has its app, with its user, its history and what is scheduled',
  async (version) => {
    const { deployment, known } = await open(version);
    const { apiKey, endpoint, sent, scheduled } = known.notify;
    const site = new Site(deployment, deployment.nodes[0], { apiKey });
    expect((await site.read(sent)).counts.sent).toBe(1);
    expect((await site.read(scheduled)).state).toBe('scheduled');
    const user = await site.ask(200, 'GET', '/users/42');
    expect([user.tags, JSON.stringify(user)]).toEqual([
      ['news'],
      expect.stringContaining(new URL(endpoint).host),
    ]);
    await deployment.stop();
  },
);
