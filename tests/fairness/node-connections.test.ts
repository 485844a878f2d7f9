import { once } from 'node:events';
import { clientsOf } from '../support/belfry/control.ts';
import { deploy, topologies } from '../support/belfry/deployment.ts';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { collect } from '../support/clients/http.ts';
import { expectServed, Visitor } from '../support/clients/visitor.ts';
import { inParallel, until } from '../support/wait.ts';

const limit = 20;
const reserve = 8;
const proxy = '127.0.0.2';
const counts = { ingress: 1, connection: 1, receipt: 1 };

describe.each(topologies)('%s', (topology) => {
  let deployment, node;
  const visitors = [];

  function runWith(settings) {
    beforeAll(async () => {
      const common = { maxConnections: limit, requestTimeout: 60, trustedProxy: proxy };
      deployment = await deploy(topology, { ...common, ...settings }, { counts });
      [node] = deployment.connection;
    });
    afterAll(() => deployment?.stop());
  }

  afterEach(async () => {
    for (const visitor of visitors.splice(0)) visitor.leave();
    await until(async () => (await clientsOf(node)) === 0);
  });

  function visit(from, naming = {}) {
    visitors.push(new Visitor(deployment, from, naming));
    return visitors.at(-1);
  }

  const subscribing = (visitor) => visitor.ask('POST', `${node.origin}/subscribe`);
  const warnings = () => node.log.split('\n').filter((line) => line.includes('--trusted-proxy'));

  /** Each `visitorOf(n)` is in one /64, which fills the node. */
  async function expectPrefixRefusedFirst(visitorOf, other) {
    await inParallel(limit, 1, (n) => visitorOf(n + 1).greet());
    expectPassing(await subscribing(visitorOf(98)), 503, 'overloaded');
    await inParallel(2, 1, () => other.greet());
    expectPassing(await subscribing(visitorOf(99)), 429, 'node_share_used', /connections/);
    await expect(visitorOf(99).greet()).rejects.toThrow('429');
    await expectServed(other);
  }

  describe('with no PROXY header', () => {
    runWith({ maxStreams: 50 });

    test('one address may have the whole limit, and others are still served', async () => {
      const [large, other] = [visit('127.0.0.3'), visit('127.0.0.4')];
      const sockets = await inParallel(limit, 1, () => large.greet());
      expectPassing(await subscribing(large), 503, 'overloaded');
      await expectServed(other);

      await inParallel(2, 1, () => other.greet());
      expectPassing(await subscribing(large), 429, 'node_share_used', /connections/);
      await expect(large.greet()).rejects.toThrow('429');
      for (const socket of sockets) expect(await socket.ask({})).toEqual({});
    });

    test('when many have used up the reserve, the node is full for all', async () => {
      await inParallel(limit + reserve, 1, (n) => visit(`127.0.1.${n + 1}`).greet());
      for (const from of ['127.0.1.1', '127.0.0.4']) {
        expectPassing(await subscribing(visit(from)), 503, 'overloaded');
      }
    });

    test('sockets that never shake hands take neither the reserve nor the last surplus', async () => {
      const silent = visit('127.0.0.3');
      const sockets = await inParallel(limit + 128 + 30, 1, () => silent.silent(node));
      await until(() => sockets.slice(-30).every((socket) => socket.destroyed));
      expect(sockets.filter((socket) => !socket.destroyed)).toHaveLength(limit + 128);
      await expectServed(visit('127.0.0.4'));

      const second = visit('127.0.0.5');
      await inParallel(4, 1, () => second.greet());
      expectPassing(await subscribing(second), 429, 'node_share_used');
      await Promise.all(sockets.slice(0, -30).map((socket) => once(socket.end(), 'close')));
    });

    test('WebSockets behind a trusted proxy count against the prefix of their client', async () => {
      await expectPrefixRefusedFirst(
        (n) => visit(proxy, { forwardedFor: `2001:db8:0:1::${n}` }),
        visit(proxy, { forwardedFor: '2001:db8:1::1' }),
      );
      expect(warnings()).toEqual([]);
    });

    test('so do event streams', async () => {
      const [large, other] = ['192.0.2.1', '192.0.2.2'].map((forwardedFor) =>
        visit(proxy, { forwardedFor }),
      );
      const urls = await inParallel(limit + 3, 1, async () => (await other.subscribe()).url);
      const statuses = await inParallel(urls.length, 1, async (n) => {
        const visitor = n === limit || n === limit + 1 ? other : large;
        return (await visitor.eventStream(urls[n])).statusCode;
      });
      expect(statuses).toEqual([...Array(limit + 2).fill(200), 429]);
    });

    test('monitors that share HTTP/2 connections are shared out too', async () => {
      const front = visit(proxy);
      const { url } = await front.subscribe();
      const sessions = [front.session(url), front.session(url)];
      const headers = { ':path': new URL(url).pathname, accept: 'text/event-stream' };
      let turn = 0;
      async function monitor(client) {
        const request = { ...headers, prefer: 'wait=60', 'x-forwarded-for': client };
        const stream = sessions[turn++ % 2].request(request);
        stream.on('error', (error) => (stream.failure = error));
        const [response] = await once(stream, 'response');
        const status = response[':status'];
        return status === 200 ? { status, stream } : collect(stream, status, response);
      }

      const monitors = await inParallel(4 * limit, 10, () => monitor('192.0.2.1'));
      expect(monitors.map(({ status }) => status)).toEqual(Array(4 * limit).fill(200));
      expectPassing(await monitor('192.0.2.1'), 503, 'overloaded', /monitors/);
      const others = await inParallel(5, 1, () => monitor('192.0.2.2'));
      expect(others.map(({ status }) => status)).toEqual(Array(5).fill(200));
      expectPassing(await monitor('192.0.2.1'), 429, 'node_share_used', /monitors/);

      for (const { stream } of monitors.slice(0, 6)) stream.close();
      await until(async () => (await monitor('192.0.2.1')).status === 200);
    });

    test('a proxy that is not trusted is one address, and is warned of once', async () => {
      const behind = (n) => visit('127.0.0.3', { forwardedFor: `192.0.2.${n}` });
      await inParallel(limit, 1, (n) => behind(n).greet());
      expectPassing(await subscribing(behind(99)), 503, 'overloaded');
      await until(() => warnings().length > 0, 'the warning', 5_000);
      expect(warnings().map((line) => JSON.parse(line).level)).toEqual(['warn']);
      expect(node.log).not.toMatch(/192\.0\.2\.|127\.0\.0\.3/);
    });
  });

  describe('with --proxy-protocol', () => {
    runWith({ proxyProtocol: true });

    test('connections count against the prefix in their header', async () => {
      await expectPrefixRefusedFirst(
        (n) => visit(proxy, { source: `2001:db8:0:1::${n}` }),
        visit(proxy, { source: '2001:db8:1::1' }),
      );
      expect(warnings()).toEqual([]);
    });

    test('the header of another peer gains it nothing, and is warned of once', async () => {
      const forger = (n) => visit('127.0.0.3', { source: `2001:db8:${n}::1` });
      await inParallel(limit, 1, (n) => forger(n).greet());
      expectPassing(await subscribing(forger(99)), 503, 'overloaded');
      await expectServed(visit(proxy, { source: '2001:db8:0:2::1' }));
      expect(warnings()).toHaveLength(1);
      expect(node.log).not.toMatch(/2001:db8|127\.0\.0\.3/);
    });
  });
});
