// These wait for back-off and reloads, so they run side by side, each on its own phones or app.
import { readFileSync } from 'node:fs';
import { inParallel, until } from '../support/wait.ts';
import { googleError } from './fcm-stand-in.ts';
import { asksReceipt, providers, receiptOf } from './phone.ts';
import { failedWith, http, bridgeMetric, node, phoneOn, removed } from './service.ts';
import { ownApp, setApp, standIns } from './service.ts';
import { expectNoViolations } from './stand-in.ts';

const dead = { apns: 'Unregistered', fcm: 'UNREGISTERED' };

const faultsOf = (app) =>
  node.log
    .split('\n')
    .filter((line) => line.includes(`"app":"${app}"`) && line.includes('"level":"error"'))
    .map((line) => JSON.parse(line).reason);

describe('when a provider fails', () => {
  test.concurrent.each(providers)(
    '%s: a revoked key removes nobody, and messages wait',
    async (name) => {
      const app = `revoked-${name}`;
      const { standIn, reports, phone } = await ownApp(app, name);
      const { keyFile, serviceAccountFile, keyId } = standIn.fields;
      const credential = readFileSync(keyFile ?? serviceAccountFile, 'utf8');
      standIn.revoke(keyId ?? JSON.parse(credential).private_key_id);
      const phones = await inParallel(8, 8, phone);
      for (const text of ['a', 'b']) await Promise.all(phones.map((one) => one.send(text)));

      await Promise.all([reports('provider_up', 0), reports('waiting', 16)]);
      expect(faultsOf(app)).toEqual([expect.stringMatching(/InvalidProviderToken|invalid_grant/)]);
      expect(node.log).not.toContain(credential.match(/[\w+/]{60}/)[0]);

      const { keyId: newId, ...files } = standIn.newKey();
      await setApp(app, {
        [name]: { ...standIn.fields, ...files, ...(keyId && { keyId: newId }) },
      });
      for (const one of phones) await one.received(2);
      expect(phones.map((one) => one.texts.join())).toEqual(Array(8).fill('a,b'));
      await reports('provider_up', 1);
    },
  );

  test.concurrent('a wrong topic removes nobody, and messages wait', async () => {
    const { standIn, reports, phone } = await ownApp('topic', 'apns', {
      topic: 'org.example.other',
    });
    const one = await phone();
    await one.send('kept');
    await reports('provider_up', 0);
    expect(faultsOf('topic')).toEqual([expect.stringContaining('check topic')]);
    await setApp('topic', { apns: standIn.fields });
    await one.received();
  });

  test.concurrent.each([
    ['apns', 'BadDeviceToken', { sound: 'default' }],
    ['fcm', 'SENDER_ID_MISMATCH', { projectId: 'example-project' }],
  ])('%s: %s removes nobody, and new settings end the wait', async (name, answer, changes) => {
    const { standIn, reports, phone } = await ownApp(answer, name);
    const mend = standIn.answer(answer);
    const one = await phone();
    await one.send('kept');
    const { wait, failed_at: failedAt } = await failedWith(one, 'misconfigured');
    await reports('provider_up', 0);
    mend();
    await setApp(answer, { [name]: { ...standIn.fields, ...changes } });
    await one.received();
    expect(Date.now()).toBeLessThan(Number(failedAt) + wait * 1000);
  });

  test.concurrent('one bad token raises no alert, and a new one ends its wait', async () => {
    const { phone } = await ownApp('one-bad', 'apns');
    const [good, bad] = [await phone(), await phone()];
    await removed(await good.send());
    bad.answer('BadDeviceToken');
    await bad.send('kept');
    const { wait, failed_at: failedAt } = await failedWith(bad, 'misconfigured');
    expect(await bridgeMetric('provider_up', 'one-bad', 'apns')).toBe(1);
    await bad.changeToken();
    await bad.received();
    expect(Date.now()).toBeLessThan(Number(failedAt) + wait * 1000);
  });

  test.concurrent.each(providers)('%s: what cannot be reached gets it all later', async (name) => {
    const { standIn, reports, phone } = await ownApp(`away-${name}`, name);
    const one = await phone();
    await removed(await one.send('before'));
    await standIn.close();
    for (const text of ['a', 'b']) expect((await one.send(text)).status).toBe(201);
    await reports('provider_up', 0);
    await standIn.reopen();
    await one.received(3);
    expect(one.texts).toEqual(['before', 'a', 'b']);
    await reports('provider_up', 1);
  });

  test.concurrent('an app that leaves the file keeps its devices and messages', async () => {
    const { standIn, reports, phone } = await ownApp('absent', 'fcm');
    const one = await phone();
    await setApp('absent', undefined);
    await one.send('kept');
    await reports('waiting', 1);
    expect((await one.ask('GET')).status).toBe(200);
    await setApp('absent', { fcm: standIn.fields });
    await one.received();
  });

  test.concurrent.each(providers)('%s: an app that hangs holds up no other', async (name) => {
    const { standIn, phone } = await ownApp(`slow-${name}`, name);
    const slow = await inParallel(60, 10, phone);
    await removed(await slow[0].send('first'));
    standIn.hang();
    await Promise.all(slow.map((one) => one.send('slow')));
    await until(() => standIn.held >= 32, 'the window to be full');

    const others = await Promise.all(providers.map((other) => phoneOn(other)));
    await Promise.all(others.map(async (one) => removed(await one.send('quick'))));
    expect(standIn.taken).toHaveLength(1);
    expect(standIn.held).toBeLessThan(60);
    standIn.release();
    await until(() => slow.every((one) => one.texts.includes('slow')), 'the slow ones');
  });

  test.concurrent('a request that outlasts a lease is not made again', async () => {
    const { standIn, phone } = await ownApp('patient', 'fcm');
    standIn.delayMs = 7_500;
    await removed(await (await phone()).send());
    expect(standIn.requests).toBe(1);
  });

  test.concurrent('Retry-After is kept to by the device, and its order holds', async () => {
    const [phone, other] = [await phoneOn('fcm'), await phoneOn('fcm')];
    phone.answer('QUOTA_EXCEEDED', { times: 1, retryAfter: 3 });
    await phone.send('a');
    const { failed_at: failedAt } = await failedWith(phone, 'busy');
    await phone.send('b');
    await removed(await other.send());
    await phone.received();
    expect(Date.now()).toBeGreaterThanOrEqual(Number(failedAt) + 3_000);
    await phone.received(2);
    expect(phone.texts).toEqual(['a', 'b']);
  });

  test.concurrent("after a 5xx from APNs, a message waits for Apple's 15 minutes", async () => {
    const phone = await phoneOn('apns');
    phone.answer('InternalServerError', { times: 1 });
    const { location } = await phone.send('kept', { ttl: '86400' });
    expect((await failedWith(phone, 'busy')).wait).toBeGreaterThanOrEqual(900);
    expect((await http.h2('GET', location)).text).toBe('kept');
  });

  test.concurrent('a provider that is busy until the TTL ends earns the sender a 410', async () => {
    const phone = await phoneOn('apns');
    phone.answer('Shutdown');
    expect(await receiptOf(http, await phone.send('', { ttl: '2', ...asksReceipt }))).toBe(410);
    expect((await phone.ask('GET')).status).toBe(200);
  });

  test.concurrent('a message that is refused gets a 410 at once, and the next goes', async () => {
    const phone = await phoneOn('fcm');
    phone.answer('INVALID_ARGUMENT', { times: 1 });
    const sent = await phone.send('refused', { ttl: '3600', ...asksReceipt });
    await phone.send('next');
    expect(await receiptOf(http, sent)).toBe(410);
    await phone.received();
    expect(phone.texts).toEqual(['next']);
  });

  describe.each(providers)('and %s calls a token dead', (name) => {
    test.concurrent('the device goes, and senders and the app learn of it', async () => {
      const phone = await phoneOn(name);
      // Apple's time of death has to be after the registration, which is in microseconds.
      phone.answer(dead[name], { timestamp: Date.now() + 1 });
      const sent = await phone.send('', { ttl: '3600', ...asksReceipt });
      expect(await receiptOf(http, sent)).toBe(410);
      expect((await phone.send()).status).toBe(404);
      expect((await phone.ask('GET')).json).toMatchObject({ code: 410, errno: 103 });
      const counted = await bridgeMetric('handovers_total', 'myapp', name, ',result="dead"');
      expect(counted).toBeGreaterThan(0);
    });

    test.concurrent('in answer to a TTL of 0, the device goes too', async () => {
      const phone = await phoneOn(name);
      phone.answer(dead[name], { timestamp: Date.now() + 60_000 });
      const refused = async () => (await phone.send('', { ttl: '0' })).status === 404;
      expect(await until(refused)).toBe(true);
    });

    test.concurrent('a device that has a new token by then stays', async () => {
      const { standIn, phone } = await ownApp(`renewed-${name}`, name);
      const one = await phone();
      standIn.delayMs = 1_000;
      one.answer(dead[name], { timestamp: Date.now() + 60_000 });
      await one.send('kept');
      await until(() => standIn.requests > 0, 'the request');
      await one.changeToken();
      await one.received();
      expect((await one.ask('GET')).status).toBe(200);
    });
  });

  test.concurrent('a token that was registered after its time of death stays', async () => {
    const phone = await phoneOn('apns');
    phone.answer('Unregistered', { timestamp: Date.now() - 60_000 });
    await phone.send();
    await failedWith(phone, 'dead');
    expect((await phone.ask('GET')).status).toBe(200);
  });

  test.concurrent("a 404 that is not FCM's word removes nobody", async () => {
    const { phone } = await ownApp('lost', 'fcm');
    const one = await phone();
    one.answer(googleError(404, 'NOT_FOUND'), { times: 1 });
    await one.send('kept');
    await one.received();
    expect(await bridgeMetric('handovers_total', 'lost', 'fcm', ',result="misconfigured"')).toBe(1);
  });

  afterAll(() => expectNoViolations(...providers.map((name) => standIns[name])));
});
