import { once } from 'node:events';
import { promisify } from 'node:util';
import pg from 'pg';
import { burst } from '../support/clients/burst.ts';
import { deploy, topologies } from '../support/belfry/deployment.ts';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { onRelease } from '../support/scratch.ts';
import { expectServed, Visitor } from '../support/clients/visitor.ts';
import { inParallel, until } from '../support/wait.ts';

const counts = { ingress: 1, connection: 1, receipt: 1 };

describe.each(topologies)('%s', (topology) => {
  let deployment, large, other;
  beforeAll(async () => {
    deployment = await deploy(topology, { requestTimeout: 60, pushRate: 0 }, { counts });
    [large, other] = ['127.0.0.3', '127.0.0.4'].map((from) => new Visitor(deployment, from));
  });
  afterEach(() => (large.leave(), other.leave()));
  afterAll(() => deployment?.stop());

  /** Stalls whatever writes to a row of the table, until `end` is called. */
  async function lock(table) {
    const blocker = new pg.Client(deployment.databaseUrl);
    await blocker.connect();
    onRelease(() => blocker.end());
    await blocker.query(`begin; select from belfry.${table} for update`);
    return blocker;
  }

  /** A ping may overtake a request, but not the answer to another ping. */
  async function untilRead(session) {
    for (let trip = 0; trip < 2; trip++) await promisify(session.ping).call(session);
  }

  test('a burst of pushes leaves room in the queue for commits, and is taken too', async () => {
    const { push } = await other.subscribe();
    const session = other.session(push);
    const send = () => other.http.h2('POST', push, { session, headers: { ttl: '60' } });
    await send();
    const blocker = await lock('subscriptions');
    const pushes = await burst(large, 4_500, 'POST', push, { headers: { ttl: '60', topic: 'a' } });
    const answer = send();
    await untilRead(session);
    await blocker.end();

    expect((await answer).status).toBe(201);
    await pushes.allAnswered();
    expect([...pushes.refusals]).toEqual([]);
  });

  test('a burst of reads does not overflow the queue for a connection to the database', async () => {
    const { push } = await other.subscribe();
    const { location } = (await other.ask('POST', push, { ttl: '60' }, 'kept')).headers;
    const reads = await burst(large, 3_000, 'GET', location);
    expect((await other.ask('GET', location)).text).toBe('kept');
    await reads.allAnswered();
    expect([...reads.refusals]).toEqual([]);
  });

  test('acknowledgements that nothing called for leave room for those of others', async () => {
    const { url, push } = await other.subscribe();
    const send = async () => (await other.ask('POST', push, { ttl: '60' })).headers.location;
    const [repeated, own] = [(await send()).split('/').at(-1), new URL(await send()).pathname];
    const session = other.session(url);
    const sockets = await inParallel(8, 8, () => large.greet());
    const updates = Array(2_000).fill({ version: repeated });
    const frame = JSON.stringify({ messageType: 'ack', updates });
    const blocker = await lock('messages');
    await inParallel(8, 8, async (n) => {
      for (let count = 0; count < 7; count++) sockets[n].send(frame);
      sockets[n].ws.ping();
      await once(sockets[n].ws, 'pong');
    });
    const answer = other.http.h2('DELETE', new URL(own, url), { session });
    await untilRead(session);
    await blocker.end();
    expect((await answer).status).toBe(204);
    for (const socket of sockets) expect(await socket.ask({})).toEqual({});
  });

  test('of 20,000 requests under way, the address that has them is refused, and no other', async () => {
    const { push } = await other.subscribe();
    const send = (visitor) => visitor.ask('POST', push, { ttl: '0' });
    const begin = (visitor, count) => burst(visitor, count, 'POST', push, { unfinished: true });

    await begin(large, 19_999);
    // Slow bodies hold up nothing else from their address.
    expect((await send(large)).status).toBe(201);
    await begin(large, 1);
    expectPassing(await send(large), 503, 'overloaded', /requests/);
    await expectServed(other);

    await begin(other, 1_100);
    expectPassing(await send(large), 429, 'node_share_used', /requests/);
    await expectServed(other);
    large.leave();
    await until(async () => (await send(large)).status === 201);
  });
});
