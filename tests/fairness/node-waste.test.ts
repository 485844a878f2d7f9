import { burst } from '../support/clients/burst.ts';
import { deploy, topologies } from '../support/belfry/deployment.ts';
import { startFlood } from '../support/clients/flood.ts';
import { vapidSigner } from '../support/clients/vapid-signer.ts';
import { expectServed, Visitor } from '../support/clients/visitor.ts';
import { inParallel, until } from '../support/wait.ts';

const counts = { ingress: 1, connection: 1, receipt: 1 };

describe.each(topologies)('%s', (topology) => {
  let deployment, honest;
  beforeAll(async () => {
    deployment = await deploy(topology, { maxConnections: 200 }, { counts });
    honest = new Visitor(deployment, '127.0.0.4');
  });
  afterAll(() => deployment?.stop());

  // Each is more than the node has room for: in its queue for commits, or among its connections.
  test.each([
    ['unknown endpoints', 6_000, '127.0.0.61', ['404', '429']],
    ['handshakes', 500, '127.0.0.62', ['handshake', 'lost']],
    ['hellos', 500, '127.0.0.63', ['hello', '429', '503', '1013', 'lost']],
  ])('others are served under a flood of %s', async (kind, atOnce, from, expected) => {
    await expectServed(honest);
    const flood = await startFlood(deployment, kind, { atOnce, from, seconds: 30 });
    await inParallel(8, 2, () => expectServed(honest));
    expect(flood.running).toBe(true);
    const answers = Object.keys((await flood.stop()).answers);
    expect(answers).toContain(expected[0]);
    // A 429 to a paced flood comes with a GOAWAY, which turns back the requests that cross it.
    const possible = answers.includes('429') ? [...expected, 'lost'] : expected;
    expect(possible).toEqual(expect.arrayContaining(answers));
  });

  test('a new signature is checked before the bad ones that were there first', async () => {
    const { push } = await honest.subscribe();
    const session = honest.session(push);
    const send = (headers) =>
      honest.http.h2('POST', push, { session, headers: { ttl: '60', ...headers } });
    await send({});
    const [signer, forger] = [vapidSigner(push), new Visitor(deployment, '127.0.0.64')];
    const authorization = `vapid t=${vapidSigner(push).token()}, k=${signer.key}`;
    const headers = { ttl: '60', authorization };
    const forged = await burst(forger, 4_000, 'POST', push, { headers });
    await until(() => forged.refusals.size > 0);

    expect((await send(signer.headers())).status).toBe(201);
    expect(forged.answered).toBeLessThan(3_000);
    expect([...forged.refusals]).toEqual(['vapid_invalid']);
    forger.leave();
  });

  test('a large sender whose endpoints are all dead gets each 404, beside others', async () => {
    const options = { atOnce: 5_000, count: 5_000, insistOn: 404, seconds: 55, from: '127.0.0.65' };
    await expectServed(honest);
    const flood = await startFlood(deployment, 'unknown endpoints', options);
    await expectServed(honest);
    const { answers, firstAfter } = await flood.ended();
    expect(answers[404]).toBe(5_000);
    // A request may wait 10 s for its turn. Only a machine that needs longer may send any back.
    const early = Object.keys(firstAfter).filter(
      (answer) => answer !== '404' && firstAfter[answer] < 10,
    );
    expect(early).toEqual([]);
    expect(['404', '429', '503', 'lost']).toEqual(expect.arrayContaining(Object.keys(answers)));
  });
});
