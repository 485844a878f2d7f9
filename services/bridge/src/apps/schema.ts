import { isJsonObject } from '@belfry/protocol';
import { values } from '@belfry/settings';
import * as z from 'zod';
import { fieldName, Mistake, parseJson } from './json.ts';

const appId = /^[A-Za-z0-9][\w.-]{0,63}$/;
/** Leaves room for a `url` in every payload. */
const maxTextBytes = 256;

function expecting(what: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) => (input === undefined ? `is missing: give ${what}` : `must be ${what}`),
  };
}

function text(what: string, isValid: (text: string) => boolean): z.ZodString {
  return z.string(expecting(what)).refine(isValid, expecting(what));
}

export function matching(pattern: RegExp, what: string): z.ZodString {
  return text(what, (given) => pattern.test(given));
}

function fields<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape).join(', ');
  return z.strictObject(shape, {
    error: ({ code }) =>
      code === 'unrecognized_keys'
        ? `is not a known field (there are ${known})`
        : `must be an object (its fields are ${known})`,
  });
}

/** Every request carries a credential, so only one that stays on this machine may go in the clear. */
export const address = text(
  'an https: URL with no login, query or fragment (http: is for localhost only)',
  (given) => {
    if (!values.baseUrl.schema.safeParse(given).success) return false;
    const { protocol, hostname } = new URL(given);
    return protocol === 'https:' || /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
  },
);
export const projectId = matching(/^[a-z0-9][a-z0-9.:-]{0,99}$/, 'the id of a Firebase project');

const baseUrl = address.pipe(values.baseUrl.schema);
const path = text("a file's path, and not its contents", (given) =>
  /^(?!.*(-----|"))[^\p{Cc}]+$/u.test(given),
);
const toggle = z.boolean(expecting('true or false, without quotes'));
const shown = text(
  `a text of 1 to ${maxTextBytes} bytes`,
  (given) => given !== '' && Buffer.byteLength(JSON.stringify(given)) - 2 <= maxTextBytes,
).optional();

const alert = fields({
  title: shown,
  subtitle: shown,
  body: shown,
  'title-loc-key': shown,
  'subtitle-loc-key': shown,
  'loc-key': shown,
}).refine((given) => Object.keys(given).length > 0, 'must have a text or a localisation key');

const apns = fields({
  keyFile: path,
  keyId: matching(/^[A-Z0-9]{10}$/, "the key's id, of 10 capitals and digits"),
  teamId: matching(/^[A-Z0-9]{10}$/, "the team's id, of 10 capitals and digits"),
  topic: matching(/^[A-Za-z0-9][\w.-]{0,254}$/, "the app's bundle id, such as org.example.app"),
  sandbox: toggle.optional(),
  url: baseUrl.optional(),
  caFile: path.optional(),
  background: toggle.optional(),
  alert: alert.optional(),
  sound: shown,
  category: shown,
  refuseLarge: toggle.optional(),
}).superRefine((given, context) => {
  const conflict = (field: string, other: string): void =>
    context.addIssue({ code: 'custom', path: [field], message: `cannot go with ${other}` });
  if (given.sandbox && given.url) conflict('sandbox', 'url, which takes its place');
  for (const field of ['alert', 'sound', 'category'] as const) {
    if (given.background && given[field]) conflict(field, 'background, which shows nothing');
  }
});

const fcm = fields({
  serviceAccountFile: path,
  projectId: projectId.optional(),
  url: baseUrl.optional(),
  caFile: path.optional(),
  refuseLarge: toggle.optional(),
});

const app = fields({ apns: apns.optional(), fcm: fcm.optional() });

export type ApnsFields = z.infer<typeof apns>;
export type FcmFields = z.infer<typeof fcm>;
export type Entry =
  | { app: string; provider: 'apns'; fields: ApnsFields }
  | { app: string; provider: 'fcm'; fields: FcmFields };

/** One entry for each provider of each app. */
export function parseApps(source: string): Entry[] {
  const apps = parseJson(source, 'the file');
  if (!isJsonObject(apps) || Object.keys(apps).length === 0) {
    throw new Mistake('the file must name an app, as in { "myapp": { "apns": { … } } }');
  }
  return Object.entries(apps).flatMap(([id, given]) => {
    const name = fieldName([id]);
    if (!appId.test(id)) {
      throw new Mistake(
        `${name} cannot be an app id: use a letter or digit, then up to 63 of those and . _ -`,
      );
    }
    const { apns, fcm } = checked(app, given, (field) => fieldName([id, ...field]));
    const entries: Entry[] = [];
    if (apns) entries.push({ app: id, provider: 'apns', fields: apns });
    if (fcm) entries.push({ app: id, provider: 'fcm', fields: fcm });
    if (entries.length === 0) throw new Mistake(`${name} must have apns, fcm or both`);
    return entries;
  });
}

/** Names every field that is wrong, and shows no value. */
export function checked<Value>(
  schema: z.ZodType<Value>,
  given: unknown,
  nameOf: (path: PropertyKey[]) => string,
): Value {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const mistakes = result.error.issues.flatMap((issue) => {
    const keys = issue.code === 'unrecognized_keys' ? issue.keys.map((key) => [key]) : [[]];
    return keys.map((key) => `${nameOf([...issue.path, ...key])} ${issue.message}`);
  });
  throw new Mistake(mistakes.join('; '));
}
