import { productionExample } from './helm.ts';

export const evaluation = { evaluation: { enabled: true } };

/** The least that an installation on external back ends needs. */
export const minimal = {
  credentials: {
    databaseUrl: { value: 'postgres://belfry:in-values@db/belfry' },
    natsUrl: { existingSecret: 'back-ends' },
    redisUrl: { existingSecret: 'back-ends' },
    clusterToken: { existingSecret: 'tokens', key: 'cluster' },
  },
  tls: { existingSecret: 'certificate' },
  services: {
    ingress: { url: 'https://push.example.org' },
    connection: { url: 'https://connect.example.org' },
    receipt: { url: 'https://receipts.example.org:8443/' },
  },
};

const ownContainer = (name) => ({
  name,
  image: 'example.org/belfry-tools',
  env: [],
  securityContext: {
    allowPrivilegeEscalation: false,
    readOnlyRootFilesystem: true,
    capabilities: { drop: ['ALL'] },
  },
});
const parentRefs = [{ name: 'edge', namespace: 'gateways' }];

/** On top of `minimal`: all seven services, exposed in various ways, and most other values. */
export const everything = {
  commonLabels: { team: 'push', 'app.kubernetes.io/name': 'not this' },
  extraObjects: [
    {
      apiVersion: 'v1',
      kind: 'ServiceAccount',
      metadata: { name: 'push', annotations: { a: '{{ b }}' } },
    },
    'apiVersion: v1\nkind: ServiceAccount\nmetadata: { name: "{{ .Release.Name }}-other" }',
  ],
  image: { repository: 'example.org/belfry', tag: '1.0', pullSecrets: ['registry'] },
  credentials: {
    subscribeToken: { existingSecret: 'tokens' },
    gatewayToken: { existingSecret: 'tokens' },
    broadcastSource: { existingSecret: 'tokens' },
    gatewayUpstream: { existingSecret: 'tokens' },
  },
  tls: { existingSecret: '', issuerRef: { kind: 'ClusterIssuer', name: 'acme' } },
  services: {
    ingress: { expose: { by: 'HTTPRoute', parentRefs }, maxUnavailable: '25%' },
    connection: {
      expose: { by: 'TLSRoute', parentRefs },
      replicas: 4,
      autoscaling: { maxReplicas: 40, connectionsPerPod: 20_000 },
      settings: { drainSeconds: 300.5, proxyProtocol: true, trustedProxy: ['10.0.0.0/8', '::1'] },
    },
    receipt: {
      url: 'https://192.0.2.1:30443',
      expose: { by: 'NodePort' },
      replicas: 0,
      autoscaling: { enabled: false },
    },
    notify: { enabled: true, url: 'https://notify.example.org' },
    gateway: {
      enabled: true,
      url: 'https://gateway.example.org',
      expose: { by: 'Ingress', className: 'edge', annotations: { 'example.org/limit': 10 } },
    },
    dav: {
      enabled: true,
      url: 'https://dav.example.org',
      upstream: 'http://radicale:5232',
      expose: {
        endsTls: true,
        className: 'example.org/lb',
        annotations: { tls: true },
        loadBalancerSourceRanges: ['192.0.2.0/24'],
        externalTrafficPolicy: 'Cluster',
      },
    },
    bridge: {
      enabled: true,
      url: 'https://bridge.example.org',
      appsSecret: 'apps',
      expose: { by: 'HTTPRoute', parentRefs },
    },
  },
  serviceDefaults: {
    settings: { maxStored: 50_000_000, requestTimeout: 20 },
    env: {
      OTEL_SDK_DISABLED: true,
      NODE: { valueFrom: { fieldRef: { fieldPath: 'spec.nodeName' } } },
    },
    mounts: { nats: { configMap: { name: 'nats-ca' } } },
    listenAddress: '::',
    probes: { liveness: { failureThreshold: 12, initialDelaySeconds: 5 } },
    initContainers: [ownContainer('first')],
    sidecars: [ownContainer('beside')],
    resources: { limits: { memory: '2Gi' } },
    nodeSelector: { pool: 'push' },
    tolerations: [{ key: 'push', operator: 'Exists' }],
    affinity: { podAntiAffinity: { preferredDuringSchedulingIgnoredDuringExecution: [] } },
    priorityClassName: 'high',
    serviceAccountName: 'push',
    podLabels: { team: 7, 'app.kubernetes.io/component': 'not this' },
    podAnnotations: { 'example.org/note': 'off' },
  },
  monitoring: {
    serviceMonitor: { enabled: true, labels: { release: 'monitoring' } },
    prometheusRule: { enabled: true },
    dashboards: { enabled: true },
  },
};

export const oneHost = [
  productionExample,
  productionExample.replace(/belfry.yaml$/, 'one-host.yaml'),
];

export const valueSets = {
  evaluation: [evaluation],
  minimal: [minimal],
  everything: [minimal, everything],
  'the production example': [productionExample],
  'one host': oneHost,
};
