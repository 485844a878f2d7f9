import type { Message, Receipt } from '@belfry/protocol';

/** What travels on the bus. Each is sent only after what it tells of has been committed. */
export type Notice =
  | { kind: 'message'; item: Message }
  | { kind: 'receipt'; item: Receipt }
  /** Something up to `seq` is stored; whoever has not had it reads the database. */
  | { kind: 'signal'; subscriptionId: string; seq: number }
  /** A set, subscription or receipt subscription was deleted. */
  | { kind: 'removed'; id: string }
  | Tick
  /** A node has heard the round that ended with this `mark`, and all it subscribed to came first. */
  | { kind: 'echo'; node: string; mark: string }
  /** The echo has arrived: of the round before this `mark`, or if it is `late`, of an older one. */
  | { kind: 'echo heard'; mark: string; late: boolean }
  | ChoreNotice
  /** The stored broadcasts have changed. It goes with the ticks, where release 0.1 ignores it. */
  | { kind: 'broadcasts'; installation: string }
  /** For each of these subscriptions, a message up to that number has gone out unanswered. */
  | { kind: 'unacknowledged'; seqs: [subscriptionId: string, seq: number][] }
  /** A node, by its name, cannot keep up with its messages; or with `perSecond`, now can at that rate. */
  | { kind: 'lag'; installation: string; node: string; perSecond?: number }
  /** Means nothing. It is sent to see whether the server refuses it. */
  | { kind: 'probe' };

/** Round n of repair opens with tick 2n and closes with 2n + 1. Release 0.1 sends no `mark`. */
export interface Tick {
  kind: 'tick';
  number: number;
  /** The round did not carry everything, so each node is to act as if it had missed it. */
  reread: boolean;
  /** Stands for the snapshot at which the next round's window will end. */
  mark?: string;
  /** On the closing tick. */
  report?: RoundReport;
}

interface RoundReport {
  /** When the marked snapshot was taken: milliseconds by the database's clock. */
  at: number;
  /** The snapshot at which this round's window ends. */
  upTo: string;
  /** The node that has run the round, and waits for its echoes. */
  runner: string;
  /** The runner is new to it, so no echo has been sent its way. */
  first: boolean;
  /** Some node has said that rounds do not reach it. */
  split: boolean;
}

/** It goes with the ticks, where release 0.1 ignores it. */
export interface ChoreNotice {
  kind: 'chore';
  installation: string;
  node: string;
  name: string;
  /** Its times are the database's. Without it, the others are asked to run the chore soon. */
  done: { beganAt: number; endedAt: number; result: unknown } | undefined;
}

export const tickSubject = 'belfry.tick';

/** A round opens on each kind of subject, since servers can pass one kind and drop another. */
export const openings = [
  { subject: tickSubject, pattern: tickSubject },
  { subject: subjectOf('tick', 'tick'), pattern: subjectOf('tick', '*') },
  { subject: subjectOf(null, 'tick'), pattern: subjectOf(null, 'tick') },
] as const;

/** Of each kind. Nobody subscribes to them. */
export const probeSubjects = {
  push: subjectOf('probe', 'probe'),
  receipt: subjectOf(null, 'probe'),
} as const;

/**
 * The subject of a subscription, or with no set, of a receipt subscription. With `*` for the id it
 * matches every member of the set; the set's own removal is sent under the set's id.
 */
export function subjectOf(setId: string | null, id: string): string {
  return setId === null ? `belfry.receipt.${id}` : `belfry.push.${setId}.${id}`;
}

/** Where one node alone listens. It is of a kind that NATS has to pass in any case. */
export function subjectOfNode(node: string): string {
  return subjectOf(null, `node-${node}`);
}

/** In the place of the set's id: the messages of all bridged devices go to every bridge node. */
export const bridgedSets = 'bridge';

const lineFeed = 0x0a;

/** One line of JSON, then a message's body as it is. */
export function encodeNotice(notice: Notice): Buffer {
  if (notice.kind !== 'message') return Buffer.from(`${JSON.stringify(notice)}\n`);
  const head = JSON.stringify({ ...notice, item: { ...notice.item, body: undefined } });
  return Buffer.concat([Buffer.from(`${head}\n`), notice.item.body]);
}

export function decodeNotice(data: Uint8Array): Notice {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const end = bytes.indexOf(lineFeed);
  const notice = JSON.parse(bytes.toString('utf8', 0, end)) as Notice;
  if (notice.kind === 'message') notice.item.body = bytes.subarray(end + 1);
  return notice;
}
