import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { onEachTopology } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { putVersion, Socket } from '../support/clients/socket.ts';
import { until } from '../support/wait.ts';

/*
 * Random sequences of steps run against a real service and against a model: a map from each
 * registered channel to its endpoint and what waits on it. After every step the socket must have
 * been sent everything that waits; after a reconnect, nothing else.
 */

const channel = fc.nat(2);
const sequences = (update) =>
  fc.array(
    fc.oneof(
      { weight: 3, arbitrary: fc.record({ step: fc.constant('register'), channel }) },
      { weight: 5, arbitrary: fc.record({ step: fc.constant('update'), channel, ...update }) },
      { weight: 2, arbitrary: fc.record({ step: fc.constant('acknowledge'), channel }) },
      { weight: 1, arbitrary: fc.record({ step: fc.constant('unregister'), channel }) },
      { weight: 2, arbitrary: fc.record({ step: fc.constant('reconnect'), node: fc.nat(1) }) },
    ),
    { minLength: 8, maxLength: 25 },
  );

const webPush = {
  path: '/',
  sequences: sequences({ topic: fc.constantFrom(undefined, 'a', 'b') }),
  seen: (socket) => socket.notifications.map(({ channelID, version }) => `${channelID} ${version}`),
  acknowledge: (socket, channelID, version) => socket.acknowledge({ channelID, version }),
  async update(http, state, { topic }) {
    const { status, id } = await http.send(state.endpoint, 'x', topic ? { topic } : {});
    const kept = state.waiting.filter((message) => !topic || message.topic !== topic);
    state.waiting = [...kept, { version: id, topic }];
    return status === 201;
  },
};

const simplePush = {
  path: '/simplepush',
  sequences: sequences({
    version: fc.oneof(fc.bigInt(0n, 5n), fc.bigInt(2n ** 63n - 5n, 2n ** 63n - 1n)),
  }),
  seen: (socket) => socket.updates,
  acknowledge: (socket, channelID, version) => socket.acknowledgeVersion(channelID, version),
  async update(http, state, { version }) {
    const { status } = await putVersion(http, state.endpoint, version);
    if (version > (state.highest ?? -1n))
      Object.assign(state, { highest: version, waiting: [{ version }] });
    return status === 200;
  },
};

async function expectAgreement(deployment, http, dialect, steps) {
  const { path } = dialect;
  const ids = [randomUUID(), randomUUID(), randomUUID()];
  const model = new Map();
  let socket = await Socket.greet(deployment, {}, { path });
  // Something of this agent is stored from the start, so its uaid must never change.
  await socket.register();
  /** All that this socket may be sent. A channel that is registered anew may repeat a version. */
  let allowed = new Map();

  for (const { step, channel: index, node, ...update } of steps) {
    const id = ids[index];
    const state = model.get(id);
    if (step === 'register') {
      const { status, pushEndpoint } = await socket.register(id);
      expect([status, pushEndpoint]).toEqual([200, state?.endpoint ?? expect.any(String)]);
      model.set(id, state ?? { endpoint: pushEndpoint, waiting: [] });
    } else if (step === 'unregister') {
      expect((await socket.unregister(id)).status).toBe(200);
      model.delete(id);
      if (state) expect((await http.send(state.endpoint)).status).toBe(404);
    } else if (step === 'reconnect') {
      // On another node nothing orders the hello after the last ack; this answer comes after it.
      await socket.unregister(randomUUID());
      await socket.close();
      const { uaid } = socket;
      socket = await Socket.greet(
        deployment,
        { uaid },
        { path, node: deployment.connection[node] },
      );
      expect(socket.uaid).toBe(uaid);
      allowed = new Map();
    } else if (step === 'update' && state) {
      expect(await dialect.update(http, state, update)).toBe(true);
    } else if (state?.waiting.length > 0) {
      dialect.acknowledge(socket, id, state.waiting.shift().version);
    }

    for (const [id, { waiting }] of model) {
      for (const message of waiting) allowed.set(message, `${id} ${message.version}`);
    }
    await until(() => dialect.seen(socket).length >= allowed.size, 'what waits');
    expect(dialect.seen(socket).sort()).toEqual([...allowed.values()].sort());
  }
  await socket.close();
}

onEachTopology({}, (deployment) => {
  test.each([
    ['Web Push', webPush],
    ['SimplePush', simplePush],
  ])('%s agrees with its model', async (_, dialect) => {
    const http = new Http(deployment());
    const property = fc.asyncProperty(dialect.sequences, (steps) =>
      expectAgreement(deployment(), http, dialect, steps),
    );
    await fc.assert(property, { numRuns: 20, endOnFailure: true });
    expect.hasAssertions();
  });
});
