import * as z from 'zod';
import type { Schema } from './setting.ts';
import * as v from './values.ts';

const davAlias: v.Value<string[]> = {
  placeholder: 'path=path',
  expects: 'two or more paths joined by "=", such as /alice/calendar/=/bob/family/',
  schema: z
    .string()
    .regex(/^\/[^=?#]*(=\s*\/[^=?#]*)+$/)
    .transform((text) => text.split('=').map((path) => path.trim())),
};

/** The settings of the gateway and the DAV front. */
export const davPush = {
  gatewayToken: {
    value: v.listOf(v.namedToken),
    secret: true,
    otherwise: 'none, and the gateway is off',
    help: 'What an application server authenticates with; each name has topics of its own',
  },
  gatewayUrl: {
    value: v.baseUrl,
    otherwise: 'the public URL',
    help: 'Where application servers reach the gateway',
  },
  gatewayUpstream: {
    value: v.listOf(v.httpUrl),
    secret: true,
    help: 'Other gateways to relay for, each with its token as the password or in the path',
  },
  davUpstream: {
    value: v.origin,
    otherwise: 'none, and the DAV front is off',
    help: 'The CalDAV or CardDAV server to add push to',
  },
  davPort: { value: v.port, default: '8444', help: 'The port of the DAV front' },
  davUrl: {
    value: v.origin,
    otherwise: 'the host of the public URL, with the port of the DAV front',
    help: 'Where calendar and contact apps reach the DAV front',
  },
  davAlias: {
    value: v.listOf(davAlias),
    help: 'Paths that are one collection, for a DAV server that does not show it',
  },
  davTimeout: {
    value: v.decimal(0.1, 3_600, 'seconds'),
    default: '60',
    help: 'How long a request to the DAV server may go without a byte in either direction',
  },
  outboundAllow: {
    value: v.listOf(v.host),
    help: 'Hosts that pushes and webhooks may go to although their address is private or loopback',
  },
  outboundTimeout: {
    value: v.decimal(0.1, 60, 'seconds'),
    default: '10',
    help: 'The time allowed for a whole request to another push service or gateway',
  },
  vapidSubject: {
    value: v.contact,
    otherwise: "the gateway's host, as an https: URL",
    help: 'Where other push services can reach the operator',
  },
} satisfies Schema;
