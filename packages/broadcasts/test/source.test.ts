import { Recorder } from '../../../tests/support/servers/recorder.ts';
import { freePort } from '../../../tests/support/scratch.ts';
import { until } from '../../../tests/support/wait.ts';
import { readSource } from '../src/source.ts';

let server;
beforeAll(async () => {
  server = await Recorder.start({ tls: false });
});

const withLogin = (origin, login = 'user:sesame') => origin.replace('//', `//${login}@`);
const read = (url, withinMs = 30_000) => readSource(url, withinMs, new AbortController().signal);
const body = (text) => (_, response) => response.end(text);

function ask(answer, withinMs = undefined) {
  server.answers.set('/source?key=sesame', answer);
  return read(`${withLogin(server.origin)}/source?key=sesame`, withinMs);
}

const sound = '{"code":200,"broadcasts":{"a/b":"\\"17\\"","__proto__":"v 2"}}';

test.each([
  ['UTF-8', sound],
  ['UTF-8 with a byte-order mark', `\ufeff${sound}\r\n`],
  ['UTF-16', Buffer.from(`\ufeff${sound}`, 'utf16le')],
])('the versions are read from %s as they are, quotes included', async (_, text) => {
  expect(await ask(body(text))).toEqual([
    ['a/b', '"17"'],
    ['__proto__', 'v 2'],
  ]);
});

test.each([
  ['user:open%20sesame', 'user:open sesame'],
  ['user:100%', 'user:100%'],
  ['token', 'token:'],
])('the login %s is sent as Basic authentication', async (login, sent) => {
  server.answers.set('/', body(sound));
  await read(withLogin(server.origin, login));
  expect(server.requests.at(-1).headers.authorization).toBe(`Basic ${btoa(sent)}`);
});

function endless(_, response) {
  const more = () => response.write(' '.repeat(65_536), (error) => error || more());
  more();
}

test.each([
  ['an error', (_, response) => response.writeHead(503).end(sound), /answered 503\.$/],
  ['no content', (_, response) => response.writeHead(204).end(), /answered 204/],
  ['a page', body('<html>sesame'), /not JSON with an object named "broadcasts"/],
  ['no map', body('{"code":200}'), /not JSON with an object/],
  ['a list', body('{"broadcasts":["a"]}'), /not JSON with an object/],
  ['a number', body('{"broadcasts":{"a":"1","b":2}}'), /version of "b" must be a string/],
  ['a NUL', body('{"broadcasts":{"a":"\\u0000"}}'), /version of "a" must be/],
  ['a long version', body(`{"broadcasts":{"a":"${'1'.repeat(201)}"}}`), /1 to 200/],
  ['a long id', body(`{"broadcasts":{"${'a'.repeat(129)}":"1"}}`), /1 to 128/],
  ['the id "errors"', body('{"broadcasts":{"errors":"1"}}'), /"errors" is not allowed/],
  ['no end', endless, /larger than 1 MiB/],
  ['a cut', (_, response) => response.write(sound, () => response.socket.end()), /broke off/],
  ['a hang-up', (_, response) => response.destroy(), /socket hang up/],
])('an answer with %s is refused with its cause, and no secret', async (_, answer, cause) => {
  const { message } = await ask(answer).catch((error) => error);
  expect(message).toMatch(cause);
  expect(message).not.toContain('sesame');
});

test('a redirect is not followed', async () => {
  server.answers.set('/moved', body(sound));
  const redirect = (_, response) => response.writeHead(302, { location: '/moved' }).end();
  await expect(ask(redirect)).rejects.toThrow(/answered 302\. No redirect is followed/);
  expect(server.sentTo('/moved')).toEqual([]);
});

test.each([
  ['says nothing', () => undefined],
  ['stalls in its body', (_, response) => response.write('{')],
])('a source that %s is given up', async (_, answer) => {
  await expect(ask(answer, 300)).rejects.toThrow('no whole answer within 0.3 s');
});

test('a request ends when the node does', async () => {
  const stopping = new AbortController();
  let closed = false;
  server.answers.set('/held', (_, response) => {
    response.on('close', () => (closed = true));
    stopping.abort();
  });
  await expect(readSource(`${server.origin}/held`, 80_000, stopping.signal)).rejects.toThrow(
    'aborted',
  );
  await until(() => closed);
});

test('a source that is down, or has an untrusted certificate, is refused', async () => {
  const down = withLogin(`http://127.0.0.1:${await freePort()}`);
  await expect(read(down)).rejects.toThrow(/^connect ECONNREFUSED [\d.:]+$/);
  const untrusted = await Recorder.start();
  await expect(read(withLogin(untrusted.origin))).rejects.toThrow(/certificate/);
  expect(untrusted.requests).toEqual([]);
});
