import { onEachTopology } from '../support/belfry/deployment.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { at, Http, linkOf } from '../support/clients/http.ts';
import { eventMonitor, proveOpen, pushMonitor, stored, ways } from '../support/clients/monitors.ts';
import { inParallel, until } from '../support/wait.ts';

const urgencies = ['very-low', 'low', 'normal', 'high'];
const idsOf = (list) => list.map(({ id }) => id);

onEachTopology({ pushRate: 0, maxBacklog: 5_000 }, (deployment) => {
  let http, other, url, push, set;
  beforeEach(async () => {
    http ??= new Http(deployment());
    other = deployment().connection[1];
    ({ url, push, set } = await http.subscribe());
  });

  describe.each(ways)('by %s', (_, open) => {
    describe.each(['§6', '§6.1'])('RFC 8030', (section) => {
      const target = () => at(other, section === '§6' ? url : set);

      test(`${section} MUST send all that is stored on wait=0, or answer 204`, async () => {
        const empty = await stored(http, target(), {}, open);
        expect([empty.ending.status, empty.items]).toEqual([204, []]);
        const sent = await inParallel(20, 1, (n) => http.send(push, String(n)));
        const full = await stored(http, target(), {}, open);
        expect([full.ending.status, idsOf(full.items)]).toEqual([200, idsOf(sent)]);
      });

      test(`${section} and §5.3 MUST NOT deliver below the Urgency asked for`, async () => {
        for (const urgency of urgencies) await http.send(push, urgency, { urgency });
        for (const [index, urgency] of urgencies.entries()) {
          const { texts } = await stored(http, target(), { urgency }, open);
          expect(texts).toEqual(urgencies.slice(index));
        }
        const live = await open(http, target(), { urgency: 'HIGH' });
        await live.received(1);
        await http.send(push, 'unstored', { ttl: '0' });
        await http.send(push, 'default');
        await http.send(push, 'marker', { urgency: 'High' });
        await live.received(2);
        expect(live.texts).toEqual(['high', 'marker']);
        const { texts } = await stored(http, target(), { urgency: 'normal' }, open);
        expect(texts).toEqual(['normal', 'high', 'default', 'marker']);
        expect((await stored(http, target(), {}, open)).items).toHaveLength(6);
      });
    });

    test('the backlog of a set goes out oldest first, across its members', async () => {
      const members = [
        push,
        ...(await inParallel(2, 1, async () => (await http.subscribe({ set })).push)),
      ];
      const sent = await inParallel(30, 1, (n) => http.send(members[n % 3], String(n)));
      expect(idsOf((await stored(http, set, {}, open)).items)).toEqual(idsOf(sent));
    });

    test('RFC 8030 §6.1 delivers for a member that joins a monitored set', async () => {
      const monitor = await proveOpen(http, await open(http, at(other, set)), push);
      const joined = await http.subscribe({ set });
      await http.send(joined.push, 'joined');
      const [item] = await monitor.received(1);
      expect(item.push ?? linkOf(item.promise, 'push')).toBe(joined.push);
    });

    test('wait=N delivers while it lasts, then ends with 200', async () => {
      await http.send(push, 'stored');
      const long = await open(http, url, { prefer: `wait=${'9'.repeat(30)}` });
      const short = await open(http, url, { prefer: 'wait=1' });
      expect([(await short.ended()).status, short.texts]).toEqual([200, ['stored']]);
      await http.send(push, 'live');
      await long.received(2);
      expect([long.texts, long.ending]).toEqual([['stored', 'live'], undefined]);
    });

    test('Prefer is read by the grammar of RFC 7240', async () => {
      const spellings = [
        'WAIT = 0',
        'wait="0"',
        'wait=00;a=b',
        'a="x,wait=99", wait=0',
        'wait=0,wait=99',
      ];
      for (const prefer of [...spellings, ['handling=lenient', 'wait=0']]) {
        expect((await stored(http, url, { prefer }, open)).ending.status).toBe(204);
      }
    });

    test('no duplicate with prompt acknowledgements at another node', async () => {
      const monitor = await open(http, at(other, url));
      const sent = await inParallel(200, 20, async () => {
        const message = await http.send(push);
        await until(() => idsOf(monitor.items).includes(message.id));
        await http.acknowledge(message.location);
        return message;
      });
      sent.push(await http.send(push, 'marker'));
      await until(() => monitor.texts.includes('marker'));
      expect(idsOf(monitor.items).sort()).toEqual(idsOf(sent).sort());
    });

    test("RFC 8030 §5.3, §5.4 MUST NOT forward Urgency or Topic, nor the sender's other headers", async () => {
      const monitor = await proveOpen(http, await open(http, url), push);
      const hidden = {
        topic: 'hidden',
        cookie: 'a=hidden',
        'x-a': 'hidden',
        'user-agent': 'hidden',
      };
      const sent = await http.send(push, 'x', {
        ...hidden,
        urgency: 'very-low',
        prefer: 'respond-async',
      });
      const shown = JSON.stringify([
        await monitor.received(1),
        (await stored(http, url, {}, open)).items,
        (await http.h2('GET', sent.location)).headers,
      ]);
      expect(shown).not.toMatch(
        /hidden|very-low|"(urgency|topic|ttl|prefer)"|receipt-subscription/i,
      );
    });
  });

  test('RFC 8030 §6 SHOULD and §6.1 MUST link the push resource; §7.2 SHOULD give Last-Modified', async () => {
    const type = 'text/plain;charset=utf8';
    const before = Math.floor(Date.now() / 1000) * 1000;
    const sent = await http.send(push, 'hello', { 'content-type': type });
    const after = Date.now();
    await until(() => Date.now() > after + 1000, 'a later second');
    for (const target of [url, set]) {
      const [{ promise, headers, text }] = (await stored(http, at(other, target))).items;
      expect(promise).toMatchObject({
        ':method': 'GET',
        ':scheme': 'https',
        ':authority': new URL(other.origin).host,
        ':path': new URL(sent.location).pathname,
      });
      expect([linkOf(promise, 'push'), linkOf(headers, 'push'), text]).toEqual([
        push,
        push,
        'hello',
      ]);
      expect(headers).toMatchObject({
        ':status': 200,
        'content-type': type,
        'content-length': '5',
      });
      expect(Date.parse(headers['last-modified'])).toBeGreaterThanOrEqual(before);
      expect(Date.parse(headers['last-modified'])).toBeLessThanOrEqual(after);
    }
  });

  test('RFC 8030 §6.2, §8.3: a message is read and acknowledged at any service', async () => {
    for (const node of deployment().nodes) {
      const sent = await http.send(push, '<script>', { 'content-type': 'text/html; a="é"' });
      const location = at(node, sent.location);
      for (const { text, headers } of [
        await http.h1('GET', location),
        ...(await stored(http, url)).items,
      ]) {
        expect([text, linkOf(headers, 'push')]).toEqual(['<script>', push]);
        expect(headers).toMatchObject({
          'content-type': 'text/html; a="é"',
          'x-content-type-options': 'nosniff',
          'content-security-policy': expect.stringContaining('sandbox'),
        });
      }
      expect((await http.acknowledge(location)).status).toBe(204);
      expect((await http.acknowledge(location)).status).toBe(204);
      expectProblem(await http.h2('GET', location), 404, 'message_not_found');
    }
  });

  test('a message id with any character changed neither reads nor acknowledges', async () => {
    const { id, location } = await http.send(push, 'kept');
    for (const [index, character] of [...id].entries()) {
      const changed = location.replace(
        id,
        [...id].with(index, character === 'A' ? 'B' : 'A').join(''),
      );
      expect((await http.h2('GET', changed)).status).toBe(404);
      expect((await http.acknowledge(changed)).status).toBe(204);
    }
    expect((await http.h2('GET', location)).text).toBe('kept');
  });

  test('an event has the documented fields, over either version of HTTP', async () => {
    const sent = await http.send(push, Buffer.from([0xfb, 0xff]), { 'content-type': 'a/b' });
    for (const version of ['h1', 'h2']) {
      const { headers, text } = await http[version]('GET', url, {
        headers: { accept: 'a/b, Text/Event-Stream; q=0.5', prefer: 'wait=0' },
      });
      expect(headers['content-type']).toBe('text/event-stream');
      expect(JSON.parse(/^event: message\ndata: (.*)\n\n$/.exec(text)[1])).toEqual({
        id: sent.id,
        location: at(deployment().connection[0], sent.location),
        push,
        acceptedAt: expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/),
        data: '-_8',
        headers: { content_type: 'a/b' },
      });
    }
    const { raw } = await proveOpen(http, await eventMonitor(http, url), push);
    expect(raw).toMatch(/^:/);
  });

  test('several monitors share one connection, and one ends without the others', async () => {
    const made = await inParallel(8, 8, () => http.subscribe());
    await inParallel(8 * 40, 32, (n) => http.send(made[n % 8].push));
    const first = pushMonitor(http, made[0].url);
    const rest = made.slice(1).map((each) => http.h2('GET', each.url, { session: first.session }));
    const endings = Promise.all(rest);
    expect(new Set(idsOf(await first.received(320))).size).toBe(320);
    for (const each of made.slice(1)) await http.h2('DELETE', each.url);
    expect((await endings).map(({ status }) => status)).toEqual(Array(7).fill(404));
    await http.send(made[0].push, 'still open');
    expect((await first.received(321))[320].text).toBe('still open');
  });

  test("a backlog of 3,000 is acknowledged as it comes, or all at once, on the monitor's connection", async () => {
    await inParallel(3_000, 200, () => http.send(push, '', { ttl: '600' }));
    const monitor = pushMonitor(http, at(other, url));
    const { session } = monitor;
    const acknowledge = (path) => http.h2('DELETE', other.origin + path, { session });
    const prompt = [];
    session.on(
      'stream',
      (_, promise) => prompt.length < 1_000 && prompt.push(acknowledge(promise[':path'])),
    );
    const items = await monitor.received(3_000);
    const answers = await Promise.all([
      ...prompt,
      ...items.map(({ id }) => acknowledge(`/message/${id}`)),
    ]);
    expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([204]));
    await http.send(push, 'marker');
    expect((await monitor.received(3_001))[3_000].text).toBe('marker');
    expect((await stored(http, url)).texts).toEqual(['marker']);
  });

  test('a client that lowers its stream limit gets the rest within it', async () => {
    const monitor = await proveOpen(http, pushMonitor(http, url), push);
    const limit = (maxConcurrentStreams) =>
      new Promise((resolve) => monitor.session.settings({ maxConcurrentStreams }, resolve));
    await limit(0);
    const sent = await inParallel(30, 1, () => http.send(push, 'x'.repeat(5_000)));
    expect(monitor.items).toEqual([]);
    await limit(3);
    expect(idsOf(await monitor.received(30))).toEqual(idsOf(sent));
  });

  test('a client with a low stream limit gets the whole backlog on wait=0', async () => {
    await inParallel(150, 50, () => http.send(push, 'x'));
    for (const maxConcurrentStreams of [2, 10, 100]) {
      const settings = { maxConcurrentStreams };
      const monitor = pushMonitor(http, url, { prefer: 'wait=0' }, { settings });
      expect([(await monitor.ended()).status, monitor.items.length]).toEqual([200, 150]);
    }
  });

  test('a client that turns push off gets 400, and loses nothing', async () => {
    const monitor = await proveOpen(http, pushMonitor(http, url), push);
    const sending = inParallel(50, 10, () => http.send(push, 'x'));
    await monitor.received(1);
    monitor.session.settings({ enablePush: false });
    expectProblem(await monitor.ended(), 400, 'monitor_unsupported');
    await sending;
    expect((await stored(http, url)).items).toHaveLength(50);
  });

  test.each([
    ['HTTP/1.1', () => http.h1('GET', url, { headers: { accept: '*/*' } })],
    ['q=0', () => http.h1('GET', url, { headers: { accept: 'text/event-stream;q=0' } })],
    ['push off', () => pushMonitor(http, url, {}, { settings: { enablePush: false } }).ended()],
    [
      'no pushed streams',
      () =>
        pushMonitor(
          http,
          url,
          { prefer: 'wait=0' },
          { settings: { maxConcurrentStreams: 0 } },
        ).ended(),
    ],
  ])('a monitor that allows neither way (%s) gets a 400 that names both', async (_, ask) => {
    const open = await proveOpen(http, pushMonitor(http, url), push);
    await http.send(push, 'waiting');
    expectProblem(await ask(), 400, 'monitor_unsupported', /server push.*text\/event-stream/);
    await http.send(push, 'marker');
    expect(await open.received(2)).toHaveLength(2);
  });
});
