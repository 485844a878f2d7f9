import type { Readable } from 'node:stream';
import { Problem } from '@belfry/protocol';

/** A client that is still writing may never read the refusal, so this much more is let in first. */
const discardedBytes = 4 * 1024 * 1024;

/** Is told the length of each chunk that is about to be kept, and may refuse the body. */
export type ChunkGuard = (length: number) => Problem | undefined;

/** Reads a whole body. With no `input`, the client has announced one that is too large. */
export function readBody(
  input: Readable | undefined,
  limit: number,
  timeoutMs: number,
  guard?: ChunkGuard,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const tooLarge = (): Problem =>
      new Problem('body_too_large', `The body may be at most ${limit} bytes.`);
    if (!input) throw tooLarge();
    if (input.destroyed) throw cutShort();

    const chunks: Buffer[] = [];
    let length = 0;
    let settled = false;
    const settle = (problem?: () => Problem): void => {
      if (settled) return;
      settled = true;
      clearTimeout(timer);
      if (length > limit) reject(tooLarge());
      else if (problem) reject(problem());
      else resolve(Buffer.concat(chunks, length));
      // The stream's listeners would keep them for as long as the client goes on sending.
      chunks.length = 0;
    };
    const timer = setTimeout(settle, timeoutMs, () => {
      const detail = `The whole body must arrive within ${timeoutMs / 1000} seconds.`;
      return new Problem('request_timeout', detail);
    });

    input.on('data', (chunk: Buffer) => {
      if (settled) return;
      length += chunk.length;
      const refusal = length <= limit ? guard?.(chunk.length) : undefined;
      if (refusal) settle(() => refusal);
      else if (length <= limit) chunks.push(chunk);
      else if (length > limit + discardedBytes) settle();
    });
    // An HTTP/2 stream also ends when it is reset, and half a body must not pass for a message.
    input.on('end', () => settle('aborted' in input && input.aborted ? cutShort : undefined));
    input.on('close', () => settle(cutShort));
  });
}

function cutShort(): Problem {
  return new Problem('request_invalid', 'The request ended before its body was complete.');
}
