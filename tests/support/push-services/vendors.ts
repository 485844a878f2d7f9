// What sets the four push services apart. `errors` has each answer by a name. `refusals` says which
// of them a broken rule gets; a rule that is missing there is one that the vendor does not check.

const json = (status, body) => ({
  status,
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
});
const text = (status, body) => ({ status, headers: { 'content-type': 'text/plain' }, body });
const day = 86_400;

const appleStatuses = {
  BadTtl: 400,
  BadUrgency: 400,
  BadWebPushRequest: 400,
  BadWebPushTopic: 400,
  VapidPkHashMismatch: 400,
  BadAuthorizationHeader: 403,
  BadJwtToken: 403,
  BadPath: 404,
  MethodNotAllowed: 405,
  Unregistered: 410,
  PayloadTooLarge: 413,
  TooManyRequests: 429,
  InternalServerError: 500,
  ServiceUnavailable: 503,
};

const apple = {
  hasHttp2: true,
  path: '/',
  mostBytes: 4_096,
  longestTtl: 30 * day,
  mostUnansweredOnHttp1: 100,
  errors: {
    ...Object.fromEntries(
      Object.entries(appleStatuses).map(([reason, status]) => [reason, json(status, { reason })]),
    ),
    // Senders report both statuses for this reason.
    VapidPkHashMismatch403: json(403, { reason: 'VapidPkHashMismatch' }),
  },
  refusals: {
    method: 'MethodNotAllowed',
    unknown: 'BadPath',
    noToken: 'BadAuthorizationHeader',
    token: 'BadJwtToken',
    subject: 'BadJwtToken',
    key: 'VapidPkHashMismatch',
    ttl: 'BadTtl',
    urgency: 'BadUrgency',
    topic: 'BadWebPushTopic',
    topicLength: 'BadWebPushTopic',
    encoding: 'BadWebPushRequest',
    size: 'PayloadTooLarge',
    unsubscribed: 'Unregistered',
  },
};

const fcm = {
  hasHttp2: true,
  path: '/fcm/send/',
  mostBytes: 4_096,
  longestTtl: 28 * day,
  errors: {
    InvalidParameters: text(400, 'a header of the push is missing or invalid'),
    TooLarge: text(400, 'binary data passed in the request must be less than 4096 bytes'),
    Unauthorized: text(401, 'authorization header must be specified'),
    InvalidJwt: text(403, 'invalid JWT provided'),
    WrongKey: text(403, 'the VAPID key is not the one that the subscription was created with'),
    NotFound: text(404, 'a valid push subscription endpoint should be specified'),
    MethodNotAllowed: text(405, 'method not allowed'),
    Unsubscribed: text(410, 'push subscription has unsubscribed or expired'),
    QuotaExceeded: text(429, 'quota exceeded'),
    Internal: text(500, 'internal error'),
    Unavailable: text(503, 'service unavailable'),
  },
  refusals: {
    method: 'MethodNotAllowed',
    unknown: 'NotFound',
    noToken: 'Unauthorized',
    token: 'InvalidJwt',
    key: 'WrongKey',
    ttl: 'InvalidParameters',
    urgency: 'InvalidParameters',
    topic: 'InvalidParameters',
    encoding: 'InvalidParameters',
    size: 'TooLarge',
    unsubscribed: 'Unsubscribed',
  },
};

const errno = (code, number, message) => json(code, { code, errno: number, message });

const mozilla = {
  hasHttp2: true,
  path: '/wpush/v2/',
  mostBytes: 5_630,
  longestTtl: 30 * day,
  canCancel: true,
  errors: {
    InvalidEncryption: errno(400, 110, 'Invalid encryption headers'),
    InvalidTtl: errno(400, 112, 'Invalid TTL'),
    InvalidTopic: errno(400, 113, 'Invalid Topic'),
    InvalidAuthentication: errno(401, 109, 'Invalid authentication'),
    InvalidEndpoint: errno(404, 102, 'Invalid endpoint'),
    MethodNotAllowed: text(405, ''),
    ExpiredEndpoint: errno(410, 103, 'Expired endpoint'),
    EndpointUnavailable: errno(410, 105, 'The endpoint went away during the request'),
    InvalidSubscription: errno(410, 106, 'No such subscription'),
    TooLarge: errno(413, 104, 'Payload too large'),
    BadGateway: errno(502, null, 'The bridge to the device failed'),
    BackOff: errno(503, 201, 'Try again with a back-off'),
    RetryNow: errno(503, 202, 'Try again at once'),
  },
  refusals: {
    method: 'MethodNotAllowed',
    unknown: 'InvalidEndpoint',
    noToken: 'InvalidAuthentication',
    token: 'InvalidAuthentication',
    key: 'InvalidAuthentication',
    ttl: 'InvalidTtl',
    topic: 'InvalidTopic',
    encoding: 'InvalidEncryption',
    size: 'TooLarge',
    unsubscribed: 'InvalidSubscription',
  },
};

/** WNS gives its reasons in headers, and no body. */
const described = (status, description, more = {}) => ({
  status,
  headers: { 'x-wns-status': 'dropped', 'x-wns-error-description': description, ...more },
  body: '',
});
const throttled = { 'x-wns-status': 'channelthrottled', 'retry-after': '900' };

const wns = {
  hasHttp2: false,
  path: '/w/?token=',
  mostBytes: 5_000,
  longestTtl: 30 * day,
  takenHeaders: { 'x-wns-status': 'received' },
  errors: {
    BadRequest: described(400, 'A header is missing or invalid'),
    CachePolicy: described(400, 'Ttl value conflicts with X-WNS-Cache-Policy'),
    Unauthorized: described(401, 'The token is not valid'),
    Forbidden: described(403, 'The key may not send to this channel'),
    NotFound: described(404, 'The channel is not known'),
    MethodNotAllowed: described(405, 'Only POST is allowed'),
    Throttled: described(406, 'The throttle limit was exceeded', throttled),
    Expired: described(410, 'The channel has expired'),
    TooLarge: described(413, 'The payload is over 5000 bytes'),
    Throttled429: described(429, 'The throttle limit was exceeded', throttled),
    Internal: described(500, 'An internal failure'),
    Unavailable: described(503, 'The server is unavailable'),
  },
  refusals: {
    method: 'MethodNotAllowed',
    unknown: 'NotFound',
    noToken: 'Unauthorized',
    token: 'Unauthorized',
    key: 'Forbidden',
    ttl: 'BadRequest',
    cachePolicy: 'CachePolicy',
    encoding: 'BadRequest',
    size: 'TooLarge',
    unsubscribed: 'Expired',
  },
};

export const vendors = { apple, fcm, mozilla, wns };
