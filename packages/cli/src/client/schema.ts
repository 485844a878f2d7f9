import { parseServiceUrl, type ServiceUrl } from '@belfry/client/service-url';
import { greatestTtl } from '@belfry/protocol';
import { serveSchema, values, type Schema } from '@belfry/settings';

const urgency = values.choice('very-low', 'low', 'normal', 'high');

function text(placeholder: string, expects: string): values.Value<string> {
  return values.matching(/\S/, placeholder, expects);
}

const serviceUrl: values.Value<ServiceUrl> = {
  placeholder: 'url',
  expects: 'a URL such as https://push.example.org, or that of an invitation, with no user name',
  schema: values.token.schema
    .refine((url) => !/^[^/]*\/\/[^/?#]*@/.test(url))
    .transform(parseServiceUrl)
    .nonoptional(),
};

/** What `listen` and `send` share. */
export const serviceSchema = {
  url: {
    value: serviceUrl,
    secret: true,
    otherwise: 'the public URL, https://<domain>, or https://localhost:<port>',
    help: 'The push service, or the URL of an invitation',
  },
  publicUrl: { value: serviceUrl, help: 'As for serve; used when there is no --url' },
  domain: { ...serveSchema.domain, help: 'As for serve; used when there is no URL' },
  port: { ...serveSchema.port, help: 'As for serve; used when there is no URL or domain' },
  dataDir: { ...serveSchema.dataDir, help: 'Where the subscription, keys and local CA are kept' },
  ca: {
    value: values.path,
    otherwise: '<data-dir>/tls/ca.pem',
    help: 'A CA to trust beside the usual ones, in PEM',
  },
  transport: {
    value: values.choice('push', 'event-stream'),
    otherwise: 'push, or event-stream where that cannot pass',
    help: 'How to monitor; only an event stream passes HTTP proxies',
  },
  retryFor: {
    value: values.decimal(0, 86_400, 'seconds'),
    default: '5',
    help: 'How long a request is retried while the service is busy or away',
  },
  json: { value: values.toggle, default: 'false', help: 'Print one JSON object a line' },
} satisfies Schema;

export const listenSchema = {
  count: {
    value: values.integer(0, Number.MAX_SAFE_INTEGER),
    help: 'Exit after this many messages; 0 only prints the subscription',
  },
  exec: {
    value: text('command', 'a shell command'),
    help: 'Run this for each message, with the text on its standard input; exit 0 acknowledges',
  },
  urgency: { value: urgency, help: 'Leave less urgent messages with the service' },
  restrictTo: {
    value: text('key|path', 'a VAPID public key, or a file from "belfry keys"'),
    help: 'Let only the holder of this VAPID key send: the public key, or a file from "belfry keys"',
  },
  fresh: {
    value: values.toggle,
    default: 'false',
    help: 'Remove the kept subscription, and make a new one',
  },
  subscribeToken: { ...serveSchema.subscribeToken, help: 'The token, if the service asks for one' },
  ...serviceSchema,
} satisfies Schema;

export const sendSchema = {
  to: {
    value: text('subscription', 'a file, JSON, a push URL or "-"'),
    otherwise: 'the one that listen keeps',
    help: 'The subscription: a file, its JSON, a bare push URL, or "-" for standard input',
  },
  receipt: { value: values.toggle, default: 'false', help: 'Wait for the delivery receipt' },
  receiptTimeout: {
    value: values.decimal(0.001, 2_000_000, 'seconds'),
    otherwise: 'the TTL and one minute',
    help: 'How long to wait for it',
  },
  ttl: {
    value: values.integer(0, greatestTtl, 'seconds'),
    default: '86400',
    help: 'How long the service may keep the message',
  },
  urgency: { value: urgency, otherwise: 'normal', help: 'How urgent the message is' },
  topic: {
    value: values.matching(/^[\w-]{1,32}$/, 'topic', '1 to 32 letters, digits, "-" and "_"'),
    help: 'Replace a waiting message that has this topic',
  },
  encoding: {
    value: values.choice('aes128gcm', 'aesgcm'),
    default: 'aes128gcm',
    help: 'The content coding',
  },
  vapidKeys: {
    value: values.path,
    otherwise: 'a pair that is made once and kept',
    help: 'The keys to sign with: a file from "belfry keys" or web-push, or a PEM',
  },
  vapidPrivateKey: {
    value: text('key', 'a VAPID private key'),
    secret: true,
    help: 'The key to sign with, in place of a file',
  },
  vapidSubject: {
    value: values.matching(/^(mailto:|https:\/\/)\S+$/, 'url', 'a mailto: or https: URL'),
    default: 'mailto:nobody@example.org',
    help: 'Where the operator of the push service can reach you',
  },
  ...serviceSchema,
} satisfies Schema;
