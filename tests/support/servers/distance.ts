import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { freePort, onRelease } from '../scratch.ts';

/** A node as it looks from a place whose round trips to it take this long. */
export async function atDistance(node, roundTripMs) {
  const delay = (from, to) => {
    from.on('data', (bytes) => setTimeout(() => to.write(bytes), roundTripMs / 2));
    from
      .on('error', () => to.destroy())
      .on('close', () => setTimeout(() => to.destroy(), roundTripMs));
    onRelease(() => from.destroy());
  };
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ port: node.settings.port, host: '127.0.0.1', noDelay: true });
    delay(near, far);
    delay(far, near);
  });
  await once(server.listen(await freePort(), '127.0.0.1'), 'listening');
  onRelease(() => server.close());
  return { origin: node.origin.replace(/\d+$/, server.address().port) };
}
