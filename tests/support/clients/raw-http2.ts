// HTTP/2 frame by frame, for what a client library would refuse to send.
import { once } from 'node:events';
import { connect } from 'node:tls';
import { onRelease } from '../scratch.ts';
import { until } from '../wait.ts';

const typeNames =
  'DATA HEADERS PRIORITY RST_STREAM SETTINGS PUSH_PROMISE PING GOAWAY WINDOW_UPDATE CONTINUATION';
const types = typeNames.split(' ');

export const flags = { endStream: 1, ack: 1, endHeaders: 4 };

export function frame(type, flagBits, stream, payload = Buffer.alloc(0)) {
  const head = Buffer.alloc(9);
  head.writeUIntBE(payload.length, 0, 3);
  head.set([types.indexOf(type), flagBits], 3);
  head.writeUInt32BE(stream, 5);
  return Buffer.concat([head, payload]);
}

export function uint32(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** A string of HPACK, with no Huffman code (RFC 7541 sections 5.1 and 5.2). */
function literal(text) {
  const length = [Math.min(text.length, 127)];
  for (let rest = text.length - 127; rest >= 0; rest = rest < 128 ? -1 : rest >> 7) {
    length.push(rest < 128 ? rest : 128 | (rest & 127));
  }
  return Buffer.concat([Buffer.from(length), Buffer.from(text)]);
}

/** `indexed` also puts the field into the table, where the byte 0xbe then names it. */
export function field(name, value, { indexed = false } = {}) {
  return Buffer.concat([Buffer.from([indexed ? 0x40 : 0]), literal(name), literal(value)]);
}

export function headerBlock(method, url, headers = {}) {
  const { host, pathname } = new URL(url);
  const pseudo = { ':method': method, ':scheme': 'https', ':authority': host, ':path': pathname };
  return Buffer.concat(Object.entries({ ...pseudo, ...headers }).map((pair) => field(...pair)));
}

export class RawHttp2 {
  /** What has come, each as `{ type, flags, stream, payload }`. */
  frames = [];
  #unread = Buffer.alloc(0);

  static async open(deployment, node, options = undefined) {
    const where = { host: '127.0.0.1', port: node.settings.port, servername: 'localhost' };
    const socket = connect({ ...where, ca: deployment.ca, ALPNProtocols: ['h2'] });
    onRelease(() => socket.destroy());
    await once(socket, 'secureConnect');
    return RawHttp2.greet(socket, options);
  }

  /** Resolves when the server's settings have come. It acknowledges them unless told not to. */
  static async greet(socket, { acknowledge = true } = {}) {
    const connection = new RawHttp2(socket);
    connection.send(Buffer.from('PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n'), frame('SETTINGS', 0, 0));
    await until(() => connection.all('SETTINGS').length > 0, "the server's settings");
    if (acknowledge) connection.send(frame('SETTINGS', flags.ack, 0));
    return connection;
  }

  constructor(socket) {
    this.socket = socket;
    socket.on('error', () => socket.destroy()).on('data', (chunk) => this.#read(chunk));
  }

  send(...frames) {
    this.socket.write(Buffer.concat(frames.flat()));
  }

  all(wanted) {
    return this.frames.filter(({ type }) => type === wanted);
  }

  /** Whether the server has ended the connection, or has said that it will. */
  get ended() {
    return this.socket.destroyed || this.all('GOAWAY').length > 0;
  }

  /** Waits until the server has read all that was sent, or has ended the connection. */
  async settled() {
    const mark = Buffer.from('settled?');
    const echoes = () => this.all('PING').filter(({ payload }) => payload.equals(mark)).length;
    const before = echoes();
    this.send(frame('PING', 0, 0, mark));
    await until(() => this.ended || echoes() > before, 'the answer to a ping');
  }

  #read(chunk) {
    let bytes = Buffer.concat([this.#unread, chunk]);
    while (bytes.length >= 9 && bytes.length >= 9 + bytes.readUIntBE(0, 3)) {
      const end = 9 + bytes.readUIntBE(0, 3);
      const [type, stream] = [types[bytes[3]], bytes.readUInt32BE(5)];
      this.frames.push({ type, flags: bytes[4], stream, payload: bytes.subarray(9, end) });
      bytes = bytes.subarray(end);
    }
    this.#unread = bytes;
  }
}
