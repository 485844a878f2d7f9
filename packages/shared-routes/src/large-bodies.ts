import { Shares, type Exchange } from '@belfry/listener';

/** Memory is counted in these. The first is free: any push may take as much. */
const unitBytes = 8 * 1024;
const heldBytes = 64 * 1024 * 1024;
/** What it costs to keep a chunk at all, or a body sent byte by byte would count for too little. */
const chunkBytes = 256;

/**
 * Shares out the memory for bodies far larger than a push. Bytes count as
 * they arrive, so announcing a large body holds nothing, and a small one is never refused.
 */
export class LargeBodies {
  readonly #units = new Shares(heldBytes / unitBytes);

  /** Reads a request's body, which counts against its client until `use` has settled. */
  async holding<Result>(
    exchange: Exchange,
    maxBodyBytes: number,
    use: (body: Buffer) => Promise<Result>,
  ): Promise<Result> {
    const { client } = exchange;
    let bytes = 0;
    let held = 0;
    try {
      const body = await exchange.readBody(maxBodyBytes, (length) => {
        bytes += length + chunkBytes;
        for (; (held + 1) * unitBytes < bytes; held++) {
          const refusal = this.#units.refusalOf(client, 'large bodies under way');
          if (refusal) return refusal;
          this.#units.take(client);
        }
        return undefined;
      });
      return await use(body);
    } finally {
      for (; held > 0; held--) this.#units.release(client);
    }
  }
}
