import { logged } from '../support/belfry/admin.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { inParallel } from '../support/wait.ts';
import { deployNotify, expectFieldProblem, Site, userPath } from './site.ts';

let deployment, site, service, other;

beforeAll(async () => {
  ({ deployment, site, service } = await deployNotify());
  other = await Site.create(deployment, site.node, 'other');
});
afterAll(() => deployment?.stop());

const add = (user, subscription, options) =>
  site.call('POST', userPath(user, '/subscriptions'), subscription, options);
const idsOf = async (user) =>
  (await site.ask(200, 'GET', userPath(user))).subscriptions.map(({ id }) => id);

describe('subscriptions', () => {
  test('are added once, listed by their host, and removed', async () => {
    const subscription = await site.subscribe('42', service);
    const { id } = subscription;
    expect(await add('42', subscription)).toMatchObject({ status: 200, json: { id } });
    expect(await site.ask(200, 'GET', '/users/42')).toEqual({
      tags: [],
      subscriptions: [{ id, service: new URL(service.origin).host, createdAt: expect.any(String) }],
    });
    await site.ask(204, 'DELETE', `/users/42/subscriptions/${id}`);
    await site.ask(204, 'DELETE', `/users/42/subscriptions/${id}`);
    expectProblem(await site.call('GET', '/users/42'), 404, 'user_not_found');
  });

  test('an endpoint belongs to the user who gave it last', async () => {
    const subscription = await site.subscribe('first', service);
    expect((await add('second', subscription)).status).toBe(200);
    await site.ask(204, 'DELETE', `/users/first/subscriptions/${subscription.id}`);
    expect(await idsOf('second')).toEqual([subscription.id]);
    expect((await site.call('GET', '/users/first')).status).toBe(404);
  });

  test('a user keeps 50, and the longest unseen goes first', async () => {
    const [renewed, unseen] = await inParallel(50, 1, () => site.subscribe('many', service));
    await add('many', renewed);
    const newest = await site.subscribe('many', service);
    const ids = await idsOf('many');
    expect(ids).toHaveLength(50);
    expect(ids).toEqual(expect.arrayContaining([renewed.id, newest.id]));
    expect(ids).not.toContain(unseen.id);
  });

  test('the 50 also hold for requests that come at once', async () => {
    await inParallel(70, 70, () => site.subscribe('rush', service));
    expect(await idsOf('rush')).toHaveLength(50);
  });

  test('another app sees nothing of them, and gets another id for the same endpoint', async () => {
    const subscription = await site.subscribe('shared', service);
    expect((await other.call('GET', '/users/shared')).status).toBe(404);
    const { id } = await other.ask(201, 'POST', '/users/shared/subscriptions', subscription);
    expect(id).not.toBe(subscription.id);
    await other.ask(204, 'DELETE', `/users/shared/subscriptions/${subscription.id}`);
    await other.ask(204, 'DELETE', '/users/shared');
    expect(await idsOf('shared')).toEqual([subscription.id]);
  });

  test('keys are taken in either alphabet of base64', async () => {
    const { endpoint, keys } = service.subscribe(site.vapidPublicKey);
    const padded = (text) => Buffer.from(text, 'base64url').toString('base64');
    const respelled = { p256dh: padded(keys.p256dh), auth: padded(keys.auth) };
    expect((await add('padded', { endpoint, keys: respelled })).status).toBe(201);
  });

  const offCurve = Buffer.concat([Buffer.of(4), Buffer.alloc(64, 1)]).toString('base64url');
  test.each([
    ['keys.p256dh', /P-256 point/, ({ keys }) => ({ keys: { ...keys, p256dh: offCurve } })],
    ['keys.p256dh', /is missing/, ({ keys }) => ({ keys: { auth: keys.auth } })],
    ['keys.auth', /16 bytes/, ({ keys }) => ({ keys: { ...keys, auth: 'c2hvcnQ' } })],
    ['keys', /p256dh and auth/, () => ({ keys: 'none' })],
    ['endpoint', /https: URL/, () => ({ endpoint: 'javascript:alert(1)' })],
    ['endpoint', /no password/, ({ endpoint }) => ({ endpoint: endpoint.replace('//', '//a:b@') })],
    ['endpoint', /2048/, ({ endpoint }) => ({ endpoint: endpoint + 'x'.repeat(2048) })],
    ['endpoint', /NUL/, ({ endpoint }) => ({ endpoint: `${endpoint}\0` })],
    ['device', /known are: endpoint/, () => ({ device: 'phone' })],
  ])('a bad %s is refused: %s', async (field, remedy, change) => {
    const good = service.subscribe(site.vapidPublicKey);
    expectFieldProblem(await add('bad', { ...good, ...change(good) }), field, remedy);
    expect((await site.call('GET', '/users/bad')).status).toBe(404);
  });

  test.each([
    [/--outbound-allow/, (endpoint) => endpoint.replace('127.0.0.1', 'localhost')],
    [/https:/, (endpoint) => endpoint.replace('https:', 'http:')],
  ])('an endpoint that the guard refuses is not stored: %s', async (remedy, change) => {
    const good = service.subscribe(site.vapidPublicKey);
    const response = await add('bad', { ...good, endpoint: change(good.endpoint) });
    expectFieldProblem(response, 'endpoint', remedy, 403);
    expect((await site.call('GET', '/users/bad')).status).toBe(404);
  });

  test.each([undefined, '[]', '{"endpoint":', 'endpoint=x', Buffer.of(0x7b, 0xff)])(
    'the body %j is refused',
    async (body) => expectProblem(await add('bad', body), 400, 'body_invalid'),
  );
});

describe("a user's id", () => {
  test.each([
    'a/b',
    '100%',
    '%2F',
    'a b+c?d#e',
    '...',
    'Zoë',
    '\'"\\{,}',
    'NULL',
    '\n',
    '🔔'.repeat(128),
  ])('may be %j', async (user) => {
    const { id } = await site.subscribe(user, service);
    expect(await idsOf(user)).toEqual([id]);
    const stored = await deployment.sql(
      'select user_id from belfry.notify_subscriptions where id = $1',
      [id],
    );
    expect(stored).toEqual([{ user_id: user }]);
  });

  test.each([
    ['.', /no URL can carry/],
    ['%2e%2E', /no URL can carry/],
    ['100%', /%25/],
    ['%ED%A0%80', /UTF-8/],
    ['a%00b', /NUL/],
    ['x'.repeat(129), /1 to 128/],
  ])('cannot be %j in a path', async (segment, remedy) => {
    expectFieldProblem(
      await site.call('PUT', `/users/${segment}/tags`, { tags: ['a'] }),
      'user',
      remedy,
    );
  });

  test.each(['/users/a/b', '/users/', '/users/kept/'])('%s names no user', async (path) => {
    await site.ask(204, 'PUT', '/users/kept/tags', { tags: ['a'] });
    expectProblem(await site.call('DELETE', path), 404, 'not_found', /%2F/);
    expect((await site.call('GET', '/users/kept')).status).toBe(200);
  });
});

describe('tags', () => {
  test('replace those that the user had, and alone make a user exist', async () => {
    await site.ask(204, 'PUT', '/users/tagged/tags', { tags: ['b', 'a', 'a'] });
    await site.ask(204, 'PUT', '/users/tagged/tags', { tags: ['c', 'b'] });
    expect(await site.ask(200, 'GET', '/users/tagged')).toEqual({
      tags: ['b', 'c'],
      subscriptions: [],
    });
    await site.ask(204, 'PUT', '/users/tagged/tags', { tags: [] });
    expect((await site.call('GET', '/users/tagged')).status).toBe(404);
  });

  test.each([
    ['tags', /a list/, { tags: 'a' }],
    ['tags', /at most 100/, { tags: Array.from({ length: 101 }, (_, n) => `t${n}`) }],
    ['tags[1]', /1 to 128/, { tags: ['a', ''] }],
    ['tags[0]', /surrogate/, { tags: ['\ud800'] }],
  ])('a bad %s is refused: %s', async (field, remedy, body) => {
    expectFieldProblem(await site.call('PUT', '/users/bad/tags', body), field, remedy);
  });
});

describe("a user's token", () => {
  test("adds and removes that user's subscriptions for an hour, and does nothing else", async () => {
    const { token: key, expiresAt } = await site.ask(201, 'POST', '/users/paged/token');
    expect(Math.round((Date.parse(expiresAt) - Date.now()) / 600_000)).toBe(6);
    const subscription = service.subscribe(site.vapidPublicKey);
    const { id } = (await add('paged', subscription, { key })).json;
    expect(await idsOf('paged')).toEqual([id]);

    for (const [method, path] of [
      ['POST', '/users/another/subscriptions'],
      ['DELETE', `/users/another/subscriptions/${id}`],
      ['GET', '/users/paged'],
      ['DELETE', '/users/paged'],
      ['PUT', '/users/paged/tags'],
      ['POST', '/users/paged/token'],
    ]) {
      expectProblem(await site.call(method, path, undefined, { key }), 403, 'token_refused');
    }
    await site.ask(204, 'DELETE', `/users/paged/subscriptions/${id}`, undefined, { key });
    expect((await site.call('GET', '/users/paged')).status).toBe(404);
  });

  test('is worth nothing once it has been changed', async () => {
    const { token } = await site.ask(201, 'POST', '/users/paged/token');
    const key = `${token.slice(0, 14)}${token[14] === 'A' ? 'B' : 'A'}${token.slice(15)}`;
    expectProblem(await add('paged', {}, { key }), 401, 'api_key_invalid');
  });
});

describe('an API key', () => {
  test('is needed, and only its hash is stored', async () => {
    const response = await site.call('GET', '/users/42', undefined, { key: null });
    expectProblem(response, 401, 'api_key_invalid', /Authorization: Bearer/);
    expect(response.headers['www-authenticate']).toBe('Bearer');
    const rows = await deployment.sql(
      'select k::text, a::text from belfry.notify_keys k, belfry.notify_apps a',
    );
    expect(JSON.stringify(rows)).not.toContain(site.apiKey.slice(-20));
  });

  test('wrong ones are rate-limited, while a right one from the same address passes', async () => {
    const guess = (n) => site.call('GET', '/users/kept', undefined, { key: `belfry_${n}` });
    const answers = await inParallel(60, 10, guess);
    expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([401, 429]));
    expect((await site.call('DELETE', '/users/nobody')).status).toBe(204);
    expect(logged(site.node, 'Refused').map(({ code }) => code)).toContain('rate_limited');
  });
});
