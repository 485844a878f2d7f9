import { randomBytes } from 'node:crypto';
import { inParallel, until } from '../support/wait.ts';
import { ApnsStandIn, newApnsToken } from './apns-stand-in.ts';
import { FcmStandIn, newFcmToken } from './fcm-stand-in.ts';
import { handoverFor, openProvider } from './provider-kit.ts';

const taken = { result: 'taken', whole: true };

describe.each([
  ['apns', ApnsStandIn, newApnsToken, 2_850],
  ['fcm', FcmStandIn, newFcmToken, 2_950],
])('%s', (name, Kind, newToken, surelyFits) => {
  let standIn, provider;
  const send = (changes = {}) => provider.send(handoverFor(newToken(), changes));
  const sendMany = (count) => Promise.all(Array.from({ length: count }, () => send()));

  beforeAll(async () => (standIn = await Kind.start()));
  beforeEach(() => (provider = openProvider(name, standIn.fields)));
  afterEach(async () => {
    await provider.close();
    await until(() => standIn.connections === 0);
    const { violations } = standIn;
    standIn.reset();
    if (violations.length > 0) throw new Error(`The stand-in saw: ${violations}`);
  });

  test('sends the keys of autopush, and the message id', async () => {
    const older = { encoding: 'aesgcm', encryption: 'salt=c2FsdA', crypto_key: 'dh=ZGg' };
    const handovers = [
      {},
      { headers: { ...older, content_type: 'a/b' } },
      { body: Buffer.of() },
    ].map((changes) => handoverFor(newToken(), changes));
    for (const handover of handovers) expect(await provider.send(handover)).toEqual(taken);

    const [first, second, third] = handovers.map(({ channelId, messageId, body }) => ({
      chid: channelId,
      ver: messageId,
      ...(body.length > 0 && { body: body.toString('base64url') }),
    }));
    expect(standIn.taken.map(({ data }) => data)).toEqual([
      { ...first, con: 'aes128gcm' },
      { ...second, con: 'aesgcm', enc: 'salt=c2FsdA', cryptokey: 'dh=ZGg' },
      third,
    ]);
    expect(standIn.taken[0].deviceToken).toBe(handovers[0].deviceToken);
  });

  test('sends a body whole up to the last byte that fits, and a url beyond', async () => {
    // A header of two-byte characters, so that counting characters would overshoot.
    const headers = { encoding: 'é'.repeat(9) };
    const sizes = [...Array.from({ length: 120 }, (_, index) => surelyFits + index), 4_096];
    const handovers = sizes.map((size) =>
      handoverFor(newToken(), { headers, body: randomBytes(size) }),
    );
    const answers = await inParallel(sizes.length, 8, (index) => provider.send(handovers[index]));

    const fitting = answers.findIndex(({ whole }) => !whole);
    expect(fitting).toBeGreaterThan(0);
    expect(answers).toEqual(sizes.map((_, index) => ({ result: 'taken', whole: index < fitting })));
    const [{ aps, data }] = standIn.takenFor(handovers[fitting - 1].deviceToken);
    expect([4_095, 4_096]).toContain(Buffer.byteLength(JSON.stringify({ aps, ...data })));
    for (const { deviceToken, channelId, messageId, url } of handovers.slice(fitting)) {
      const sent = standIn.takenFor(deviceToken).map((message) => message.data);
      expect(sent).toEqual([{ chid: channelId, ver: messageId, url }]);
    }
  });

  test('keeps 500 requests in flight, and uses the same connections again', async () => {
    expect(await send()).toEqual(taken);
    const wave = async () => {
      standIn.hang();
      const answers = sendMany(500);
      await until(() => standIn.held === 500);
      standIn.release();
      expect(await answers).toEqual(Array(500).fill(taken));
      return standIn.connections;
    };
    expect(await wave()).toBe(await wave());
  });

  test('is busy while the provider is away or cuts it off, and then goes on', async () => {
    standIn.hang({ times: 1 });
    const cutOff = send();
    await until(() => standIn.held === 1);
    await standIn.close();
    expect(await cutOff).toMatchObject({ result: 'busy', scope: 'unclear' });
    for (const answer of await sendMany(3)) {
      expect(answer).toMatchObject({
        result: 'busy',
        scope: 'destination',
        reason: expect.stringMatching(/ECONNREFUSED/),
      });
    }
    await standIn.reopen();
    expect(await send()).toEqual(taken);
  });

  test('says that the operator must act when it does not trust the certificate', async () => {
    provider = openProvider(name, { ...standIn.fields, caFile: undefined });
    expect(await send()).toEqual({
      result: 'misconfigured',
      scope: 'destination',
      reason: expect.stringMatching(/certificate.*caFile/),
    });
    expect(standIn.requests).toBe(0);
  });

  test.each([200, 301, 400, 404, 410])(
    'takes no word from a stranger who answers %d',
    async (status) => {
      standIn.answer({ status, body: '<html>Hello</html>' });
      expect(await send()).toMatchObject({ result: 'misconfigured', scope: 'destination' });
    },
  );

  test('ends what waits when it closes', async () => {
    // Nothing has been answered yet, so these wait for a connection or a token.
    const answers = sendMany(1_024);
    await provider.close();
    expect(new Set((await answers).map(({ result }) => result))).toEqual(new Set(['busy']));
    expect(await send()).toMatchObject({ result: 'busy', reason: 'The bridge is closing' });
    expect(standIn.requests).toBe(0);
  });

  test('knows what cannot be a device token', () => {
    expect(provider.faultOf(newToken())).toBeUndefined();
    for (const token of ['', 'abcdef', '<0123 4567>', 'é'.repeat(20), 'a'.repeat(5_000)]) {
      expect(provider.faultOf(token)).toMatch(/token is/);
    }
  });
});

test('gives up on providers that hang, and holds up no other app meanwhile', async () => {
  const [apple, google] = await Promise.all([ApnsStandIn.start(), FcmStandIn.start()]);
  const check = async (name, standIn, newToken) => {
    const [slow, other] = [0, 1].map(() => openProvider(name, standIn.fields));
    const deviceToken = newToken();
    standIn.hang({ deviceToken });
    let isOver = false;
    const hung = Promise.all([0, 1].map(() => slow.send(handoverFor(deviceToken))));
    void hung.then(() => (isOver = true));
    await until(() => standIn.held > 0);
    expect(await other.send(handoverFor(newToken()))).toEqual(taken);
    expect(isOver).toBe(false);
    for (const answer of await hung) {
      expect(answer).toMatchObject({ result: 'busy', reason: expect.stringMatching(/in time/) });
    }
    expect(await slow.send(handoverFor(newToken()))).toEqual(taken);
  };
  await Promise.all([check('apns', apple, newApnsToken), check('fcm', google, newFcmToken)]);
});
