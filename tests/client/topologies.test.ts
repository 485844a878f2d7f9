// What has to hold both with one process and with a cluster. The tests share one of each.
import * as fs from 'node:fs';
import { Agent } from 'node:https';
import { join } from 'node:path';
import { generateVapidKeys } from '@belfry/client';
import { sendNotification } from 'web-push';
import { onEachTopology } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { inParallel, until } from '../support/wait.ts';
import { agentOf, closeParties, commandsOf, consume, linesOf, reach, senderOf } from './parties.ts';

const vapid = { ...generateVapidKeys(), subject: 'mailto:test@example.org' };

onEachTopology({ pushRate: 0, drainSeconds: 0.2 }, (deployment) => {
  afterEach(closeParties);

  describe.each(['push', 'event-stream'])('by %s', (transport) => {
    const parties = async (subscribing = {}) => {
      const options = { ...reach(deployment()), transport };
      const agent = agentOf(options);
      const subscription = await agent.subscribe(subscribing);
      return { options, agent, subscription, sender: senderOf({ ...options, vapid }) };
    };

    test('every kind of body arrives, and one that cannot be decrypted stops nothing', async () => {
      const { agent, subscription, sender } = await parties();
      const other = await agent.subscribe();
      const { endpoint } = subscription;
      await sender.send(subscription, 'new ✓');
      await sender.send(subscription, 'old', { encoding: 'aesgcm' });
      await sender.send(subscription);
      await sender.send({ endpoint }, 'plain');
      await sender.send({ endpoint, keys: other.keys }, 'for other keys');
      await new Http(deployment()).send(endpoint, 'short', { 'content-encoding': 'aes128gcm' });
      const { received } = consume(agent);
      await received(6);
      await sender.send(other, Uint8Array.of(0xff, 0));

      const messages = await received(7);
      const error = expect.objectContaining({ message: expect.stringMatching(/^Cannot decrypt/) });
      expect(messages).toMatchObject([
        { text: 'new ✓', encrypted: true, endpoint, error: undefined },
        { text: 'old', encrypted: true },
        { text: '', encrypted: false, error: undefined },
        { text: 'plain', encrypted: false },
        { text: '', error },
        { text: '', error },
        { encrypted: true, endpoint: other.endpoint },
      ]);
      expect([...messages[6].data]).toEqual([0xff, 0]);
      expect(Math.abs(messages[0].acceptedAt - Date.now())).toBeLessThan(60_000);
    });

    test('a burst shares one receipt subscription, and each message gets its receipt', async () => {
      const count = async () => (await deployment().sql(receiptSubscriptions))[0].count;
      const { agent, subscription, sender } = await parties();
      const before = await count();
      const { received } = consume(agent);
      const sent = await inParallel(150, 50, (n) =>
        sender.send(subscription, String(n), { receipt: true }),
      );
      const receipts = await Promise.all(sent.map(({ receipt }) => receipt));
      expect(receipts).toEqual(sent.map(() => ({ outcome: 'delivered' })));
      expect(new Set((await received(150)).map(({ text }) => text)).size).toBe(150);
      expect(await count()).toBe(before + 1);
      await sender.close();
      expect(await count()).toBe(before);
    });

    test('a newer monitor ends the older, and removing the set ends the newer', async () => {
      const { options, agent, subscription, sender } = await parties();
      const older = consume(agent);
      await sender.send(subscription, 'one');
      await older.received(1);
      const newer = consume(agentOf({ ...options, saved: agent.save() }));
      expect(await older.ended).toMatchObject({ kind: 'replaced', status: 409 });

      expect(await agent.prune()).toEqual([]);
      await new Http(deployment()).h2('DELETE', agent.save()[0].set);
      expect(await newer.ended).toMatchObject({ kind: 'gone', status: 404 });
      await expect(sender.send(subscription, 'two')).rejects.toMatchObject({ kind: 'gone' });
      expect(await agent.prune()).toEqual([subscription]);
      expect((await agent.subscribe()).endpoint).not.toBe(subscription.endpoint);
    });

    test('unsubscribing makes a waiting message undelivered', async () => {
      const { agent, subscription, sender } = await parties();
      const sent = await sender.send(subscription, 'never read', { receipt: true });
      await agent.unsubscribe(subscription);
      expect(await sent.receipt).toEqual({ outcome: 'undelivered' });
      expect(agent.subscriptions).toEqual([]);
    });

    test('less urgent messages wait, and a signal ends the iteration quietly', async () => {
      const { agent, subscription, sender } = await parties();
      await sender.send(subscription, 'later', { urgency: 'low' });
      await sender.send(subscription, 'now', { urgency: 'high' });
      const stop = new AbortController();
      const urgent = consume(agent, { urgency: 'high', signal: stop.signal });
      expect(await urgent.received(1)).toMatchObject([{ text: 'now' }]);
      stop.abort();
      expect(await urgent.ended).toBeUndefined();
    });
  });

  test('a subscription that replaces the only one is heard by the running monitor', async () => {
    const options = reach(deployment());
    const [agent, sender] = [agentOf(options), senderOf(options)];
    const old = await agent.subscribe();
    const { received } = consume(agent);
    await sender.send(old, 'old');
    await received(1);
    await agent.unsubscribe(old);
    await sender.send(await agent.subscribe(), 'new');
    expect(await received(2)).toMatchObject([{ text: 'old' }, { text: 'new' }]);
  });

  test('a restricted subscription takes messages from its key alone', async () => {
    const options = reach(deployment());
    const subscription = await agentOf(options).subscribe({
      applicationServerKey: vapid.publicKey,
    });
    await expect(senderOf(options).send(subscription, 'x')).rejects.toMatchObject({
      kind: 'refused',
      code: 'vapid_required',
    });
    expect((await senderOf({ ...options, vapid }).send(subscription, 'x')).status).toBe(201);
  });

  test('a receipt subscription that the service has forgotten is renewed', async () => {
    const options = reach(deployment());
    const [agent, sender] = [agentOf(options), senderOf(options)];
    const subscription = await agent.subscribe();
    consume(agent);
    const outcome = async () => (await sender.send(subscription, 'x', { receipt: true })).receipt;
    expect(await outcome()).toEqual({ outcome: 'delivered' });
    await deployment().sql('DELETE FROM receipt_subscriptions');
    const renewed = await Promise.all([outcome(), outcome()]);
    expect(renewed).toEqual([{ outcome: 'delivered' }, { outcome: 'delivered' }]);
  });

  test('web-push and send --receipt reach listen, with the flags of the banner', async () => {
    const { dataDir, ca, connection } = deployment();
    const commands = commandsOf({ url: connection[0].origin, dataDir });
    const listen = await commands.listen('--count', '2');
    expect(Object.keys(listen.subscription)).toEqual(['endpoint', 'expirationTime', 'keys']);
    await sendNotification(listen.subscription, 'From web-push', {
      agent: new Agent({ ca }),
      vapidDetails: vapid,
    });
    const sent = await commands.run('send', ['--receipt', 'Hello']);
    expect(sent).toMatchObject({ code: 0, stdout: expect.stringMatching(/^Delivered/) });
    expect((await listen.exited).code).toBe(0);
    expect(linesOf(listen)).toEqual(['From web-push', 'Hello']);

    const [folder] = fs.readdirSync(join(dataDir, 'client'));
    const files = fs.readdirSync(join(dataDir, 'client', folder));
    expect(files).toEqual(['subscription.json', 'vapid.json']);
    const modeOf = (file) => fs.statSync(join(dataDir, 'client', folder, file)).mode & 0o777;
    expect(files.map(modeOf)).toEqual([0o600, 0o600]);
  });

  test('nothing is lost to a drain and a restart', async () => {
    const { ingress, connection, receipt } = deployment();
    const nodes = [...new Set([ingress[0], connection[0], receipt[0]])];
    const faults = [];
    const agent = agentOf({ ...reach(deployment()), onRetry: (error) => faults.push(error) });
    const sender = senderOf(reach(deployment()));
    const subscription = await agent.subscribe();
    const messages = agent.messages();
    const before = await sender.send(subscription, 'before', { receipt: true });
    const { value: first } = await messages.next();
    const next = messages.next();

    await Promise.all(nodes.map((node) => node.stop('SIGTERM')));
    await until(() => faults.length > 0);
    expect(faults[0]).toMatchObject({ status: 503, code: 'draining', retryAfterMs: 1000 });
    const acknowledged = first.acknowledge();
    const during = sender.send(subscription, 'during');
    await Promise.all(nodes.map((node) => node.start()));

    await Promise.all([acknowledged, during]);
    expect((await next).value.text).toBe('during');
    expect(await before.receipt).toEqual({ outcome: 'delivered' });
  });
});

const receiptSubscriptions = 'SELECT count(*)::int FROM receipt_subscriptions';
