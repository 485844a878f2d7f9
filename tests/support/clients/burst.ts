// Thousands of HTTP/2 requests in a few writes. Node's client would take many seconds to make them.
import { framed } from '../../../packages/bench/src/dial.ts';
import { inParallel, until } from '../wait.ts';

const streamsOfASession = 1_000;
const types = { data: 0, headers: 1, settings: 4, ping: 6, windowUpdate: 8 };
const flags = { endStream: 1, endHeaders: 4 };

function frame(type, flag, stream, payload) {
  const head = Buffer.alloc(9);
  head.writeUIntBE(payload.length, 0, 3);
  head.set([type, flag], 3);
  head.writeUInt32BE(stream, 5);
  return head.toString('latin1') + payload;
}

/** A string literal of RFC 7541 section 5.2, of up to 16 KiB. */
function literal(text) {
  const more = text.length - 127;
  const length = more < 0 ? [text.length] : [127, 128 | (more & 127), more >> 7];
  return String.fromCharCode(...length) + text;
}

/**
 * Makes one request `count` times, and resolves once the node has read them all. With `unfinished`
 * their bodies never come. The result counts the `answered`, and lists the codes of `refusals`.
 */
export async function burst(
  visitor,
  count,
  method,
  url,
  { headers = {}, unfinished = false } = {},
) {
  const { host, pathname } = new URL(url);
  const target = { ':scheme': 'https', ':authority': host, ':path': pathname };
  const block = Object.entries({ ':method': method, ...target, ...headers })
    .map(([name, value]) => `\0${literal(name)}${literal(value)}`)
    .join('');
  const ending = flags.endHeaders | (unfinished ? 0 : flags.endStream);
  const result = {
    answered: 0,
    refusals: new Set(),
    allAnswered: () => until(() => result.answered === count, 'all answers'),
  };
  let pongs = 0;

  function take(bytes) {
    const end = 9 + (bytes.length < 9 ? 0 : bytes.readUIntBE(0, 3));
    if (bytes.length < end) return 0;
    const type = bytes[3];
    const code = type === types.data && /"code":"(\w+)"/.exec(bytes.toString('latin1', 9, end));
    if (code) result.refusals.add(code[1]);
    if (type <= types.headers && bytes[4] & flags.endStream) result.answered++;
    if (type === types.ping) pongs++;
    return end;
  }

  const sessions = Math.ceil(count / streamsOfASession);
  await inParallel(sessions, sessions, async (index) => {
    const length = Math.min(streamsOfASession, count - index * streamsOfASession);
    const parts = [
      'PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n',
      frame(types.settings, 0, 0, ''),
      frame(types.windowUpdate, 0, 0, '\x01\0\0\0'),
      ...Array.from({ length }, (_, n) => frame(types.headers, ending, 2 * n + 1, block)),
      frame(types.ping, 0, 0, 'all sent'),
    ];
    const socket = await visitor.raw(url, 'h2');
    socket.on('data', framed(take)).write(parts.join(''), 'latin1');
  });
  await until(() => pongs >= sessions, 'the node to read a burst');
  return result;
}
