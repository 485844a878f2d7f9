import { connect, constants } from 'node:http2';
import { Duplex } from 'node:stream';

/** The native side of a stream. It gets `onread` when Node makes a stream for it. */
interface StreamHandle {
  onread?: unknown;
  rstStream: (this: StreamHandle, code: number) => void;
}

/**
 * Keeps a request that meets a GOAWAY from corrupting the heap, on every HTTP/2 port of the process.
 *
 * Node refuses such a request while nghttp2 is still reading it, and first sends what is queued.
 * That includes the GOAWAY, which frees the very stream. Either side may have begun the farewell,
 * and no option or event comes between. So the reset is left out: the GOAWAY itself tells the client
 * that the request was not taken (RFC 9113 section 6.8). Only one whose headers were half read at
 * that moment learns nothing until its connection ends. Node has no safe way to reset it later.
 *
 * Node 20.20, 22.22 and 24.16 need this, and 26.10 does not. Bun has an HTTP/2 of its own.
 */
export function guardLateRequests(): void {
  if (process.versions.bun) return;
  const sample = sampleHandle();
  // A later Node may be built in another way.
  if (!sample?.onread) return;
  const shared = Object.getPrototypeOf(sample) as StreamHandle;
  const { rstStream } = shared;
  shared.rstStream = function (code): void {
    if (this.onread || code !== constants.NGHTTP2_REFUSED_STREAM) rstStream.call(this, code);
  };
}

/** Node does not export their class, so this opens a stream that leads nowhere. */
function sampleHandle(): StreamHandle | undefined {
  const nowhere = new Duplex({ read: () => undefined, write: (_bytes, _encoding, done) => done() });
  const session = connect('http://localhost', { createConnection: () => nowhere });
  const stream = session.request().on('error', () => undefined);
  const key = Object.getOwnPropertySymbols(stream).find((one) => one.description === 'kHandle');
  const handle = key && (Reflect.get(stream, key) as StreamHandle | undefined);
  session.destroy();
  return handle;
}
