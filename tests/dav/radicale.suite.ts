import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { basic, passwordOf } from '../support/servers/radicale.ts';
import { scratchFolder } from '../support/scratch.ts';
import { storedRows } from '../support/database/stored-rows.ts';
import { CalendarApp, draft, propfindOf, pushRegisterOf } from './calendar-app.ts';
import { subscribeOf, successor, textIn } from './calendar-app.ts';
import { examplesOf } from '../support/manual.ts';
import { runCommands } from './guide.ts';
import { Device, inSeconds, settled } from './parties.ts';
import { davOrigin, deployment, guideCommands, radicale, service } from './single.ts';

let alice, bob, nobody, calendar, topic, key, transport;

beforeAll(async () => {
  const appOf = (user) => new CalendarApp(deployment, davOrigin, user);
  [alice, bob, nobody] = ['alice', 'bob', undefined].map(appOf);
  const { text } = await alice.propfind('/alice/', '<W:transports/><P:supported-transport-set/>');
  [key, transport] = [textIn(text, 'vapid-public-key'), textIn(text, 'transport-uri')];
});

async function makeCalendar() {
  calendar = await alice.newCalendar();
  topic = await alice.topicOf(calendar);
  // A new calendar is news to those that earlier tests registered on its parent.
  await settled(deployment);
}

const rename = (name) =>
  `<propertyupdate xmlns="DAV:"><set><prop><displayname>${name}</displayname></prop></set></propertyupdate>`;
const trigger = (name, depth) =>
  `<trigger><${name}><D:depth>${depth}</D:depth></${name}></trigger>`;

async function registered(path, rest = undefined) {
  const device = Device.at(service);
  const { status, headers } = await alice.register(path, device, rest);
  expect(status).toBe(204);
  return Object.assign(device, headers);
}

/** For each device, the kinds of update that `write` tells it of. */
async function heard(devices, write) {
  const counts = devices.map(({ path }) => service.sentTo(path).length);
  await write();
  await settled(deployment);
  const news = await Promise.all(
    devices.map(async (one, at) => (await one.texts()).slice(counts[at])),
  );
  return news.map(
    (texts) =>
      texts
        .join()
        .match(/\w+(?=-update)/g)
        ?.join('+') ?? '',
  );
}

function expectPrecondition({ status, headers, text }, name, detail = /./) {
  expect([status, headers['content-type']]).toEqual([403, 'application/xml; charset=utf-8']);
  expect(text).toContain(`<error xmlns="DAV:"><${name} xmlns="${successor}"/>`);
  expect(textIn(text, 'detail')).toMatch(detail);
}

describe('WebDAV-Push', () => {
  beforeEach(makeCalendar);

  test('one client writes an event; a second hears of it through Belfry, and the writer does not', async () => {
    const [writer, reader] = [await Device.on(deployment, key), await Device.on(deployment, key)];
    const { location } = (await alice.register(calendar, writer)).headers;
    await alice.register(calendar, reader);
    await alice.addEvent(calendar, { 'push-dont-notify': `"${location}"` });
    await settled(deployment);
    const [message, ...more] = await reader.received();
    expect(message.text).toContain(
      `<push-message xmlns="${successor}"><topic>${topic}</topic><content-update/></push-message>`,
    );
    expect(message.headers.content_type).toBe('application/xml; charset="UTF-8"');
    expect([more, await writer.received()]).toEqual([[], []]);
  });

  test('OPTIONS gains the token', async () => {
    const direct = await alice.http.h1('OPTIONS', radicale + calendar);
    const { headers } = await alice.request('OPTIONS', calendar);
    expect(headers.dav).toBe(`${direct.headers.dav}, webdav-push`);
  });

  test("collections have the properties beside the server's own, and their members do not", async () => {
    await alice.request('PROPPATCH', calendar, rename('R&amp;D &lt;é&gt;'));
    await alice.addEvent(calendar);
    const asked = '<displayname/><W:topic/><W:transports/><W:supported-triggers/>';
    const { status, text } = await alice.propfind(calendar, asked, '1');
    const [, collection, member] = text.split('<response>');
    expect(status).toBe(207);
    expect(collection).toContain('<displayname>R&amp;D &lt;é&gt;</displayname>');
    expect(collection).toContain(`<topic xmlns="${successor}">${topic}</topic>`);
    expect(collection).toContain(`<web-push><vapid-public-key type="p256ecdsa">${key}<`);
    expect(collection).toContain('<content-update><depth xmlns="DAV:">1</depth></content-update>');
    // As a status: the random path, topic and key may hold those digits too.
    expect(collection).not.toMatch(/\b404 /);
    expect(member).toMatch(/\b404 /);
    expect(member).toMatch(/<topic [^>]*\/>.*404 Not Found/);
    expect(text).not.toContain('resourcetype');
  });

  test('a user without access cannot register, and one without a login is challenged', async () => {
    const before = await storedRows(deployment);
    const device = Device.at(service);
    expectPrecondition(await bob.register(calendar, device), 'push-not-available');
    for (const path of ['/alice/missing/', await alice.addEvent(calendar)]) {
      expectPrecondition(await alice.register(path, device), 'push-not-available');
    }
    const anonymous = await nobody.register(calendar, device);
    expectProblem(anonymous, 401, 'dav_credentials_required');
    expect(anonymous.headers['www-authenticate']).toMatch(/^Basic realm=/);
    expect(await storedRows(deployment)).toEqual(before);
  });

  test('a renewal keeps the URL and takes the new expiry, which is at most a week', async () => {
    const tomorrow = new Date(inSeconds(86_400)).toUTCString();
    const device = await registered(calendar, `<expires>${tomorrow}</expires>`);
    expect(device.expires).toBe(tomorrow);
    expect(device.location).toMatch(new RegExp(`^${alice.origin}/.*/[\\w-]{43}$`));
    const far = '<expires>Fri, 1 Jan 2100 00:00:00 GMT</expires>';
    const { headers } = await alice.register(calendar.slice(0, -1), device, far);
    expect(headers.location).toBe(device.location);
    expect((Date.parse(headers.expires) - Date.now()) / 86_400_000).toBeCloseTo(7);
    expect(await heard([device], () => alice.addEvent(calendar))).toEqual(['content']);
  });

  test('a registration that is removed or has expired hears nothing, and is 404', async () => {
    const [removed, expired] = [await registered(calendar), await registered(calendar)];
    expect((await alice.request('DELETE', removed.location)).status).toBe(204);
    await deployment.sql(
      `update belfry.topic_subscribers set expires_at = now() where address ->> 'endpoint' = $1`,
      [expired.endpoint],
    );
    expect(await heard([removed, expired], () => alice.addEvent(calendar))).toEqual(['', '']);
    for (const { location } of [removed, expired]) {
      expectProblem(await alice.request('DELETE', location), 404, 'registration_not_found');
    }
  });

  test('each trigger and depth hears its own kind of change', async () => {
    const devices = [
      await registered(calendar, trigger('content-update', 0)),
      await registered(calendar, trigger('content-update', 'infinity')),
      await registered(calendar, trigger('property-update', 0)),
      await registered('/alice/', trigger('property-update', 1)),
      await registered('/alice/', trigger('content-update', 1)),
    ];
    const after = (...request) => heard(devices, () => alice.request(...request));
    expect(await heard(devices, () => alice.addEvent(calendar))).toEqual([
      '',
      'content',
      '',
      '',
      '',
    ]);
    expect(await after('PROPPATCH', calendar, rename('x'))).toEqual([
      '',
      '',
      'property',
      'property',
      '',
    ]);
    expect(await after('DELETE', calendar)).toEqual(['content', 'content', '', '', 'content']);
    expect((await after('MKCALENDAR', '/alice/made/')).at(-1)).toBe('content');
    const book = `<mkcol xmlns="DAV:"><set><prop><resourcetype><collection/><addressbook xmlns="urn:ietf:params:xml:ns:carddav"/></resourcetype></prop></set></mkcol>`;
    expect((await after('MKCOL', '/alice/book/', book)).at(-1)).toBe('content');
  });

  test('a move tells both collections; a read or a refused write tells neither', async () => {
    const other = await alice.newCalendar('other');
    const event = await alice.addEvent(calendar);
    const devices = [await registered(calendar), await registered('/alice/%6fther')];
    const destination = `${alice.origin}${other}moved.ics`;
    const quiet = async () => {
      expect((await alice.request('GET', event)).status).toBe(200);
      expect((await bob.request('DELETE', event)).status).toBe(403);
      expect((await alice.request('DELETE', event, undefined, { 'if-match': '"x"' })).status).toBe(
        412,
      );
    };
    expect(await heard(devices, quiet)).toEqual(['', '']);
    const move = () => alice.request('MOVE', event, undefined, { destination });
    expect(await heard(devices, move)).toEqual(['content', 'content']);
  });

  test('Push-Dont-Notify takes a list or an asterisk, and invalid values are ignored', async () => {
    const devices = [await registered(calendar), await registered(calendar)];
    const [first, second] = devices.map(({ location }) => `"${location}"`);
    const after = (value) =>
      heard(devices, () => alice.addEvent(calendar, { 'push-dont-notify': value }));
    expect(await after('*')).toEqual(['', '']);
    expect(await after(`${first}, ${second}`)).toEqual(['', '']);
    expect(await after(`nonsense, *, "https://[", ${second}`)).toEqual(['content', '']);
  });

  test('a bad registration names its element, and records nothing', async () => {
    const before = await storedRows(deployment);
    const device = Device.at(service);
    const good = pushRegisterOf(device);
    const post = (body) => alice.request('POST', calendar, body);
    const subscriptions = [
      ['subscription', good.replaceAll('web-push-subscription', 'other')],
      ['push-resource', good.replace('https://127', 'http://127')],
      ['push-resource', good.replace('127.0.0.1', 'localhost')],
      ['subscription-public-key', good.replace(device.keys.p256dh, 'AAAA')],
      ['auth-secret', good.replace(device.keys.auth, '')],
      [
        'content-encoding',
        good.replace('<auth', '<content-encoding>aesgcm</content-encoding><auth'),
      ],
    ];
    for (const [element, body] of subscriptions) {
      expectPrecondition(await post(body), 'invalid-subscription', element);
    }
    const withRest = (rest) => post(pushRegisterOf(device, rest));
    expectPrecondition(await withRest('<trigger><other/></trigger>'), 'no-supported-trigger');
    expectProblem(await withRest(trigger('content-update', 2)), 400, 'field_invalid', 'depth');
    expectProblem(await withRest('<expires>soon</expires>'), 400, 'field_invalid', 'expires');
    expectProblem(await withRest('<a>'), 400, 'xml_invalid', 'well-formed');
    expectProblem(await withRest('<a>'.repeat(40)), 400, 'xml_invalid', 'deep');
    expectProblem(
      await post(`<!DOCTYPE a [<!ENTITY b "c">]>${good}`),
      400,
      'xml_invalid',
      'DOCTYPE',
    );
    expectProblem(await withRest(' '.repeat(70_000)), 413, 'body_too_large');
    expect(await storedRows(deployment)).toEqual(before);
  });
});

describe('the draft', () => {
  beforeEach(makeCalendar);

  test.each([
    ['subscribe-URL', 'version', 'transport'],
    ['push-subscribe-URL', 'push-version', 'selected-transport'],
  ])(
    '§5.2.3, §6.2.1, §6.2.2, §7.1: discover %s and %s, subscribe with %s, and hear of a write',
    async (url, version, spelling) => {
      const asked = `<P:${url}/><P:supported-transport-set/><P:topic/><P:${version}/>`;
      const { text } = await alice.propfind(calendar, asked);
      expect(textIn(text, version)).toBe('1');
      expect(text).toContain('<refresh-interval>172800</refresh-interval></transport><transport/>');
      const subscribeUrl = textIn(text.slice(text.indexOf(`<${url} `)), 'href');

      const [writer, reader] = [await Device.on(deployment, key), await Device.on(deployment, key)];
      for (const data of [writer.clientData({ 'client-id': 'phone 1' }), reader.clientData()]) {
        const body = subscribeOf([topic], transport, data, { spelling });
        expect((await alice.request('POST', subscribeUrl, body)).status).toBe(200);
      }
      await alice.addEvent(calendar, { 'push-client-id': 'phone%201' });
      await settled(deployment);
      expect(await writer.notifications()).toEqual([{ subscribed: [topic] }]);
      expect(await reader.notifications()).toEqual([
        { subscribed: [topic] },
        { topic, priority: 50, timestamp: expect.stringMatching(/^20\d\d-.*Z$/) },
      ]);
    },
  );

  test('§5.2.2: a past expiry unsubscribes', async () => {
    const device = Device.at(service);
    await alice.subscribe([topic], transport, device.clientData());
    const expires = '2017-10-07T12:00:00Z';
    expect(
      (await alice.subscribe([topic], transport, device.clientData(), { expires })).status,
    ).toBe(200);
    await alice.addEvent(calendar);
    await settled(deployment);
    expect(await device.changes()).toEqual([]);
  });

  test('§5.2.3.2, §9: a topic that the user may not read is invalid, and fails the whole request', async () => {
    const own = await bob.topicOf(await bob.newCalendar());
    const before = await storedRows(deployment);
    const data = Device.at(service).clientData();
    const { status, text } = await bob.subscribe(
      [own, topic, '&lt;123', `${own}=`],
      transport,
      data,
    );
    expect(status).toBe(403);
    expect(text).toContain(
      `<invalid-topics xmlns="${draft}"><topic>${topic}</topic><topic>&lt;123</topic><topic>${own}=</topic></invalid-topics>`,
    );
    expect((await nobody.subscribe([topic], transport, data)).status).toBe(401);
    expect(await storedRows(deployment)).toEqual(before);
  });

  test('each other mistake names its field', async () => {
    const data = Device.at(service).clientData();
    const expires = inSeconds(200_000);
    expectProblem(await alice.subscribe([], transport, data), 400, 'field_invalid', '"topic"');
    expectProblem(
      await alice.subscribe([topic], transport, 'XYZ'),
      400,
      'field_invalid',
      'client-data',
    );
    expectProblem(
      await alice.subscribe([topic], transport, data, { expires }),
      400,
      'field_invalid',
      'expires',
    );
    const plain = { 'content-type': 'text/plain' };
    const mistyped = await alice.request(
      'POST',
      '/.belfry/subscribe',
      subscribeOf([topic], transport, data),
      plain,
    );
    expectProblem(mistyped, 400, 'field_invalid', 'Content-Type');
  });
});

describe('either protocol', () => {
  beforeEach(makeCalendar);

  test('a byte-order mark, UTF-16 and a legacy encoding give the same result as UTF-8', async () => {
    const encodings = [
      (xml) => Buffer.from(`\ufeff${xml}`),
      (xml) => Buffer.from(`\ufeff${xml}`, 'utf16le'),
      (xml) => Buffer.from(`<?xml version="1.0" encoding="UTF-16"?>${xml}`, 'utf16le').swap16(),
      (xml) => Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?><!-- é -->${xml}`, 'latin1'),
    ];
    const device = await registered(calendar);
    const asked = '<getetag/><W:topic/>';
    const clean = (await alice.propfind(calendar, asked)).text;
    for (const encode of encodings) {
      const found = await alice.request('PROPFIND', calendar, encode(propfindOf(asked)), {
        depth: '0',
      });
      expect(found.text).toBe(clean);
      const renewed = await alice.request('POST', calendar, encode(pushRegisterOf(device)));
      expect(renewed.headers.location).toBe(device.location);
    }
  });

  test('a large upload without a login gets the challenge, though Radicale does not read it', async () => {
    const body = Buffer.alloc(3_000_000);
    for (let attempt = 0; attempt < 12; attempt++) {
      expect((await nobody.request('PUT', `${calendar}large.ics`, body)).status).toBe(401);
    }
  });

  test('no credential, path or registration URL is stored or logged', async () => {
    const { location } = await registered(calendar);
    await alice.addEvent(calendar, { 'push-dont-notify': `"${location}"` });
    const kept = deployment.nodes[0].log + (await storedRows(deployment)).join();
    const secrets = [
      basic('alice').slice(6),
      passwordOf('alice'),
      'alice',
      location.split('/').at(-1),
    ];
    for (const secret of secrets) expect(kept).not.toContain(secret);
  });
});

describe('the manual', () => {
  beforeEach(makeCalendar);

  test('its subscribe request gets an empty 200', async () => {
    const device = Device.at(service);
    const [body] = examplesOf('dav-push.md', 'xml', {
      '<topic>…': `<topic>${topic}`,
      'https://push.example.org/gateway': transport,
      'https://…': device.endpoint,
      '{…}': JSON.stringify(device.keys),
      '2027-01-07T12:00:00Z': inSeconds(3600),
    });
    const answer = await alice.request('POST', '/.belfry/subscribe', body);
    expect(answer).toMatchObject({ status: 200, text: '' });
    await settled(deployment);
    expect(await device.notifications()).toEqual([{ subscribed: [topic] }]);
  });

  test("the guide's checks show the token, the topic, and a push without a phone", async () => {
    const cwd = scratchFolder();
    cpSync(deployment.caPath, join(cwd, 'ca.pem'));
    const env = { BELFRY_DATA_DIR: deployment.dataDir, BELFRY_URL: deployment.nodes[0].origin };
    const printed = [];
    for (const commands of guideCommands({ 'https://localhost:8444': alice.origin }).slice(2)) {
      printed.push(await runCommands(commands, 'alice', { cwd, env }));
    }
    const made = textIn(printed[2], 'topic');
    expect(printed).toEqual([
      expect.stringMatching(/^dav: .*, webdav-push\r$/m),
      expect.stringMatching(/^HTTP\/2 201/),
      expect.stringMatching(/<topic [^>]*>[\w-]{54}</),
      expect.stringMatching(/^HTTP\/2 204/),
      expect.stringContaining(`<topic>${made}</topic><content-update/></push-message>`),
      expect.stringMatching(/^HTTP\/2 200/),
    ]);
  });
});
