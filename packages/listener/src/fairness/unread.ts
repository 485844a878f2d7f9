import { siteOf } from '@belfry/protocol';

/** A response or socket whose client may be slow to read. */
export interface Reader {
  /** In the form that limits count under. */
  readonly address: string;
  /** It has nothing unread any more. */
  caughtUp(): void;
  /** Closes its connection. What it was sent is still stored. */
  drop(): void;
}

const mebibyte = 1024 * 1024;
/** Up to these, a reader gets whole pages. Beyond, it gets one message when it has read the last. */
const ample = { address: 8 * mebibyte, node: 64 * mebibyte };
/** Beyond these, the readers that have stalled the longest are dropped. */
const most = { address: 48 * mebibyte, node: 128 * mebibyte };

interface Account {
  bytes: number;
  /** The one that has had something unread for the longest comes first. */
  readers: Map<Reader, number>;
}

/** Bounds what has been written and not yet taken by the network, for each address and for the node. */
export class Unread {
  readonly #itemBytes: number;
  readonly #accounts = new Map<string, Account>();
  #bytes = 0;

  constructor(maxBody: number) {
    // In base64, with its frame.
    this.#itemBytes = 1.4 * maxBody + 1_024;
  }

  /** How many messages a reader may be sent now. If none, it will be told when it has caught up. */
  roomOf(reader: Reader): number {
    const account = this.#bytes > 0 ? this.#accounts.get(siteOf(reader.address)) : undefined;
    const room = Math.min(ample.address - (account?.bytes ?? 0), ample.node - this.#bytes);
    return Math.max(Math.floor(room / this.#itemBytes), account?.readers.has(reader) ? 0 : 1);
  }

  /** Counts a write. Returns what is to be called when the network has taken it. */
  add(reader: Reader, bytes: number): () => void {
    const site = siteOf(reader.address);
    const account = this.#accounts.get(site) ?? { bytes: 0, readers: new Map<Reader, number>() };
    this.#accounts.set(site, account);
    this.#count(reader, bytes);
    while (account.bytes > most.address) this.#dropFirstOf(account);
    while (this.#bytes > most.node) {
      this.#dropFirstOf([...this.#accounts.values()].reduce((a, b) => (b.bytes > a.bytes ? b : a)));
    }
    return () => {
      if (this.#heldBy(reader) > 0 && this.#count(reader, -bytes) === 0) reader.caughtUp();
    };
  }

  /** For a reader whose connection has closed. */
  forget(reader: Reader): void {
    const held = this.#heldBy(reader);
    if (held > 0) this.#count(reader, -held);
  }

  #heldBy(reader: Reader): number {
    return this.#accounts.get(siteOf(reader.address))?.readers.get(reader) ?? 0;
  }

  /** Returns what the reader then has unread. */
  #count(reader: Reader, bytes: number): number {
    const site = siteOf(reader.address);
    const account = this.#accounts.get(site);
    if (!account) return 0;
    const held = (account.readers.get(reader) ?? 0) + bytes;
    this.#bytes += bytes;
    account.bytes += bytes;
    if (held > 0) account.readers.set(reader, held);
    else account.readers.delete(reader);
    if (account.readers.size === 0) this.#accounts.delete(site);
    return held;
  }

  #dropFirstOf({ readers }: Account): void {
    const [reader] = readers.keys();
    if (!reader) throw new TypeError('Unread bytes have no reader');
    this.forget(reader);
    reader.drop();
  }
}
