// `belfry admin app …`, but for the import.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateVapidKeys } from '@belfry/client';
import { admin, adminJson } from '../support/belfry/admin.ts';
import { scratchFolder } from '../support/scratch.ts';
import { deployNotify, Site, userPath } from './site.ts';

let deployment, node, service, site;
beforeAll(async () => {
  ({ deployment, service, site } = await deployNotify());
  node = site.node;
});
afterAll(() => deployment.stop());

const listed = async (name) =>
  (await adminJson(node, 'app', 'list')).apps.find((app) => app.name === name);
const statusWith = async (key) =>
  (await site.call('PUT', userPath('u', '/tags'), { tags: [] }, { key })).status;
const failure = (code, cause) => ({ code, stdout: '', stderr: expect.stringContaining(cause) });

function fileOf(content) {
  const path = join(scratchFolder(), 'vapid');
  writeFileSync(path, content);
  return path;
}

test('create takes a pair as PowerShell saves it, and list shows the app without its secrets', async () => {
  const pair = generateVapidKeys();
  const file = fileOf(Buffer.from(`\ufeff${JSON.stringify(pair)}\r\n`, 'utf16le'));
  const flags = ['--vapid-keys', file, '--site', 'https://Blog.example.org'];
  const { stdout } = await admin(node, 'app', 'create', 'blog', ...flags);
  const [, apiKey, publicKey] = /^API key +(\S+)\nPublic VAPID key +(\S+)$/m.exec(stdout);
  expect(publicKey).toBe(pair.publicKey);
  await new Site(deployment, node, { apiKey, vapidPublicKey: publicKey }).subscribe('ann', service);

  const app = await listed('blog');
  expect(app).toMatchObject({
    site: 'https://blog.example.org/',
    vapidPublicKey: publicKey,
    subscriptions: 1,
    services: [{ service: new URL(service.origin).host, subscriptions: 1 }],
  });
  const { stdout: table } = await admin(node, 'app', 'list');
  expect(table).toMatch(
    new RegExp(`^blog +\\S+ +1 +0 +${app.keys[0].id} +\\S+ +${publicKey}$`, 'm'),
  );
  const shown = table + JSON.stringify(app) + node.log;
  for (const secret of [apiKey, pair.privateKey]) expect(shown).not.toContain(secret);
});

test('create refuses what cannot work, and makes no app', async () => {
  const mixed = { ...generateVapidKeys(), publicKey: generateVapidKeys().publicKey };
  const create = (...flags) => admin(node, 'app', 'create', 'refused', ...flags);
  expect(
    await Promise.all([
      create('--vapid-keys', fileOf(JSON.stringify(mixed))),
      create('--vapid-keys', ''),
      create('--site', 'javascript:alert(1)'),
      create('--subject', 'mailto: <me@example.org>'),
      admin(node, 'app', 'create', 'shop'),
    ]),
  ).toEqual([
    failure(2, 'does not belong to its private key'),
    failure(2, 'Cannot read --vapid-keys'),
    failure(1, '--site must be'),
    failure(1, '--subject must be'),
    failure(1, 'An app has this name already'),
  ]);
  expect(await listed('refused')).toBeUndefined();
});

test('a key is changed with no gap, and the last one cannot be ended', async () => {
  const key = (...flags) => admin(node, 'app', 'key', 'shop', ...flags);
  const { apiKey, id, oldId } = await adminJson(node, 'app', 'key', 'shop');
  expect([await statusWith(site.apiKey), await statusWith(apiKey)]).toEqual([204, 204]);
  expect((await listed('shop')).keys.map((one) => one.id)).toEqual([oldId, id]);
  expect(await Promise.all([key(), key('--end', '00000000')])).toEqual([
    failure(1, `two keys already, ${oldId} and the newer ${id}`),
    failure(1, 'no key with that id'),
  ]);

  expect(await key('--end', oldId)).toMatchObject({ code: 0 });
  expect(await key('--end', id)).toEqual(failure(1, 'the only key'));
  expect([await statusWith(site.apiKey), await statusWith(apiKey)]).toEqual([401, 204]);
  site.apiKey = apiKey;
});

test('a large app is listed by its largest services, and removed in steps that spare the others', async () => {
  const large = await Site.create(deployment, node, 'large');
  await site.subscribe('ann', service);
  await deployment.sql(`
    insert into belfry.notify_subscriptions (app_id, id, user_id, destination, endpoint, p256dh, auth)
    select id, gen_random_uuid(), n, 'https://' || least(n % 20, 12) || '.example.org', '', '', ''
    from belfry.notify_apps, generate_series(1, 5000) n where name = 'large';
    create table public.steps (transaction xid8, removed bigint);
    create function note_step() returns trigger language plpgsql as $$ begin
      insert into public.steps select pg_current_xact_id(), count(*) from removed; return null;
    end $$;
    create trigger note_step after delete on belfry.notify_subscriptions
    referencing old table as removed for each statement execute function note_step()`);
  const { subscriptions, services } = await listed('large');
  expect([subscriptions, services.length]).toEqual([5_000, 11]);
  expect([services[0], services[10]]).toMatchObject([
    { service: '12.example.org', subscriptions: 2_000 },
    { service: '', subscriptions: 750 },
  ]);

  expect(await adminJson(node, 'app', 'remove', 'large')).toEqual({ name: 'large' });
  const [steps] = await deployment.sql(`
    select max(removed)::integer as most, sum(removed)::integer as total
    from (select sum(removed) as removed from public.steps group by transaction) each`);
  expect(steps).toEqual({ most: 2_000, total: 5_000 });
  expect(await deployment.sql(`select from belfry.notify_apps where name = 'large'`)).toEqual([]);
  expect(await statusWith(large.apiKey)).toBe(401);
  expect((await listed('shop')).subscriptions).toBe(1);
  expect(await admin(node, 'app', 'remove', 'large')).toEqual(failure(1, 'no such app'));
});

test('list goes through all its pages', async () => {
  await deployment.sql(`
    with apps as (
      insert into belfry.notify_apps
        (id, name, vapid_public_key, vapid_private_key, secret, receipt_subscription_id)
      select n, 'many ' || n, vapid_public_key, vapid_private_key, secret, gen_random_uuid()
      from belfry.notify_apps, generate_series(1, 150) n where name = 'shop' returning id
    )
    insert into belfry.notify_keys select gen_random_uuid(), id from apps`);
  const names = (await adminJson(node, 'app', 'list')).apps.map(({ name }) => name);
  expect(new Set(names.filter((name) => name.startsWith('many '))).size).toBe(150);
  expect(new Set(names).size).toBe(names.length);
});
