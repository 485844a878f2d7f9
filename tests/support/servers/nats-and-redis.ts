import { Child } from '../child.ts';
import { freePort, scratchFolder } from '../scratch.ts';

/** A server that can be killed, and started again on the same port. */
class Server {
  constructor(command, args, ready, port, url) {
    Object.assign(this, { command, args, ready, port, url });
  }

  async start() {
    this.child = new Child(this.command, this.args);
    await this.child.printed(this.ready);
    return this;
  }

  kill() {
    return this.child.stop('SIGKILL');
  }
}

export async function startNats(extra = []) {
  const port = await freePort();
  const args = ['--addr', '127.0.0.1', '--port', String(port), ...extra];
  return new Server(
    'nats-server',
    args,
    /Server is ready/,
    port,
    `nats://127.0.0.1:${port}`,
  ).start();
}

/** It keeps nothing on disk, so a kill is also a wipe. `extra` may be a function of the port. */
export async function startRedis(extra = []) {
  const port = await freePort();
  const args = [
    '--bind',
    '127.0.0.1',
    '--port',
    String(port),
    '--save',
    '',
    '--dir',
    scratchFolder(),
  ];
  args.push(...(typeof extra === 'function' ? extra(port) : extra));
  return new Server(
    'redis-server',
    args,
    /Ready to accept/,
    port,
    `redis://127.0.0.1:${port}`,
  ).start();
}
