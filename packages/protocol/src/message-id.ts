/** What a message id holds: where the row is, and the secret that grants access to it. */
export interface MessageKey {
  subscriptionId: string;
  seq: number;
  secret: string;
}

const secretBytes = 16;
const seqOffset = 33;
const seqBytes = 6;
const idBytes = seqOffset + seqBytes;
const idPattern = /^[\w-]{52}$/;
/** Shared by all calls: a buffer for each id would cost more than the rest of the work. */
const bytes = Buffer.alloc(idBytes);

/**
 * The id carries the row's key, so every statement about a message is keyed by subscription.
 * RFC 8030 section 8.2 allows that. The key is masked with the secret so that ids do not look
 * related at a glance; the mask is not encryption.
 */
export function formatMessageId(key: MessageKey): string {
  bytes.fill(0);
  bytes.write(key.secret, 0, 'hex');
  bytes.write(key.subscriptionId, secretBytes, 'hex');
  bytes.writeUIntBE(key.seq, seqOffset, seqBytes);
  mask();
  return bytes.toString('base64url');
}

export function parseMessageId(id: string): MessageKey | undefined {
  if (!idPattern.test(id)) return undefined;
  bytes.write(id, 'base64url');
  mask();
  if (bytes[seqOffset - 1] !== 0) return undefined;
  return {
    secret: bytes.toString('hex', 0, secretBytes),
    subscriptionId: bytes.toString('hex', secretBytes, 2 * secretBytes),
    seq: bytes.readUIntBE(seqOffset, seqBytes),
  };
}

function mask(): void {
  for (let at = secretBytes; at < idBytes; at++) {
    bytes[at] = (bytes[at] ?? 0) ^ (bytes[at % secretBytes] ?? 0);
  }
}
