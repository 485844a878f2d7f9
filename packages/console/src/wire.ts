// What the server and the page say to each other. Both compile this file, so it imports nothing.

/** Milliseconds. */
export interface Quantiles {
  p50: number;
  p99: number;
}

export type Counts = Record<'accepted' | 'delivered' | 'expired' | 'refused', number>;

export function countsOf(count: (name: keyof Counts) => number): Counts {
  return {
    accepted: count('accepted'),
    delivered: count('delivered'),
    expired: count('expired'),
    refused: count('refused'),
  };
}

/** Of one node or all, over ten seconds. A latency is absent if there was nothing to measure. */
export interface Figures {
  connections: Record<string, number>;
  perSecond: Counts;
  accept?: Quantiles;
  delivery?: Quantiles;
}

export interface NodeOverview extends Figures {
  name: string;
  services: string[];
  state: string;
  uptimeSeconds: number;
  backEnds: Record<string, boolean>;
}

/** The answer to `GET /console/overview`. */
export interface Overview extends Figures {
  servedBy: string;
  version: string;
  needsToken: boolean;
  /** Where user agents connect, as an HTTP URL. */
  deviceUrl: string;
  /** With those that went without a farewell, whose state is `lost`. */
  nodes: NodeOverview[];
  /** Those that have no node left. */
  missingServices: string[];
  /** The figures may lack those of some node. */
  incomplete: boolean;
  backlog?: { messages: number; receipts: number; oldestSeconds: number };
  warnings: string[];
}

/** What a node remembers, and what a graph can show. */
export const spans = {
  minutes: { stepSeconds: 5, steps: 60 },
  hour: { stepSeconds: 60, steps: 60 },
  day: { stepSeconds: 900, steps: 96 },
} as const;
export type Span = keyof typeof spans;

/** Of all nodes, over some time. */
export interface Period extends Counts {
  beganAt: number;
  accept?: Quantiles;
  delivery?: Quantiles;
}

export interface Step extends Period {
  connections: number;
  backlog?: number;
}

export interface RefusalCount {
  code: string;
  title: string;
  day: number;
  sinceStart: number;
}

/** The answer to `GET /console/history?span=`. */
export interface History {
  span: Span;
  now: number;
  day: Period;
  sinceStart: Period;
  /** The oldest first. A step that no node remembers is left out. */
  steps: Step[];
  /** The day's most frequent first. */
  refusals: RefusalCount[];
  warnings: string[];
}

export const devicesOnPage = 10;

/** What `inspect` takes: an id, or its first 8 or more digits. */
export const idPattern = /^[\da-f]{8,32}$/;

export interface Device {
  id: string;
  /** Empty if it came without one. */
  invitation: string;
  /** Empty while it has no subscription. */
  kind: string;
  connectedTo: string[];
  seenAt: number;
  subscriptions: number;
  backlog: number;
  bridge?: Bridged | null;
}

/** What the bridge last did for a device. A time is 0 if there has been no such attempt. */
export interface Bridged {
  app: string;
  takenAt: number;
  failedAt: number;
  failure: string;
  reason: string;
}

/** The answer to `GET /console/devices`, whose parameters are the page's filters. */
export interface DevicePage {
  now: number;
  devices: Device[];
  /** Empty on the last page. A page before it may be short, or empty. */
  next: string;
  total: number;
  /** With a filter. Counting ends early, and there may then be `more`. */
  matches?: { count: number; more: boolean };
  /** Of the devices on this page, if there are few in all, or if they are those with refusals. */
  inspections: Inspection[];
  warnings: string[];
}

export interface WaitingMessage {
  acceptedAt: number;
  /** 0 if it never expires. */
  expiresAt: number;
  urgency: string;
  bytes: number;
  hasTopic: boolean;
  wantsReceipt: boolean;
}

export interface LastRefusal {
  at: number;
  node: string;
  id: string;
  code: string;
  title: string;
  status: number;
  detail: string;
  count: number;
  /** A message has been accepted for that subscription since. */
  outdated: boolean;
}

/** The answer to `GET /console/device?id=`: of a device, or of one subscription of it. */
export interface Inspection {
  now: number;
  device: Device;
  /** Empty for a whole device. */
  subscriptionId: string;
  restricted: boolean;
  connectedTo: string[];
  waitingCount: number;
  /** The oldest. */
  waiting: WaitingMessage[];
  /** A SimplePush update has no TTL. */
  lastAccepted?: { at: number; ttl?: number } | null;
  lastDelivery?: {
    at: number;
    node: string;
    subscriptionId: string;
    unacknowledged: boolean;
    /** `acknowledged`, `undeliverable` or empty. */
    answer: string;
  } | null;
  lastDisconnect?: { at: number; node: string; cause: string } | null;
  /** The latest first. */
  lastRefusals: LastRefusal[];
  warnings: string[];
}

export interface AppFigures {
  subscriptions: number;
  /** Deliveries in the history, by state. A state with none is absent. */
  counts: Record<string, number>;
}

/** The apps of notify. An empty `service` stands for all that are not listed. */
export interface Apps {
  apps: (AppFigures & {
    name: string;
    scheduled: number;
    services: (AppFigures & { service: string })[];
  })[];
  /** Whether there are others than these. */
  more: boolean;
}

/** Where a sender reaches a trial. Neither URL allows receiving its messages. */
export interface Endpoint {
  push: string;
  receipts: string;
  /** Whether the sender has to trust `/console/ca.pem`. */
  localCa: boolean;
}

/** From the page, on the WebSocket `/console/trial`. */
export type PageFrame = { type: 'subscribe'; token: string } | { type: 'acknowledge'; id: string };

/** To the page. `text` is absent if the body is encrypted, or is not UTF-8. */
export type TrialFrame =
  | ({ type: 'subscribed' } & Endpoint)
  | { type: 'message'; id: string; acceptedAt: number; bytes: number; text?: string }
  | { type: 'receipt'; id: string; status: 204 | 410 }
  | { type: 'ended'; detail: string };
