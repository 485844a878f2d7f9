import { isIP } from 'node:net';
import { resolve } from 'node:path';
import ipaddr from 'ipaddr.js';
import * as z from 'zod';

/** A kind of value: how to read it from text, and how to describe it when that fails. */
export interface Value<T> {
  /** Stands for the value in `--help`. A switch has none. */
  placeholder?: string;
  expects: string;
  schema: z.ZodType<T, string>;
  /** Repeating the flag, or commas, give several. */
  repeatable?: boolean;
}

export function integer(min: number, max: number, placeholder = 'n'): Value<number> {
  return {
    placeholder,
    expects: `a whole number from ${min} to ${max}`,
    schema: z.string().regex(/^\d+$/).transform(Number).pipe(z.number().min(min).max(max)),
  };
}

export function decimal(min: number, max: number, placeholder: string): Value<number> {
  return {
    placeholder,
    expects: `a number from ${min} to ${max}`,
    schema: z
      .string()
      .regex(/^\d+(\.\d+)?$/)
      .transform(Number)
      .pipe(z.number().min(min).max(max)),
  };
}

/** Bytes. 1 kB is 1,000 of them, and 1 KiB is 1,024. */
export function size(min: number): Value<number> {
  const pattern = /^(?:\d+(?: ?b)?|\d+(?:\.\d+)? ?([kmgt])(i?)b?)$/i;
  const bytesIn = (text: string): number => {
    const [, prefix, binary] = pattern.exec(text.toLowerCase()) ?? [];
    const power = prefix ? 'kmgt'.indexOf(prefix) + 1 : 0;
    return Math.round(parseFloat(text) * (binary ? 1024 : 1000) ** power);
  };
  return {
    placeholder: 'size',
    expects: `a number of bytes or a size such as 500MB or 2GiB, of at least ${min} bytes`,
    schema: z
      .string()
      .regex(pattern)
      .transform(bytesIn)
      .pipe(z.number().min(min).max(Number.MAX_SAFE_INTEGER)),
  };
}

export function choice<const T extends string>(...choices: T[]): Value<T> {
  return {
    placeholder: choices.join('|'),
    expects: `one of ${choices.join(', ')}`,
    schema: z.string().toLowerCase().pipe(z.enum(choices)),
  };
}

export function matching(pattern: RegExp, placeholder: string, expects: string): Value<string> {
  return { placeholder, expects, schema: z.string().regex(pattern) };
}

export function listOf<T>(item: Value<T>): Value<T[]> {
  return {
    ...item,
    repeatable: true,
    expects: `a comma-separated list, each ${item.expects}`,
    schema: z
      .string()
      .transform((text) => text.split(/[,\n]/).map((part) => part.trim()))
      .transform((parts) => parts.filter((part) => part !== ''))
      .pipe(z.array(item.schema).min(1)),
  };
}

export const port = integer(0, 65_535, 'port');

export const toggle: Value<boolean> = { expects: 'true or false', schema: z.stringbool() };

export const token = matching(/^[\x21-\x7e]+$/, 'token', 'printable ASCII without spaces');

/** A comma cannot part them, since a token may have one. */
export const tokenOrTwo: Value<string[]> = {
  placeholder: 'token',
  expects: 'one token or two, each in printable ASCII, with a space or a line break between',
  schema: z
    .string()
    .transform((text) => text.split(/\s+/))
    .pipe(z.array(token.schema).max(2)),
};

/** The name is empty if none is given. A secret that has a colon in it needs a name before it. */
export const namedToken: Value<{ name: string; secret: string }> = {
  placeholder: '[name:]secret',
  expects: 'a secret or name:secret, in printable ASCII without spaces',
  schema: token.schema
    .refine((text) => /^([^:]+|[^:]+:.+)$/.test(text))
    .transform((text) => {
      const colon = text.indexOf(':');
      return { name: text.slice(0, Math.max(0, colon)), secret: text.slice(colon + 1) };
    }),
};

export const httpUrl: Value<string> = {
  placeholder: 'url',
  expects: 'an http:// or https:// URL',
  schema: z.url({ protocol: /^https?$/ }),
};

/** RFC 8292 section 2.1. */
export const contact: Value<string> = {
  placeholder: 'url',
  expects: 'a mailto: or https: URL',
  schema: z.url({ protocol: /^(mailto|https)$/ }),
};

export const path: Value<string> = {
  placeholder: 'path',
  expects: 'a path',
  schema: z
    .string()
    .min(1)
    .transform((text) => resolve(text)),
};

export const host: Value<string> = {
  placeholder: 'host',
  expects: 'a host name or an IP address, without a port',
  schema: z
    .string()
    .transform((text) => text.replace(/^\[(.*)\]$/, '$1'))
    .refine((text) => isIP(text) > 0 || /^[\w.-]+$/.test(text)),
};

/** For DAV, whose bodies name paths that no proxy rewrites. */
export const origin: Value<string> = {
  placeholder: 'url',
  expects: 'an origin such as https://push.example.org, with no path',
  schema: z
    .url({ protocol: /^https?$/ })
    .transform((text) => new URL(text))
    .refine((url) => url.href === `${url.origin}/`)
    .transform((url) => url.origin),
};

/** What routes are appended to: an origin, perhaps with a path, and with no slash at its end. */
export const baseUrl: Value<string> = {
  placeholder: 'url',
  expects:
    'a URL such as https://push.example.org or https://example.org/push, with no login, query or fragment, and no %2F or stray %',
  schema: z
    .url({ protocol: /^https?$/ })
    .transform((text) => new URL(text))
    .refine((url) => url.href === url.origin + url.pathname)
    .transform((url) => [url.origin, ...url.pathname.split('/').filter(Boolean).map(respelled)])
    .refine((parts) => !parts.includes(undefined))
    .transform((parts) => parts.join('/')),
};

/** One spelling for each segment, or none if proxies would not agree on what it means. */
function respelled(segment: string): string | undefined {
  try {
    const text = decodeURIComponent(segment);
    if (/[/\\\p{Cc}]/u.test(text)) return undefined;
    return encodeURI(text).replace(/[?#]/g, encodeURIComponent);
  } catch {
    return undefined;
  }
}

export const network: Value<string> = {
  placeholder: 'cidr',
  expects: 'an IP address or a range such as 10.0.0.0/8',
  schema: z.string().refine((text) => isIP(text) > 0 || ipaddr.isValidCIDR(text)),
};

/** A URL of one of these schemes. Where it may list several hosts, each is checked. */
export function serviceUrl(schemes: string[], example: string): Value<string> {
  const valid = (text: string): boolean => {
    const [, scheme = '', login = '', hosts = '', rest = ''] =
      /^([^:]+):\/\/([^/?]*@)?([^/?]*)(.*)$/.exec(text) ?? [];
    const each = hosts.split(',').map((one) => `x://${login}${one || 'host'}${rest}`);
    // An "@" after the host shows that the password has been cut, and a part taken for the host.
    // Only the name of a PostgreSQL database may have one.
    const name = login && scheme.startsWith('postgres') ? /^\/[^/:?#]*(?=\?|$)/ : '';
    if (/^[^?]*@|[?&][^=&]*@|#.*@/.test(rest.replace(name, '')) || login.includes('#'))
      return false;
    return schemes.includes(scheme) && each.every((url) => URL.canParse(url));
  };
  return {
    placeholder: 'url',
    expects: `a URL such as ${example}, with any of @ / ? # , in the password percent-encoded`,
    schema: z.string().refine(valid).transform(withLoginEncoded),
  };
}

/** A "%" in a login that cannot begin an encoded character stands for itself. */
function withLoginEncoded(url: string): string {
  const encoded = (text: string): string => {
    const mended = text.replace(/%(?![\da-f]{2})/gi, '%25');
    try {
      decodeURIComponent(mended);
      return mended;
    } catch {
      return text.replaceAll('%', '%25');
    }
  };
  return url.replace(/(?<=^[^:]+:\/\/)[^/?]*(?=@)/, (login) => login.replace(/[^:]+/g, encoded));
}
