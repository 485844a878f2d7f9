import { isIP } from 'node:net';
import { domainToASCII } from 'node:url';
import * as z from 'zod';
import { isLoopback } from './addresses.ts';
import type { Schema } from './setting.ts';
import type { Value } from './values.ts';

export const letsEncrypt = 'https://acme-v02.api.letsencrypt.org/directory';

const label = /^(?!-)[a-z\d-]{1,63}(?<!-)$/;

/** In the form that certificates have: lower case, ASCII, and no final dot. */
const domain: Value<string> = {
  placeholder: 'name',
  expects:
    'one DNS name such as push.example.org, with no scheme, port, path or wildcard, and no IP address',
  schema: z
    .string()
    // The conversion would cut a name at the first of these, or decode it.
    .regex(/^[^\s/\\?#%]+$/)
    .transform((text) => domainToASCII(text).replace(/\.$/, ''))
    .refine((name) => name.length <= 253 && name.split('.').every((part) => label.test(part)))
    .refine((name) => isIP(name) === 0),
};

const email: Value<string> = {
  placeholder: 'address',
  expects: 'one e-mail address such as you@example.org',
  schema: z
    .string()
    .transform((text) => text.replace(/^mailto:/i, ''))
    .pipe(z.email()),
};

const directory: Value<string> = {
  placeholder: 'url',
  expects: 'the https:// URL of an ACME directory, with no login',
  schema: z
    .url({ protocol: /^https?$/ })
    .transform((text) => new URL(text))
    .refine((url) => url.protocol === 'https:' || isLoopback(url.hostname))
    .refine((url) => !url.username && !url.password)
    .transform((url) => url.href),
};

const binding: Value<{ kid: string; hmacKey: string }> = {
  placeholder: 'id:key',
  expects: 'the key id and the HMAC key that the CA gave you, with a colon between',
  schema: z
    .string()
    .regex(/^\S+:[\w+/-]{16,}={0,2}$/)
    .transform((text) => {
      const colon = text.lastIndexOf(':');
      return { kid: text.slice(0, colon), hmacKey: text.slice(colon + 1) };
    }),
};

/** The settings of a certificate that Belfry gets by itself. */
export const acmeSettings = {
  domain: {
    value: domain,
    help: "Serve this name publicly on port 443, with a certificate from an ACME CA; this accepts the CA's terms",
  },
  acmeEmail: {
    value: email,
    help: "A contact for the account; the CA may not warn it of an expiry, and Let's Encrypt does not",
  },
  acmeDirectory: {
    value: directory,
    otherwise: "that of Let's Encrypt",
    help: 'The directory of the CA',
  },
  acmeEab: {
    value: binding,
    secret: true,
    help: 'The external account binding, for a CA that asks for one',
  },
} satisfies Schema;
