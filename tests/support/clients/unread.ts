import { once } from 'node:events';

/** Several times what the system buffers for a connection on loopback, both ways together. */
const atMostBytes = 48 * 1024 * 1024;
const stalledAfterMs = 3_000;

/**
 * Writes what `next` gives, and reads nothing. Says whether the server `closed` the connection, has
 * `stalled` it, or has `taken` it all, and so keeps the answers in its memory.
 */
export async function writeUnread(socket, next) {
  socket.pause();
  while (socket.bytesWritten < atMostBytes) {
    if (socket.destroyed) return 'closed';
    if (socket.write(next())) continue;
    try {
      await once(socket, 'drain', { signal: AbortSignal.timeout(stalledAfterMs) });
    } catch (error) {
      return error.name === 'AbortError' ? 'stalled' : 'closed';
    }
  }
  return 'taken';
}
