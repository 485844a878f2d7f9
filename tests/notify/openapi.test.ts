import { validate } from '@readme/openapi-parser';
import { Contract } from './contract.ts';
import { deployNotify } from './site.ts';

let deployment, site, document;
beforeAll(async () => {
  ({ deployment, site } = await deployNotify());
  document = await site.ask(200, 'GET', '/openapi.json', undefined, { key: null });
});
afterAll(() => deployment?.stop());

/** The validator changes what it is given, and may follow no reference out of it. */
const judged = (candidate) =>
  validate(JSON.parse(JSON.stringify(candidate)), { resolve: { external: false } });

test('an outside validator accepts the document', async () => {
  expect(document.openapi).toMatch(/^3\.1\./);
  expect(await judged(document)).toMatchObject({ valid: true, warnings: [] });
});

test('that validator refuses a document in which a path has no parameter', async () => {
  const get = { ...document.paths['/users/{user}'].get, parameters: [] };
  const paths = { ...document.paths, '/users/{user}': { get } };
  expect(await judged({ ...document, paths })).toMatchObject({ valid: false });
});

describe("the check of every test's answers", () => {
  const answer = (status, json = undefined, type = 'application/json') => ({
    ...{ status, json, text: json ? JSON.stringify(json) : '' },
    headers: json ? { 'content-type': type } : {},
  });
  const getUser = { method: 'GET', path: '/users/a%2Fb?x=1' };
  const putTags = { method: 'PUT', path: '/users/1/tags', sent: { tags: ['a'] } };
  const user = { tags: [], subscriptions: [] };
  const undated = { ...user, subscriptions: [{ id: 'a', service: 'b', createdAt: 'today' }] };

  test.each([
    ["answer must have required property 'subscriptions'", getUser, answer(200, { tags: [] })],
    ['answer must NOT have additional properties', getUser, answer(200, { ...user, more: 1 })],
    ['createdAt must match format "date-time"', getUser, answer(200, undated)],
    ['the status is not described', getUser, answer(201, user)],
    ['the status is not described', getUser, answer(500, user)],
    ['the type application/json is not described', getUser, answer(404, user)],
    ['answer must have required property', getUser, answer(404, {}, 'application/problem+json')],
    ['no body is described', putTags, answer(204, user)],
    ['request/tags must be array', { ...putTags, sent: { tags: 'a' } }, answer(204)],
    ['the operation is not described', { method: 'GET', path: '/users' }, answer(200, user)],
  ])('finds that %s', (breach, request, response) => {
    expect(new Contract(document).breachOf(request, response)).toContain(breach);
  });

  test('is made in each call of the fixture', async () => {
    const own = site.contract;
    site.contract = new Contract({ ...document, paths: {} });
    await expect(site.call('POST', '/users/1/token')).rejects.toThrow('is not described');
    site.contract = own;
    expect((await site.call('POST', '/users/1/token')).status).toBe(201);
  });
});
