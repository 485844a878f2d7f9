import { constants } from 'node:http2';
import { onEachTopology } from '../support/belfry/deployment.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { at, Http } from '../support/clients/http.ts';
import { eventMonitor, pushMonitor, stored, ways } from '../support/clients/monitors.ts';
import { makeAged } from '../support/database/stored-rows.ts';
import { inParallel, until } from '../support/wait.ts';

const linkTo = (receipts) => `<${receipts}>; rel="urn:ietf:params:push:receipt"`;
const outcomes = (items) => items.map(({ id, status }) => `${status} ${id}`).sort();
const as = (status, ...sent) => outcomes(sent.map(({ id }) => ({ id, status })));

onEachTopology({ pushRate: 0 }, (deployment) => {
  let http, url, push, set, receipts;
  /** Asks for a receipt, on the receipt subscription of the test's first message. */
  async function send(headers = {}) {
    const link = receipts && { link: linkTo(receipts) };
    const sent = await http.send(push, 'x', { prefer: 'respond-async', ...link, ...headers });
    receipts ??= sent.receipts;
    return sent;
  }
  async function acknowledged(headers) {
    const sent = await send(headers);
    await http.acknowledge(at(deployment().connection[1], sent.location));
    return sent;
  }
  /** Reading an event stream confirms nothing. */
  const pending = async (from = receipts) =>
    outcomes((await stored(http, from, {}, eventMonitor)).items);
  beforeEach(async () => {
    http ??= new Http(deployment());
    ({ url, push, set } = await http.subscribe());
    receipts = undefined;
  });

  test('RFC 8030 §5.1 MUST answer 202, with the message and a receipt subscription', async () => {
    for (const prefer of [
      'respond-async',
      'Respond-Async; a=b',
      'wait=5,respond-async',
      ['a', 'respond-async'],
    ]) {
      const sent = await http.send(push, '', { prefer });
      expect(sent.status).toBe(202);
      expect(sent.location).toMatch(`${deployment().ingress[0].origin}/message/`);
      expect(sent.receipts).toMatch(`${deployment().receipt[0].origin}/receipt-subscription/`);
    }
    for (const prefer of [
      'respond-asynchronously',
      'a="b, respond-async"',
      'a; respond-async',
      '',
    ]) {
      expect(await http.send(push, '', { prefer })).toMatchObject({
        status: 201,
        receipts: undefined,
      });
    }
  });

  test('RFC 8030 §5.1 SHOULD return the linked receipt subscription, for any subscription', async () => {
    await send();
    ({ push } = await http.subscribe());
    const path = new URL(receipts).pathname;
    for (const link of [
      linkTo(receipts),
      `</a>;rel=b,<${path}>;REL=urn:ietf:params:push:receipt`,
    ]) {
      expect(await send({ link })).toMatchObject({ status: 202, receipts });
    }
    expect(await send({ ttl: '0' })).toMatchObject({ status: 202, receipts });
  });

  test('RFC 8030 §5.1 MUST answer 400 to an invalid receipt subscription', async () => {
    const kept = await send({ topic: 'a' });
    expect((await http.h2('DELETE', receipts)).status).toBe(204);
    for (const target of [receipts, set, '/receipt-subscription/unknown']) {
      for (const headers of [{}, { ttl: '0' }, { prefer: '' }]) {
        const refused = await send({ link: linkTo(target), topic: 'a', ...headers });
        expectProblem(refused, 400, 'receipt_subscription_invalid');
      }
    }
    expect((await stored(http, url)).items).toMatchObject([{ id: kept.id }]);
    expect((await http.acknowledge(kept.location)).status).toBe(204);
  });

  describe.each(ways)('by %s', (_, open) => {
    test('RFC 8030 §6.2 MUST give 204 on acknowledgement, not on delivery', async () => {
      const [first, second] = [await acknowledged(), await send()];
      const monitor = await open(http, receipts);
      expect(outcomes(await monitor.received(1))).toEqual(as(204, first));
      await stored(http, url);
      const marker = await acknowledged();
      expect(outcomes(await monitor.received(2))).toEqual(as(204, first, marker));
      await http.acknowledge(second.location);
      expect((await monitor.received(3))[2]).toMatchObject({
        id: second.id,
        status: 204,
        text: '',
      });
    });

    test('RFC 8030 §6.2, §6.3, §7.2 MUST give 410 on expiry, unsubscribing and removal of the set', async () => {
      const sent = [await send({ ttl: '1' }), await send()];
      const monitor = await open(http, receipts);
      expect(outcomes(await monitor.received(1))).toEqual(as(410, sent[0]));
      ({ push } = await http.subscribe({ set }));
      sent.push(await send());
      await http.h2('DELETE', url);
      await monitor.received(2);
      await http.h2('DELETE', set);
      expect(outcomes(await monitor.received(3))).toEqual(as(410, ...sent));
    });

    test('RFC 8030 §7.3 MUST end the monitor of a removed receipt subscription with 404', async () => {
      await acknowledged();
      const monitor = await open(http, receipts);
      await monitor.received(1);
      await http.h1('DELETE', receipts);
      const code = 'receipt_subscription_not_found';
      expect(await monitor.ended()).toMatchObject({ status: 404, json: { code } });
      for (const method of ['GET', 'DELETE'])
        expectProblem(await http.h2(method, receipts), 404, code);
    });
  });

  test('RFC 8030 §5.4 SHOULD suppress the receipt of a replaced message', async () => {
    const replaced = await send({ topic: 'a' });
    await stored(http, url);
    const next = await http.send(push, '', { topic: 'a', prefer: 'respond-async' });
    await http.acknowledge(replaced.location);
    await http.acknowledge(next.location);
    expect([await pending(), await pending(next.receipts)]).toEqual([[], as(204, next)]);
  });

  test('an expired message owes its 410 even if replaced or acknowledged before the sweep', async () => {
    const sent = [await send({ topic: 'a', ttl: '1' }), await send({ ttl: '1' })];
    await until(async () => (await http.h2('GET', sent[1].location)).status === 404);
    await Promise.all([http.send(push, '', { topic: 'a' }), http.acknowledge(sent[1].location)]);
    const monitor = await eventMonitor(http, receipts);
    expect(outcomes(await monitor.received(2))).toEqual(as(410, ...sent));
  });

  test('acknowledgements that race each other and an unsubscribe leave one outcome', async () => {
    const sent = await inParallel(40, 1, () => send());
    const acknowledge = ({ location }) =>
      deployment().nodes.map((node) => http.acknowledge(at(node, location)));
    await Promise.all([...sent.flatMap(acknowledge), http.h2('DELETE', url)]);
    const ids = (await pending()).map((outcome) => outcome.slice(4));
    expect(ids.sort()).toEqual(sent.map(({ id }) => id).sort());
  });

  test('every message accepted while unsubscribing gets its 410', async () => {
    const accepted = [await send()];
    let removal;
    await inParallel(30, 30, async () => {
      for (let sent = await send(); sent.status !== 404; sent = await send()) {
        if (sent.status === 202) accepted.push(sent);
        if (accepted.length > 100) removal ??= http.h2('DELETE', url);
      }
    });
    expect((await removal).status).toBe(204);
    expect(await pending()).toEqual(as(410, ...accepted));
  });

  test('several readers see a receipt, and the first confirmation removes it for all', async () => {
    const sent = await send();
    const readers = [await eventMonitor(http, receipts), await eventMonitor(http, receipts)];
    await http.acknowledge(sent.location);
    const event = { event: 'receipt', id: sent.id, location: sent.location, status: 204, text: '' };
    for (const reader of readers) expect(await reader.received(1)).toEqual([event]);
    const stranger = await http.send(push, '', { prefer: 'respond-async' });
    await http.h2('DELETE', `${stranger.receipts}/${sent.id}`);
    expect(await pending()).toEqual(as(204, sent));
    for (const version of ['h1', 'h2']) {
      expect((await http[version]('DELETE', `${receipts}/${sent.id}`)).status).toBe(204);
    }
    expect((await stored(http, receipts)).ending.status).toBe(204);
  });

  test('RFC 8030 §6.3: receipts kept while nobody read are pushed, and then gone', async () => {
    const sent = [await acknowledged(), ...(await inParallel(300, 50, () => acknowledged()))];
    const monitor = await stored(http, receipts);
    expect([monitor.ending.status, outcomes(monitor.items)]).toEqual([200, as(204, ...sent)]);
    expect(await pending()).toEqual([]);
  });

  test.each(['NGHTTP2_REFUSED_STREAM', 'NGHTTP2_CANCEL'])(
    'a receipt met with %s is kept',
    async (code) => {
      const sent = await inParallel(6, 1, () => acknowledged());
      const refused = sent.filter((_, index) => index % 2);
      const monitor = pushMonitor(http, receipts, { prefer: 'wait=0' });
      monitor.session.on('stream', (stream, promise) => {
        if (refused.some(({ id }) => promise[':path'].endsWith(id))) stream.close(constants[code]);
      });
      await monitor.ended();
      expect(await pending()).toEqual(as(204, ...refused));
    },
  );

  test('a receipt is kept when the client has no room for its promise, or goes away', async () => {
    const sent = await acknowledged();
    await pushMonitor(
      http,
      receipts,
      { prefer: 'wait=0' },
      { maxReservedRemoteStreams: 0 },
    ).ended();
    const leaving = pushMonitor(http, receipts);
    leaving.session.on('stream', leaving.close);
    await leaving.ended();
    expect(await pending()).toEqual(as(204, sent));
  });

  test('RFC 8030 §7.3 MUST signal an expired receipt subscription; receipts last 7 days', async () => {
    const recent = await makeAged(deployment(), 'receipts', 'created_at', '6 days', acknowledged);
    const unused = (make) =>
      makeAged(deployment(), 'receipt_subscriptions', 'used_at', '8 days', make);
    const fresh = () => http.send(push, '', { prefer: 'respond-async' });
    const owed = await unused(fresh);
    await makeAged(deployment(), 'receipts', 'created_at', '8 days', acknowledged);
    const monitor = await unused(async () => {
      const sent = await fresh();
      await http.acknowledge(sent.location);
      const monitor = await eventMonitor(http, sent.receipts);
      await monitor.received(1);
      await http.h2('DELETE', `${sent.receipts}/${sent.id}`);
      return monitor;
    });
    expect((await monitor.ended()).json.code).toBe('receipt_subscription_not_found');
    await until(async () => (await pending()).length < 2);
    expect(await pending()).toEqual(as(204, recent));
    await http.acknowledge(owed.location);
    expect(await pending(owed.receipts)).toEqual(as(204, owed));
  });
});
