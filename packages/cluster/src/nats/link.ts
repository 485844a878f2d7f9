import { reasonOf } from '@belfry/protocol';
import { PermissionViolationError, type NatsConnection } from '@nats-io/transport-node';
import { encodeNotice } from '../notice.ts';
import { Heartbeat } from './heartbeat.ts';
import { Interests } from './interests.ts';
import { RefusedSubjects } from './refused-subjects.ts';

const silence = 'it has stopped answering';
const flushWithinMs = 2_000;
/** The client searches all subscriptions for each one that is revoked. A new start costs less. */
const maxRevoked = 500;

/** One connection, and all that its server refuses. */
export class NatsLink {
  readonly interests: Interests;
  readonly refused = new RefusedSubjects();
  /** Settles, with the cause, when the connection is of no more use. */
  readonly lost: Promise<string>;
  readonly #connection: NatsConnection;
  readonly #heartbeat: Heartbeat;
  #nextFlush: Promise<boolean> | undefined;
  /** The largest notice that was too large. */
  #neededBytes = 0;

  constructor(
    connection: NatsConnection,
    subjects: Iterable<string>,
    hear: (subject: string, data: Uint8Array) => void,
  ) {
    this.#connection = connection;
    this.interests = new Interests(connection, subjects, hear);
    let giveUp: (cause: string) => void;
    this.lost = Promise.race([this.#followStatus(), new Promise<string>((end) => (giveUp = end))]);
    this.#heartbeat = new Heartbeat({
      ping: () => connection.flush(),
      subscriptions: () => this.interests.size,
      giveUp: () => giveUp(silence),
    });
  }

  /** The client closes its end a moment before `lost` settles. */
  get open(): boolean {
    return !this.#connection.isClosed();
  }

  get silenceFault(): string | undefined {
    return this.#heartbeat.silent ? silence : undefined;
  }

  get sizeFault(): string | undefined {
    const allowed = this.#connection.info?.max_payload ?? Infinity;
    if (this.#neededBytes <= allowed) return undefined;
    return `its max_payload of ${allowed} bytes is too small for a message of --max-body`;
  }

  publish(subject: string, bytes: Buffer): boolean {
    if (!this.open || this.refused.has(subject)) return false;
    if (bytes.length > (this.#connection.info?.max_payload ?? Infinity)) {
      this.#neededBytes = Math.max(this.#neededBytes, bytes.length);
      return false;
    }
    this.#connection.publish(subject, bytes);
    return true;
  }

  /** Calls in one turn of the event loop share a round trip. */
  readonly flush = (): Promise<boolean> =>
    (this.#nextFlush ??= new Promise(setImmediate).then(() => {
      this.#nextFlush = undefined;
      return this.open && this.#roundTrip();
    }));

  /** Asks again for what was refused, and finds out whether anything still is. */
  async mend(): Promise<void> {
    const probe = encodeNotice({ kind: 'probe' });
    if (this.open) await this.interests.mend(this.flush);
    if (!this.open) return;
    await this.refused.probe((subject) => this.#connection.publish(subject, probe), this.flush);
  }

  close(): Promise<void> {
    this.#heartbeat.stop();
    return this.#connection.close();
  }

  #roundTrip(): Promise<boolean> {
    const confirm = this.interests.confirming();
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, flushWithinMs, false);
      const settle = (answered: boolean): void => {
        clearTimeout(timer);
        if (answered) confirm();
        resolve(answered && this.open);
      };
      // A turn later, when the refusals that came before the answer have been handled.
      this.#connection.flush().then(
        () => setImmediate(settle, true),
        () => settle(false),
      );
    });
  }

  async #followStatus(): Promise<string> {
    for await (const status of this.#connection.status()) {
      if (status.type !== 'error') continue;
      const { error } = status;
      if (!(error instanceof PermissionViolationError)) this.interests.refused(reasonOf(error));
      else if (error.operation === 'publish') this.refused.add(error.message, error.subject);
      else this.interests.refused(error.message, error.subject);
      const revokesMany =
        error instanceof PermissionViolationError && this.interests.refusals > maxRevoked;
      if (revokesMany) return error.message;
    }
    return reasonOf((await this.#connection.closed()) ?? 'it closed the connection');
  }
}
