import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { root } from '../support/belfry/command.ts';
import { hosts } from './cluster.ts';
import { backEndImages } from './images.ts';

/* What the operators and the other charts of the production example would make, by their values. */

const valuesOf = (name) => parse(readFileSync(join(root, 'deploy/production', name), 'utf8'));
const fromSecret = (name, secret, key) => ({
  name,
  valueFrom: { secretKeyRef: { name: secret, key } },
});

export const secret = (name, stringData, type = 'Opaque') => ({
  apiVersion: 'v1',
  kind: 'Secret',
  metadata: { name },
  type,
  stringData,
});
export const databaseUrlWith = (password) =>
  `postgresql://belfry:${password}@belfry-db-rw.belfry:5432/belfry`;

export function pod(name, user, containers, volumes = []) {
  const confined = { allowPrivilegeEscalation: false, capabilities: { drop: ['ALL'] } };
  return {
    apiVersion: 'v1',
    kind: 'Pod',
    metadata: { name, labels: { app: name } },
    spec: {
      enableServiceLinks: false,
      terminationGracePeriodSeconds: 5,
      securityContext: {
        runAsNonRoot: true,
        runAsUser: user,
        fsGroup: user,
        seccompProfile: { type: 'RuntimeDefault' },
      },
      containers: containers.map((container, index) => ({
        name: `c${index}`,
        securityContext: confined,
        resources: { requests: { cpu: '20m' } },
        ...container,
      })),
      volumes,
    },
  };
}

function served(name, port, user, containers, volumes) {
  const readinessProbe = { tcpSocket: { port }, periodSeconds: 1 };
  const [first, ...others] = containers;
  return [
    pod(name, user, [{ ...first, readinessProbe }, ...others], volumes),
    {
      apiVersion: 'v1',
      kind: 'Service',
      metadata: { name },
      spec: { selector: { app: name }, ports: [{ port }] },
    },
  ];
}

/** Stands for cert-manager too, which would write the Secret `belfry-tls`. */
export function certificateAndDatabase(authority) {
  const names = [...Object.keys(hosts), 'belfry-db-rw.belfry'].map((name) => `DNS:${name}`);
  const [cert, key] = Object.values(authority.issue(names.join())).map((path) =>
    readFileSync(path, 'utf8'),
  );
  const password = randomUUID();
  const settings = [
    'ssl=on',
    'ssl_cert_file=/tls/tls.crt',
    'ssl_key_file=/tls/tls.key',
    'fsync=off',
  ];
  const variables = {
    POSTGRES_USER: 'belfry',
    POSTGRES_DB: 'belfry',
    POSTGRES_PASSWORD: password,
    PGDATA: '/data/belfry',
  };
  const postgres = {
    image: backEndImages.postgres,
    args: ['postgres', ...settings.flatMap((setting) => ['-c', setting])],
    env: Object.entries(variables).map(([name, value]) => ({ name, value })),
    volumeMounts: ['tls', 'data'].map((name) => ({ name, mountPath: `/${name}` })),
  };
  return [
    secret(
      'belfry-tls',
      { 'tls.crt': cert, 'tls.key': key, 'ca.crt': authority.ca },
      'kubernetes.io/tls',
    ),
    secret('belfry-db-ca', { 'ca.crt': authority.ca }),
    secret('belfry-db-app', { uri: databaseUrlWith(password) }),
    ...served(
      'belfry-db-rw',
      5432,
      70,
      [postgres],
      [
        { name: 'tls', secret: { secretName: 'belfry-tls', defaultMode: 0o640 } },
        { name: 'data', emptyDir: {} },
      ],
    ),
  ];
}

/** With the security settings of its values, which the namespace then judges. */
export function nats() {
  const { fullnameOverride, container, podTemplate } = valuesOf('nats.yaml');
  const env = [{ name: 'TOKEN', ...container.env.TOKEN }];
  const server = {
    image: backEndImages.nats,
    args: ['nats-server', '--auth=$(TOKEN)'],
    env,
    ...container.merge,
  };
  const [made, service] = served(fullnameOverride, 4222, 1000, [server]);
  Object.assign(made.spec, podTemplate.merge.spec);
  return [made, service];
}

export function redis() {
  const {
    fullnameOverride,
    existingSecret,
    authKey,
    redis: { masterGroupName: group },
    sentinel,
  } = valuesOf('redis.yaml');
  const env = [
    fromSecret('PASSWORD', existingSecret, authKey),
    fromSecret('SENTINEL_PASSWORD', sentinel.existingSecret, sentinel.authKey),
    { name: 'ADDRESS', valueFrom: { fieldRef: { fieldPath: 'status.podIP' } } },
  ];
  const config = [
    'port 26379',
    'requirepass $SENTINEL_PASSWORD',
    `sentinel monitor ${group} $ADDRESS 6379 1`,
    `sentinel auth-pass ${group} $PASSWORD`,
  ];
  const script = `echo "${config.join('\n')}" > /tmp/conf && exec redis-server /tmp/conf --sentinel`;
  return served(fullnameOverride, 26379, 999, [
    { image: backEndImages.redis, env, args: ['sh', '-c', script] },
    {
      image: backEndImages.redis,
      env,
      args: ['redis-server', '--save', '', '--requirepass', '$(PASSWORD)'],
    },
  ]);
}

/** The kinds that the example uses, with no operator behind them. */
export function customKinds() {
  const kinds = [
    ['cert-manager.io', 'Certificate'],
    ['monitoring.coreos.com', 'ServiceMonitor'],
    ['monitoring.coreos.com', 'PrometheusRule'],
    ['postgresql.cnpg.io', 'Cluster'],
    ['postgresql.cnpg.io', 'ScheduledBackup'],
  ];
  const openAPIV3Schema = { type: 'object', 'x-kubernetes-preserve-unknown-fields': true };
  return kinds.map(([group, kind]) => ({
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: { name: `${kind.toLowerCase()}s.${group}` },
    spec: {
      group,
      scope: 'Namespaced',
      names: { kind, plural: `${kind.toLowerCase()}s` },
      versions: [{ name: 'v1', served: true, storage: true, schema: { openAPIV3Schema } }],
    },
  }));
}
