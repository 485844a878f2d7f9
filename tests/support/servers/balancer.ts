import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { freePort, onRelease } from '../scratch.ts';

/** A TCP balancer, which looks like a node to a client. `choose` returns the node for a connection. */
export async function startBalancer(choose, scheme = 'http') {
  const sockets = new Set();
  const server = createServer((near) => {
    sockets.add(near.on('close', () => sockets.delete(near)));
    pipeline(near, connect(choose().settings.port, '127.0.0.1'), near, () => near.destroy());
  });
  await once(
    server.listen({ port: await freePort(), host: '127.0.0.1', backlog: 2_000 }),
    'listening',
  );
  onRelease(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return { origin: `${scheme}://localhost:${server.address().port}` };
}
