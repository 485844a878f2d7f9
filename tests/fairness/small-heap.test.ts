// Input past a limit is refused by name, before it has cost much memory.
import { deployNotify } from '../notify/site.ts';
import { Http } from '../support/clients/http.ts';
import { Socket } from '../support/clients/socket.ts';
import { inParallel } from '../support/wait.ts';

const mebibyte = 2 ** 20;
let deployment, site, service, http;
beforeAll(async () => {
  const env = { NODE_OPTIONS: '--max-old-space-size=128' };
  ({ deployment, site, service } = await deployNotify('single', {}, { env }));
  http = new Http(deployment);
});
afterAll(() => deployment?.stop());

const filled = (part, bytes) => part.repeat(bytes / part.length);
const audience = (users) => `{"body":"x","to":{"users":[${users}]}}`;
const large = 6 * mebibyte - 100;
const tooLarge = filled('x', 65 * 1_024);

test.each([
  ['POST /notifications', 'body_too_large', () => filled(' ', 7 * mebibyte)],
  ['POST /notifications', 'body_invalid', () => audience(`${filled('{},', large)}{}`)],
  ['POST /notifications', 'body_invalid', () => audience(`${filled('"u",', large)}"u"`)],
  ['POST /notifications', 'body_invalid', () => filled('[', large)],
  ['POST /notifications', 'field_invalid', () => audience(Array(69_000).fill(1))],
  ['POST /notifications', 'field_invalid', () => audience(`"${filled('u', large)}"`)],
  [
    'POST /notifications',
    'body_too_large',
    () => `{"to":{"all":true},"body":"${filled('x', large)}"}`,
  ],
  ['POST /users/1/notifications', 'body_too_large', () => tooLarge],
  [
    'POST /users/1/subscriptions',
    'field_invalid',
    () => `{"keys":${filled('[', 3e4)}${filled(']', 3e4)}}`,
  ],
  ['PUT /users/1/tags', 'field_invalid', () => `{"tags":[${Array(30_000).fill(1)}]}`],
  ['PUT /webhook', 'body_too_large', () => tooLarge],
])('%s is refused with %s (%#)', async (route, code, bodyOf) => {
  const [method, path] = route.split(' ');
  const headers = { 'content-type': 'application/json', authorization: `Bearer ${site.apiKey}` };
  const [url, body] = [`${site.node.origin}/api/v1${path}`, bodyOf()];
  const answers = await inParallel(6, 3, () => http.h1(method, url, { headers, body }));
  expect(answers.map(({ text }) => JSON.parse(text).code)).toEqual(Array(6).fill(code));
});

test('so are a push, the options of a subscription, a Matrix notification and a frame', async () => {
  const { push } = await http.subscribe();
  const { origin } = new URL(push);
  const post = (path, type, body) =>
    http.h2('POST', origin + path, { headers: { 'content-type': type }, body });
  const answers = await Promise.all([
    http.send(push, filled('x', 4 * mebibyte)),
    post('/subscribe', 'application/webpush-options+json', filled('[', mebibyte)),
    post('/_matrix/push/v1/notify', 'application/json', filled('[', 2 * mebibyte)),
    post(
      '/_matrix/push/v1/notify',
      'application/json',
      `{"notification":{"devices":[${filled('{},', 1e6)}{}]}}`,
    ),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([413, 413, 413, 400]);
  const socket = await Socket.greet(deployment);
  socket.ws.send(filled('[', mebibyte));
  expect((await socket.closed()).code).toBe(1009);
});

test('the node has lived through all that, and works', async () => {
  await site.subscribe('1', service);
  expect((await site.done(await site.notify('1'))).counts.sent).toBe(1);
});
