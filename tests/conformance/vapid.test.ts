import { createECDH, randomBytes } from 'node:crypto';
import { Agent } from 'node:https';
import ece from 'http_ece';
import * as webPush from 'web-push';
import { onEachTopology } from '../support/belfry/deployment.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { Http, linkOf } from '../support/clients/http.ts';
import { eventMonitor, stored } from '../support/clients/monitors.ts';
import { padded, secondsFromNow, vapidSigner } from '../support/clients/vapid-signer.ts';
import { until } from '../support/wait.ts';

const optionsType = 'application/webpush-options+json';
const day = 86_400;
const standard = (text) => Buffer.from(text, 'base64url').toString('base64');
const offCurve = Buffer.alloc(65, 4).toString('base64url');

onEachTopology({}, (deployment) => {
  let http, signer, url, push, origin;
  beforeEach(async () => {
    http ??= new Http(deployment());
    ({ origin } = deployment().ingress[0]);
    signer = vapidSigner(origin);
    ({ url, push } = await http.subscribe({ key: signer.key }));
  });
  const subscribe = (body, type = optionsType) =>
    http.h1('POST', `${deployment().connection[0].origin}/subscribe`, {
      headers: { 'content-type': type },
      body,
    });
  const statusAt = async (made, headers) =>
    (await http.send(linkOf(made.headers, 'push'), '', headers)).status;

  test.each([
    ['as in the RFC', (t, k) => [`vapid t=${t}, k=${k}`]],
    ['without a space', (t, k) => [`vapid t=${t},k=${k}`]],
    ['reversed, in other case', (t, k) => [`VAPID  K=${k} , T=${t}`]],
    ['quoted', (t, k) => [`vapid t = "${t}", k="${padded(k)}",`]],
    ['in padded standard base64', (t, k) => [`vapid t=${t}, k=${standard(k)}`]],
    ['beside Crypto-Key', (t, k) => [`vapid t=${t}, k=${padded(k)}`, `p256ecdsa=${k}`]],
    ['as WebPush', (t, k) => [`WebPush ${t}`, `dh=${offCurve};p256ecdsa=${k}`]],
    ['as Bearer', (t, k) => [`Bearer ${t}`, `keyid=a; p256ecdsa="${padded(k)}" , dh=AA`]],
    ['with Crypto-Key on two lines', (t, k) => [`webpush ${t}`, ['dh=AA', `P256ECDSA=${k}`]]],
    [
      'with unknown parameters, which it MUST ignore',
      (t, k) => [`vapid realm="a, t=b", t=${t}, x=1, k=${k}`],
    ],
  ])('RFC 8292 §3 takes credentials %s', async (_, spell) => {
    const [authorization, cryptoKey] = spell(signer.token(), signer.key);
    const headers = { ttl: '60', authorization, ...(cryptoKey && { 'crypto-key': cryptoKey }) };
    for (const version of ['h1', 'h2']) {
      expect((await http[version]('POST', push, { headers, body: 'x' })).status).toBe(201);
    }
  });

  test.each([
    ['exp 24 hours ahead', () => [{ exp: secondsFromNow(day) }]],
    ['exp from a fast clock', () => [{ exp: secondsFromNow(day + 240) }]],
    ['exp from a slow clock', () => [{ exp: secondsFromNow(-200) }]],
    ['exp in a string', () => [{ exp: String(secondsFromNow(60)) }]],
    ['exp with a fraction', () => [{ exp: secondsFromNow(60) + 0.25 }]],
    ['aud without the port', () => [{ aud: 'https://localhost' }]],
    ['aud with a slash, in capitals', () => [{ aud: `${origin.toUpperCase()}/` }]],
    ['aud in a list', () => [{ aud: ['https://other.test', origin] }]],
    ['no sub', () => [{ sub: undefined }]],
    ['a doubled sub', () => [{ sub: 'mailto:mailto:a@b.test' }]],
    ['a sub that is no string', () => [{ sub: { a: 1 } }]],
    [
      'other claims and no typ',
      () => [{ iat: 1, é: [] }, { header: { typ: undefined, kid: 'a' } }],
    ],
    ['padded parts', () => [{}, { spell: padded }]],
  ])('RFC 8292 §2 takes a token with %s', async (_, make) => {
    expect((await http.send(push, 'x', signer.headers(...make()))).status).toBe(201);
  });

  const credentials = (t, k) => ({ authorization: `vapid t=${t}, k=${k}` });
  test.each([
    ['no token', /token/, () => ({ authorization: `vapid k=${signer.key}` })],
    ['no key', /key/, () => ({ authorization: `WebPush ${signer.token()}` })],
    ['no parameters', /token/, () => ({ authorization: 'vapid' })],
    ['a key off the curve', /P-256/, () => credentials(signer.token(), offCurve)],
    [
      "another key's signature",
      /signature/,
      () => credentials(vapidSigner(push).token(), signer.key),
    ],
    ['a token that is no JWT', /JWT/, () => credentials('bnVsbA.W10.AA', signer.key)],
    [
      'two tokens',
      /several/,
      () => credentials(`${signer.token()}, t=${signer.token()}`, signer.key),
    ],
    ['a DER signature', /DER/, () => signer.headers({}, { dsaEncoding: 'der' })],
    ['alg none', /ES256/, () => signer.headers({}, { header: { alg: 'none' } })],
    ['alg HS256', /ES256/, () => signer.headers({}, { header: { alg: 'HS256' } })],
    ['no exp', /exp/, () => signer.headers({ exp: undefined })],
    ['a past exp', /exp/, () => signer.headers({ exp: secondsFromNow(-360) })],
    ['exp beyond 24 hours', /24 hours/, () => signer.headers({ exp: secondsFromNow(day + 400) })],
    ['exp in milliseconds', /24 hours/, () => signer.headers({ exp: Date.now() })],
    ['no aud', /aud/, () => signer.headers({ aud: undefined })],
    ['another host in aud', /aud/, () => signer.headers({ aud: 'https://localhost.other.test' })],
    [
      'another scheme in aud',
      /aud/,
      () => signer.headers({ aud: origin.replace('https', 'http') }),
    ],
    ['another port in aud', /aud/, () => signer.headers({ aud: 'https://localhost:443' })],
  ])('RFC 8292 §2, §4.2 MUST reject %s, on any subscription', async (_, cause, make) => {
    for (const target of [{ url, push }, await http.subscribe()]) {
      expectProblem(await http.send(target.push, 'x', make()), 403, 'vapid_invalid', cause);
      expect((await stored(http, target.url)).items).toEqual([]);
    }
  });

  test('RFC 8292 §4.2 MUST reject a token that has expired since it was last taken', async () => {
    const headers = { ...signer.headers({ exp: Date.now() / 1000 - 299.5 }), ttl: '0' };
    await until(async () => (await http.send(push, '', headers)).status !== 201);
    expectProblem(await http.send(push, '', headers), 403, 'vapid_invalid', /expired/);
  });

  test('RFC 8292 §4.2 MUST reject a restricted push without credentials, or by another key', async () => {
    await http.send(push, 'kept', { ...signer.headers(), topic: 'a' });
    const proxy = { 'proxy-authorization': signer.headers().authorization };
    const stranger = vapidSigner(push).headers();
    for (const common of [{ topic: 'a' }, { topic: 'a', ttl: '0' }]) {
      for (const headers of [{}, { authorization: 'Basic YTpi' }, proxy]) {
        const refused = await http.send(push, 'x', { ...common, ...headers });
        expectProblem(refused, 401, 'vapid_required');
        expect(refused.headers['www-authenticate']).toBe('vapid');
      }
      expectProblem(
        await http.send(push, 'x', { ...common, ...stranger }),
        403,
        'vapid_key_mismatch',
      );
    }
    expect((await stored(http, url)).texts).toEqual(['kept']);
    expect((await http.send((await http.subscribe()).push, '', stranger)).status).toBe(201);
  });

  test('RFC 8292 §3.2 SHOULD answer 400 when the signing key is the encryption key', async () => {
    const header = Buffer.concat([randomBytes(16), Buffer.from([0, 0, 16, 0, 65]), signer.point]);
    const older = { 'content-encoding': 'aesgcm', encryption: 'salt=AAAA' };
    for (const headers of [
      { 'content-encoding': 'aes128gcm' },
      { ...older, 'crypto-key': `dh=${standard(signer.key)}` },
    ]) {
      expectProblem(
        await http.send(push, header, { ...signer.headers(), ...headers }),
        400,
        'vapid_key_reused',
      );
    }
  });

  test('RFC 8292 §4.2 MUST NOT forward the token or the key', async () => {
    const token = signer.token();
    const { location } = await http.send(push, 'x', {
      authorization: `WebPush ${token}`,
      'content-encoding': 'AESGCM',
      encryption: 'keyid=p256dh; salt="c2FsdA=="',
      'crypto-key': `p256ecdsa=${signer.key}, keyid=p256dh;dh=ZGg=`,
    });
    const [[pushed], [event]] = [
      (await stored(http, url)).items,
      (await stored(http, url, {}, eventMonitor)).items,
    ];
    const read = await http.h2('GET', location);
    expect(event.headers).toEqual({
      encoding: 'aesgcm',
      encryption: 'salt=c2FsdA',
      crypto_key: 'dh=ZGg',
    });
    for (const { headers } of [pushed, read]) {
      expect(headers).toMatchObject({ encryption: 'salt=c2FsdA', 'crypto-key': 'dh=ZGg' });
    }
    for (const secret of [signer.key, token])
      expect(JSON.stringify([pushed, event, read])).not.toContain(secret);
  });

  test('RFC 8292 §4.1 MUST ignore unknown members, however the options are written', async () => {
    const json = JSON.stringify({ other: { vapid: 1 }, vapid: standard(signer.key) }, null, '\t');
    const marked = `\ufeff${json.replaceAll('\n', '\r\n')}`;
    for (const body of [json, marked, Buffer.from(marked, 'utf16le')]) {
      const made = await subscribe(body, 'Application/WebPush-Options+JSON ; charset=utf-8');
      expect([await statusAt(made), await statusAt(made, signer.headers())]).toEqual([401, 201]);
    }
    expect(await statusAt(await subscribe('{"other": 1}'))).toBe(201);
  });

  test('RFC 8292 §4.1 ignores a body of another media type', async () => {
    for (const body of [JSON.stringify({ vapid: signer.key }), '{', 'x'.repeat(100_000)]) {
      expect(await statusAt(await subscribe(body, 'application/json'))).toBe(201);
    }
  });

  test('RFC 8292 §4.1 refuses options that hold no P-256 point', async () => {
    const compressed = createECDH('prime256v1').generateKeys('base64url', 'compressed');
    for (const vapid of [
      offCurve,
      compressed,
      signer.key.slice(1),
      `${signer.key}!`,
      '',
      4,
      null,
      [signer.key],
    ]) {
      expectProblem(await subscribe(JSON.stringify({ vapid })), 400, 'key_invalid', /P-256/);
    }
    for (const body of ['', '{', 'null', '[]', '['.repeat(8_000), Buffer.from([0xff, 0xfe, 0])]) {
      expectProblem(await subscribe(body), 400, 'options_invalid', /JSON object/);
    }
  });

  test.each(['aes128gcm', 'aesgcm'])(
    'what web-push sends in %s can be decrypted',
    async (coding) => {
      const vapidDetails = { subject: 'mailto:a@b.test', ...webPush.generateVAPIDKeys() };
      const made = await http.subscribe({ key: vapidDetails.publicKey });
      const privateKey = createECDH('prime256v1');
      const keys = {
        p256dh: privateKey.generateKeys('base64url'),
        auth: randomBytes(16).toString('base64url'),
      };
      const options = {
        vapidDetails,
        contentEncoding: coding,
        agent: new Agent({ ca: deployment().ca }),
      };
      const sent = await webPush.sendNotification({ endpoint: made.push, keys }, 'héllo', options);
      expect(sent.statusCode).toBe(201);
      const [{ body, headers }] = (await stored(http, made.url)).items;
      const text = ece.decrypt(body, {
        version: headers['content-encoding'],
        privateKey,
        authSecret: keys.auth,
        salt: headers.encryption?.slice('salt='.length),
        dh: headers['crypto-key']?.slice('dh='.length),
      });
      expect(text.toString()).toBe('héllo');
    },
  );
});
