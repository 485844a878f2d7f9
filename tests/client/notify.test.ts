import { Notify } from '@belfry/client';
import { countsOf, deployNotify } from '../notify/site.ts';
import { freePort } from '../support/scratch.ts';
import { until } from '../support/wait.ts';

const user = 'a/b ü?#%';
let deployment, site, service, url, notify;
beforeAll(async () => {
  ({ deployment, site, service } = await deployNotify('single', { tls: 'off' }));
  url = site.node.origin;
  notify = new Notify({ url, apiKey: site.apiKey });
});
afterAll(() => deployment?.stop());

const subscribe = (id) => notify.addSubscription(id, service.subscribe(site.vapidPublicKey));
const done = ({ id }) =>
  until(async () => {
    const found = await notify.getNotification(id);
    return found.state === 'done' && found;
  });
async function all(list) {
  const items = [];
  for await (const item of list) items.push(item);
  return items;
}

test('it keeps a user, sends to it, and lists what became of that through all pages', async () => {
  const [first] = [await subscribe(user), await subscribe(user), await subscribe(user)];
  await notify.setTags(user, ['news']);
  const sent = await done(await notify.send({ to: { tag: 'news' }, title: 'Hello' }));
  expect(sent.counts).toEqual(countsOf({ sent: 3 }));
  expect(await all(notify.listDeliveries(sent.id, { limit: 2, state: 'sent' }))).toHaveLength(3);

  const later = await notify.sendToUser(user, { body: 'a', sendAt: new Date(Date.now() + 60_000) });
  await notify.cancel(later.id);
  expect(await notify.getNotification(later.id)).toMatchObject({ state: 'cancelled' });
  expect(await notify.listNotifications(user).page()).toMatchObject({
    items: [{ id: sent.id, deliveries: [{ user }, { user }, { user }] }],
    next: null,
  });

  await notify.removeSubscription(user, first.id);
  expect(await notify.getUser(user)).toMatchObject({ tags: ['news'], subscriptions: [{}, {}] });
  expect(await notify.createToken(user)).toHaveProperty('token');
  await notify.removeUser(user);
  await expect(notify.getUser(user)).rejects.toMatchObject({ code: 'user_not_found' });
});

test('it sets, reads and removes the webhook', async () => {
  const webhook = { url: `${service.origin}/events`, events: ['delivery.opened'] };
  expect((await notify.setWebhook(webhook)).secret).toMatch(/^whsec_/);
  expect(await notify.getWebhook()).toEqual({ ...webhook, disabled: false, lastFailure: null });
  await notify.removeWebhook();
  await expect(notify.getWebhook()).rejects.toMatchObject({ code: 'webhook_not_found' });
});

test('a request whose answer is lost is made again, and stored once', async () => {
  await subscribe('once');
  let calls = 0;
  async function losingTheFirst(...request) {
    const response = await fetch(...request);
    if (++calls === 1) throw new TypeError('fetch failed');
    return response;
  }
  const unlucky = new Notify({ url, apiKey: site.apiKey, fetch: losingTheFirst });
  const { id } = await unlucky.sendToUser('once', { body: 'a' });
  expect([calls, await all(notify.listNotifications('once'))]).toMatchObject([2, [{ id }]]);
});

test('each failure says what is wrong', async () => {
  await expect(notify.sendToUser('1', { body: 'a', ttl: -1 })).rejects.toMatchObject({
    status: 400,
    code: 'field_invalid',
    field: 'ttl',
  });
  await expect(new Notify({ url, apiKey: 'wrong' }).getUser('1')).rejects.toThrow('no API key');
  const away = { url: `http://127.0.0.1:${await freePort()}`, apiKey: 'a', retryForMs: 0 };
  await expect(new Notify(away).getUser('1')).rejects.toThrow('Cannot reach');
  await expect(notify.removeUser('..')).rejects.toThrow('An id must be');
  const undated = { body: 'a', sendAt: new Date('soon') };
  await expect(notify.sendToUser('1', undated)).rejects.toThrow('invalid Date');
  expect(() => new Notify({ url, apiKey: undefined })).toThrow('"apiKey" must be');
});
