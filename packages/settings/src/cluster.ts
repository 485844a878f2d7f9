import type { Schema } from './setting.ts';
import * as v from './values.ts';

export const cluster = {
  nodeName: {
    value: v.matching(/^[\w.:-]{1,200}$/, 'name', 'letters, digits, ".", ":", "_" and "-"'),
    otherwise: '<host name>-<control port>',
    help: 'The name of this process, unique in the cluster',
  },
  controlHost: { value: v.host, default: '127.0.0.1', help: 'The address of the control API' },
  controlPort: { value: v.port, default: '9465', help: 'Its port, for gRPC' },
  advertiseHost: {
    value: v.host,
    otherwise: 'the control host',
    help: 'The address at which other nodes reach this one',
  },
  clusterToken: {
    value: v.tokenOrTwo,
    secret: true,
    guards: 'the control port',
    help: 'The secret of the control API; required unless it listens on loopback. While it is changed, two with a space between',
  },
  controlUsers: {
    value: v.choice('own', 'all'),
    default: 'own',
    help: "Without a cluster token, who on this machine may change something: root and Belfry's own user and group, or all",
  },
  controlCert: { value: v.path, help: 'A certificate, in PEM, that turns on TLS for gRPC' },
  controlKey: { value: v.path, help: 'Its private key, in PEM' },
  controlCa: { value: v.path, help: 'The CA of the control certificates of all nodes, in PEM' },
  controlServerName: {
    value: v.host,
    otherwise: 'the address that is dialled',
    help: 'The name that control certificates must carry',
  },
  drainSeconds: {
    value: v.decimal(0, 86_400, 'seconds'),
    default: '30',
    help: 'The time over which clients are moved off before the process ends; 0 on a lone node, unless given',
  },
  rebalance: {
    value: v.toggle,
    default: 'false',
    help: 'Have a connection node that holds far more clients than the others ask some to reconnect',
  },
  redirectUrl: {
    value: v.baseUrl,
    help: 'Where a full or draining node sends new subscriptions, with a 307',
  },
  altSvc: {
    value: v.matching(
      /^(clear|[\w%.-]+="[^"\s]*:\d+"[\x20-\x7e]*)$/,
      'value',
      'an Alt-Svc value such as h2="push.example.org:1001"; ma=3600',
    ),
    help: 'An Alt-Svc header to put on responses',
  },
} satisfies Schema;
