import type { Schema } from './setting.ts';
import * as v from './values.ts';

const many = 2 ** 31 - 1;

export const limits = {
  maxBody: { value: v.integer(4_096, 524_288, 'bytes'), default: '8192', help: 'The largest body' },
  maxTtl: {
    value: v.integer(1, many + 1, 'seconds'),
    default: '2592000',
    help: 'The longest TTL (30 days); a longer one is cut to this',
  },
  maxBacklog: {
    value: v.integer(1, many),
    default: '1000',
    help: 'Messages that may wait for one subscription; then 429',
  },
  maxStored: {
    value: v.integer(1, Number.MAX_SAFE_INTEGER),
    default: '10000000',
    help: 'Messages stored in all, and unread receipts; then those who hold the most are refused',
  },
  maxStoredBytes: {
    value: v.size(64 * 1024),
    otherwise: '2 KiB for each of --max-stored, and at least 1 GiB',
    help: 'Bytes stored in all, such as 500MB or 2GiB; from nine tenths on, those who hold the most are refused',
  },
  maxSetSize: {
    value: v.integer(1, 10_000),
    default: '4000',
    help: 'Subscriptions or channels of one device; then 429',
  },
  maxReceiptSubscriptions: {
    value: v.integer(1, many),
    default: '1000000',
    help: 'Receipt subscriptions in all; then those who hold the most are refused',
  },
  pushRate: {
    value: v.decimal(0, many, 'n'),
    default: '100',
    help: 'Messages a second for a subscription, and five times that for its device, with bursts of 10 seconds; 0 for no limit',
  },
  subscribeRate: {
    value: v.decimal(0, many, 'n'),
    default: '100',
    help: 'New subscriptions a second for a client address, with bursts of 10 seconds; 0 for no limit',
  },
  subscribeToken: {
    value: v.token,
    secret: true,
    guards: 'subscribing',
    help: 'When set, subscribing needs it or an invitation, as a bearer token or ?token=',
  },
  inviteOnly: {
    value: v.toggle,
    default: 'false',
    guards: 'subscribing',
    help: 'Subscribing needs an invitation from "belfry admin invite", or the subscribe token',
  },
  maxConnections: {
    value: v.integer(1, many),
    default: '50000',
    help: 'Open connections of this node; then 503',
  },
  maxStreams: {
    value: v.integer(4, 100_000),
    default: '1000',
    help: 'Concurrent streams of one HTTP/2 connection',
  },
  maxHeaderSize: {
    value: v.integer(2_048, 262_144, 'bytes'),
    default: '16384',
    help: 'The headers of one request; then 431',
  },
} satisfies Schema;

export const senders = {
  defaultTtl: {
    value: v.integer(0, many + 1, 'seconds'),
    otherwise: 'such a push gets 400, as RFC 8030 requires',
    help: 'The TTL of a push that has no TTL header',
  },
  goneStatus: {
    value: v.choice('404', '410'),
    default: '404',
    help: 'The status that a sender gets from a dead endpoint; some forget one only on 410',
  },
} satisfies Schema;
