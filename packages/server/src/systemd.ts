import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { reasonOf } from '@belfry/protocol';
import type { Logger } from 'pino';

/**
 * Returns the way to tell systemd that the start is over, if its unit asks for that. The socket is
 * taken out of the environment, or a PostgreSQL that is built for systemd would answer for Belfry.
 */
export function takeSystemd(log: Logger): () => Promise<void> {
  const { NOTIFY_SOCKET } = process.env;
  delete process.env.NOTIFY_SOCKET;
  return async () => {
    if (!NOTIFY_SOCKET) return;
    // Node has no datagram sockets of the Unix kind. The file of settings may have changed the PATH.
    const env = { NOTIFY_SOCKET, PATH: `${process.env.PATH}:/usr/bin:/bin` };
    await promisify(execFile)('systemd-notify', ['--ready'], { env }).catch((error: unknown) =>
      log.warn({ reason: reasonOf(error) }, 'Cannot tell systemd that Belfry is ready'),
    );
  };
}
