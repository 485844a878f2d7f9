import { bridgedSets, subjectOf, type Notice } from '@belfry/cluster';
import {
  dataBytes,
  formatMessageId,
  idOf,
  isBridged,
  mayNotFit,
  newToken,
  Problem,
  randomId,
  type ContentHeaders,
  type Message,
  type Urgency,
} from '@belfry/protocol';
import {
  acceptBatcher,
  BridgeLimits,
  endpointBatcher,
  messageBytes,
  rowBytes,
} from '@belfry/store';
import type { Batcher, Endpoint, EndpointKind, Holder, PushRow, Verdict } from '@belfry/store';
import type { Context } from '../context.ts';
import type { Journal } from '../devices/journal.ts';
import { refusalOf } from '../refusals.ts';
import { announce } from '../route/announce.ts';
import type { Admission } from '../shares/admission.ts';
import { Excuses } from '../shares/excuses.ts';
import { amounts, type Amounts } from '../shares/resources.ts';
import { Shortage } from '../shares/shortage.ts';
import type { Step } from '../tracing.ts';
import type { Brakes } from './brakes.ts';
import type { PushRate } from './push-rate.ts';

/** A request that has been parsed, and whose VAPID token, if any, has been verified. */
export interface Push {
  pushToken: string;
  /** Seconds. A SimplePush update has a `version` instead. */
  ttl?: number;
  version?: string;
  urgency: Urgency;
  topic?: string;
  signedBy?: string;
  wantsReceipt: boolean;
  /** The receipt subscription that the sender linked. */
  receiptToken?: string;
  /** For a sender inside Belfry, which has to know a receipt before the commit. */
  secret?: string;
  headers: ContentHeaders;
  body: Buffer;
}

export interface Accepted {
  id: string;
  /** What the TTL was capped to. */
  ttl?: number;
  /** Present if a receipt was asked for. */
  receiptToken?: string;
}

/** Updates of a SimplePush channel replace each other under a topic that no sender can choose. */
const versionTopic = '';

/** Commits a push, then publishes it. */
export class Acceptor {
  readonly #context: Context;
  readonly #rate: PushRate;
  readonly #admission: Admission;
  readonly #journal: Journal;
  readonly #commits: Batcher<PushRow, Verdict>;
  readonly #endpoints: Batcher<string, Endpoint | undefined>;
  readonly #brakes: Brakes;
  readonly #excuses: Excuses;
  readonly #bridgeLimits: BridgeLimits;

  constructor(
    context: Context,
    rate: PushRate,
    admission: Admission,
    journal: Journal,
    brakes: Brakes,
  ) {
    this.#context = context;
    this.#rate = rate;
    this.#admission = admission;
    this.#journal = journal;
    this.#commits = acceptBatcher(context.database, context.limits.maxBacklog);
    this.#bridgeLimits = new BridgeLimits(context.database);
    this.#endpoints = endpointBatcher(context.database);
    this.#brakes = brakes;
    this.#excuses = new Excuses(context.database);
  }

  /** Resolves after the commit; with nothing for a SimplePush version that is not the highest. */
  async accept(push: Push, sender: Holder, step?: Step): Promise<Accepted | undefined> {
    const { bus, holders, limits, counters, timings } = this.#context;
    const began = performance.now();
    const ttl = push.ttl === undefined ? undefined : Math.min(push.ttl, limits.maxTtl);
    const receiptToken = push.receiptToken ?? (push.wantsReceipt ? newToken() : undefined);

    const row = rowOf(push, ttl, receiptToken);
    row.traceparent = step?.traceparent;
    row.holder = sender;
    const endpoint = (): Promise<Endpoint | undefined> => this.#endpoints.add(row.subscriptionId);
    // With no way to the other nodes, what is not stored can still reach a user agent of this one.
    const staysHere = ttl === 0 && !bus.routes();
    if (staysHere && !this.#isConnectedHere(await endpoint())) throw busUnavailable();
    if (this.#brakes.areOn) await this.#brakes.pass(row.subscriptionId, endpoint);
    const commit = (): Promise<Verdict> => this.#commit(row, step);
    let verdict: Verdict | undefined;
    try {
      verdict = await this.#admission.within(sender, costOf(row), commit, isAccepted);
    } catch (error) {
      const { pressures } = this.#admission;
      const excused =
        error instanceof Shortage &&
        pressures &&
        (await this.#excuses.find(sender, pressures, endpoint));
      if (!excused) throw error;
      verdict = await this.#admission.excusing(sender, excused, costOf(row), commit, isAccepted);
    } finally {
      holders.countPush(sender, verdict?.outcome === 'accepted');
    }
    if (verdict.outcome === 'old_version') return undefined;
    if (verdict.outcome !== 'accepted') {
      throw refusalOf(verdict.outcome, push.version !== undefined, limits.maxBacklog);
    }

    const item = messageOf(push, row, verdict);
    const bridged = isBridged(item.channel);
    const subject = subjectOf(bridged ? bridgedSets : verdict.setId, row.subscriptionId);
    const publishing = step?.publish(subject);
    item.traceparent = publishing?.traceparent;
    const notice: Notice = bridged && item.stored ? signalOf(item) : { kind: 'message', item };
    const published = staysHere
      ? bus.isHeardHere(subject)
      : announce(this.#context, subject, notice);
    if (staysHere) bus.tell(subject, notice);
    publishing?.end(published ? undefined : busUnavailable());
    // Nothing can repair a message that was not stored, so its sender has to know.
    if (ttl === 0 && !(published && (staysHere || ((await bus.flush()) && bus.routes(subject))))) {
      throw busUnavailable();
    }
    counters.accepted++;
    this.#journal.accepted(item, ttl);
    timings.accepted(performance.now() - began);
    return { id: item.id, ttl, receiptToken: push.wantsReceipt ? receiptToken : undefined };
  }

  /** Nothing if the endpoint does not exist. */
  async kindOf(pushToken: string): Promise<EndpointKind | undefined> {
    return (await this.#endpoints.add(idOf('push', pushToken)))?.kind;
  }

  /** Throws the 405 if the endpoint exists and is of the other protocol than the request. */
  async checkProtocol(pushToken: string, sentVersion: boolean): Promise<void> {
    const kind = await this.kindOf(pushToken);
    if (kind && (kind === 'simplepush') !== sentVersion) {
      throw refusalOf('wrong_method', sentVersion, 0);
    }
  }

  /** Throws the 413 if the endpoint's bridge app refuses what does not fit its provider. */
  async checkFits(push: Push): Promise<void> {
    if (!mayNotFit(push)) return;
    const room = (await this.#bridgeLimits.roomOf(idOf('push', push.pushToken))) ?? Infinity;
    const excess = Math.ceil(((dataBytes(push) - room) * 3) / 4);
    if (excess <= 0) return;
    const detail = `This endpoint leads to a phone's push service, for which the body is ${excess} bytes too large.`;
    throw new Problem('body_too_large', detail);
  }

  /** Resolves when every push taken so far has been committed or has failed. */
  async flushed(): Promise<void> {
    await this.#admission.flushed();
    await this.#commits.flushed();
  }

  #isConnectedHere(endpoint: Endpoint | undefined): boolean {
    return (
      endpoint !== undefined &&
      this.#context.bus.isHeardHere(subjectOf(endpoint.setId, endpoint.id))
    );
  }

  /** Only what is accepted counts against the rate limit. */
  async #commit(row: PushRow, step: Step | undefined): Promise<Verdict> {
    const chargedSet = this.#rate.take(row.subscriptionId);
    const committing = step?.commit(row.subscriptionId);
    let verdict: Verdict | undefined;
    try {
      verdict = await this.#commits.add(row);
      committing?.end();
      return verdict;
    } catch (error) {
      committing?.end(error);
      throw error;
    } finally {
      if (verdict?.outcome !== 'accepted') this.#rate.refund(row.subscriptionId, chargedSet);
      else if (chargedSet === undefined) this.#rate.learn(row.subscriptionId, verdict.setId);
    }
  }
}

/** The most that a push can add. One that replaces another is taken to add as much. */
function costOf(row: PushRow): Amounts {
  const mode = row.receipt?.mode;
  const cost = amounts();
  if (row.ttl !== 0) {
    cost.messages = 1;
    cost.receipts = Number(mode === 'use' || mode === 'create');
    cost.bytes = messageBytes(row);
  }
  if (mode === 'create') {
    cost.receipt_subscriptions = 1;
    cost.bytes += rowBytes.receiptSubscription;
  }
  return cost;
}

function isAccepted({ outcome }: Verdict): boolean {
  return outcome === 'accepted';
}

function rowOf(push: Push, ttl: number | undefined, receiptToken: string | undefined): PushRow {
  const linkedMode = push.wantsReceipt ? 'use' : 'check';
  return {
    subscriptionId: idOf('push', push.pushToken),
    secret: push.secret ?? randomId(),
    ttl,
    urgency: push.urgency,
    topic: push.version === undefined ? push.topic : versionTopic,
    signedBy: push.signedBy,
    receipt:
      receiptToken === undefined
        ? undefined
        : { id: idOf('receipt', receiptToken), mode: push.receiptToken ? linkedMode : 'create' },
    version: push.version,
    headers: JSON.stringify(push.headers),
    body: push.body,
  };
}

function messageOf(
  { pushToken, headers }: Push,
  row: PushRow,
  { seq, acceptedAt, channel }: Verdict & { outcome: 'accepted' },
): Message {
  return {
    id: formatMessageId({ subscriptionId: row.subscriptionId, seq, secret: row.secret }),
    subscriptionId: row.subscriptionId,
    seq,
    acceptedAt,
    stored: row.ttl !== 0,
    expiresAt: row.ttl ? acceptedAt + row.ttl * 1000 : undefined,
    pushToken,
    channel: channel ?? undefined,
    version: row.version,
    urgency: row.urgency,
    topic: row.topic,
    headers,
    body: row.body,
  };
}

/** Every bridge node hears it, and the one that takes the message reads it from the database. */
function signalOf({ subscriptionId, seq }: Message): Notice {
  return { kind: 'signal', subscriptionId, seq };
}

function busUnavailable(): Problem {
  return new Problem(
    'bus_unavailable',
    'A message with TTL 0 is not stored, and cannot be routed now. Try again, or give it a TTL.',
  );
}
