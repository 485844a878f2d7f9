import { once } from 'node:events';
import { randomUUID } from 'node:crypto';
import { deploy } from '../support/belfry/deployment.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { Http, linkOf } from '../support/clients/http.ts';
import { eventMonitor, stored } from '../support/clients/monitors.ts';
import { rawExchange, requestHead } from '../support/clients/raw-http1.ts';
import { putVersion, Socket } from '../support/clients/socket.ts';
import { vapidSigner } from '../support/clients/vapid-signer.ts';

/* Requests as real senders and proxies leave them. The parsers' own tests try many more spellings. */

let deployment, http, url, push;
beforeAll(async () => {
  // The second ingress node has the settings for senders that do not follow the RFC.
  deployment = await deploy(
    'split',
    {},
    {
      counts: { ingress: 2, connection: 1, receipt: 1 },
      each: (service, index) =>
        service !== 'ingress' || index === 1 ? { defaultTtl: 90, goneStatus: 410 } : {},
    },
  );
  http = new Http(deployment);
});
afterAll(() => deployment?.stop());
beforeEach(async () => {
  ({ url, push } = await http.subscribe());
});

/** Header lines exactly as they are given, which Node's clients would join or refuse. */
async function post(target, ...lines) {
  const head = requestHead('POST', target, ...lines, 'Content-Length: 1', 'Connection: close');
  return (await rawExchange(deployment, target, `${head}x`)).at(-1);
}
const waiting = async (at = url) => (await stored(http, at, {}, eventMonitor)).items;
const onLenientNode = (endpoint) => deployment.ingress[1].origin + new URL(endpoint).pathname;

async function simplePushEndpoint() {
  const socket = await Socket.greet(deployment, {}, { path: '/simplepush' });
  const { pushEndpoint, channelID } = await socket.register(randomUUID());
  return { pushEndpoint, remove: () => socket.unregister(channelID) };
}

describe.each(['h1', 'h2'])('over %s', (version) => {
  const ask = (method, target, headers = {}, body = undefined) =>
    http[version](method, target, { headers, body });

  test("Sygnal's padded Topic is taken, and is the same as the one without padding", async () => {
    const topic = 'KT_bhozU196tNhXVsoCxGq9v4bKaoA';
    for (const spelling of [`${topic}==`, topic, [`${topic}==`, `${topic}==`]]) {
      const { status } = await ask('POST', push, { ttl: '60', topic: spelling }, 'x');
      expect([status, (await waiting()).length]).toEqual([201, 1]);
    }
  });

  test('a TTL that is given twice is taken, unless the two differ', async () => {
    const { status, headers } = await ask('POST', push, { ttl: ['86400', '86400'] }, 'x');
    expect([status, headers.ttl]).toEqual([201, '86400']);
    expectProblem(await ask('POST', push, { ttl: ['86400', '60'] }, 'x'), 400, 'ttl_invalid');
  });

  test('a damaged URL reaches its subscription', async () => {
    const { origin, pathname } = new URL(push);
    const token = pathname.split('/').at(-1);
    const paths = [
      ...['/', '//', '?up=1', '/?up=1', '%20', '%0A', '=', ';a=b'].map((end) => pathname + end),
      `/${pathname}`,
      `/push//${token}`,
      `/Push/${token}`,
      `/push/${Buffer.from(token).toString('hex').replace(/../g, '%$&')}`,
    ];
    for (const path of paths) {
      const { status } = await ask('POST', origin + path, { ttl: '60' }, path);
      expect([path, status, (await ask('GET', origin + path)).status]).toEqual([path, 201, 200]);
    }
    expect((await waiting()).map(({ text }) => text)).toEqual(paths);
  });

  test('a GET of an endpoint says that it is UnifiedPush, and stores nothing', async () => {
    const restricted = await http.subscribe({ key: vapidSigner(push).key });
    for (const endpoint of [push, restricted.push]) {
      const { status, headers, text } = await ask('GET', endpoint);
      expect([status, headers['content-type']]).toEqual([200, 'application/json']);
      expect(JSON.parse(text)).toEqual({ unifiedpush: { version: 1 } });
      expect(await ask('HEAD', endpoint)).toMatchObject({ status: 200, text: '' });
    }
    expect(await waiting()).toEqual([]);
    await ask('DELETE', url);
    expectProblem(await ask('GET', push), 404, 'subscription_not_found');
  });

  test('Allow names exactly the methods that an endpoint takes', async () => {
    const methods = ['GET', 'HEAD', 'POST', 'PUT', 'DELETE', 'PATCH', 'OPTIONS'];
    for (const endpoint of [push, (await simplePushEndpoint()).pushEndpoint]) {
      const answers = await Promise.all(methods.map((one) => ask(one, endpoint, { ttl: '60' })));
      const taken = methods.filter((_, index) => answers[index].status < 300).join(', ');
      const offers = answers.filter(({ status }) => status === 204 || status >= 300);
      expect(new Set(offers.map(({ status, headers }) => `${status} ${headers.allow}`))).toEqual(
        new Set([`204 ${taken}`, `405 ${taken}`]),
      );
    }
  });

  test('a repeated Expect is told to go on', async () => {
    const headers = { ttl: '60', expect: '100-continue, 100-continue' };
    const request =
      version === 'h1'
        ? http.openH1('POST', push, { headers })
        : http
            .connect(push)
            .request({ ':method': 'POST', ':path': new URL(push).pathname, ...headers });
    await once(request, 'continue');
    await once(request.end('x'), 'response');
    expect(await waiting()).toMatchObject([{ text: 'x' }]);
  });
});

test('with every header repeated, the device gets one clean value of each', async () => {
  const signer = vapidSigner(push);
  const restricted = await http.subscribe({ key: signer.key });
  const { receipts } = await http.send(push, '', { prefer: 'respond-async' });
  const lines = [
    'TTL: "60";',
    'Topic: YQ==',
    'Prefer: respond-async,',
    `Link: <${receipts}/>; rel="urn:ietf:params:push:receipt";`,
    `Authorization: WebPush ${signer.token()}`,
    'Content-Type: application/octet-stream;',
    'Content-Encoding: "AESGCM"',
    'Encryption: keyid=p256dh;salt="c2FsdA==";',
    `Crypto-Key: dh=ZGg=;p256ecdsa=${signer.key}=`,
  ];
  const sent = await post(restricted.push, 'Authorization: Basic YTpi', ...lines, ...lines);
  expect([sent.status, sent.headers.ttl]).toEqual([202, '60']);
  expect(linkOf(sent.headers, 'push:receipt')).toBe(receipts);
  expect((await waiting(restricted.url)).map(({ headers }) => headers)).toEqual([
    {
      content_type: 'application/octet-stream',
      encoding: 'aesgcm',
      encryption: 'salt=c2FsdA',
      crypto_key: 'dh=ZGg',
    },
  ]);
});

test('a quoted Urgency counts, from a sender and from a monitor', async () => {
  await http.send(push, 'low', { urgency: '"Low",' });
  await http.send(push, 'normal', { urgency: '' });
  expect((await stored(http, url, { urgency: '"normal";' })).texts).toEqual(['normal']);
});

test('a repeated Content-Type still restricts a subscription', async () => {
  const type = 'application/webpush-options+json';
  const made = await http.h1('POST', `${deployment.connection[0].origin}/subscribe`, {
    headers: { 'content-type': [type, type] },
    body: JSON.stringify({ vapid: vapidSigner(push).key }),
  });
  expectProblem(await http.send(linkOf(made.headers, 'push')), 401, 'vapid_required');
});

test('a DELETE with a damaged URL removes nothing', async () => {
  const { receipts } = await http.send(push, '', { prefer: 'respond-async' });
  expectProblem(await http.h2('DELETE', `${receipts}//`), 404, 'not_found');
  expect((await stored(http, receipts)).ending.status).toBe(204);
});

test('--default-ttl is for a push that has no TTL, and for no other', async () => {
  expectProblem(await post(push), 400, 'ttl_missing');
  const lenient = onLenientNode(push);
  expect(await post(lenient)).toMatchObject({ status: 201, headers: { ttl: '90' } });
  expect(await post(lenient, 'TTL: 0')).toMatchObject({ status: 201, headers: { ttl: '0' } });
  expectProblem(await post(lenient, 'TTL: soon'), 400, 'ttl_invalid');
  expect(await waiting()).toHaveLength(1);
  const { pushEndpoint } = await simplePushEndpoint();
  expectProblem(await post(onLenientNode(pushEndpoint)), 405, 'method_not_allowed');
});

test('--gone-status 410 is for a dead endpoint, and for no other 404', async () => {
  const channel = await simplePushEndpoint();
  await Promise.all([http.h2('DELETE', url), channel.remove()]);
  expectProblem(await http.send(push), 404, 'subscription_not_found');
  const lenient = onLenientNode(push);
  for (const response of [
    await http.send(lenient),
    await http.h1('GET', lenient),
    await putVersion(http, onLenientNode(channel.pushEndpoint), 1),
  ]) {
    expectProblem(response, 410, 'subscription_not_found');
  }
  expectProblem(await http.send(`${lenient}/a`), 404, 'not_found');
  expectProblem(await http.h2('GET', url), 404, 'subscription_not_found');
  expect((await http.h2('OPTIONS', lenient)).status).toBe(204);
});
