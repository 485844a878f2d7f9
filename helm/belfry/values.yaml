# For a trial, set evaluation.enabled and nothing else. For production, set the url of each service,
# the first four credentials, and tls. docs/operating/deploy.md has a worked example.

# Names objects <this>-ingress and so on, in place of <release>-belfry-ingress.
fullnameOverride: ''
# For every object and pod.
commonLabels: {}
# Further objects of the release. One that is given as text is a template.
extraObjects: []

image:
  # A released chart names the image that was released with it.
  repository: belfry
  # By default the chart's appVersion. A digest may follow: 1.2.3@sha256:…
  tag: ''
  pullPolicy: IfNotPresent
  # Names of Secrets.
  pullSecrets: []

# One PostgreSQL, NATS and Redis, with no standby and no backup, and a Job that makes credentials and
# a certificate once. Each service is at a port of localhost, for kubectl port-forward.
evaluation:
  enabled: false
  storageSize: 1Gi
  storageClassName: ''
  # Alpine variants: the pods run under the user ids of those.
  images:
    postgres: postgres:18-alpine
    nats: nats:2.12-alpine
    redis: redis:8-alpine

# Each is the `key` of an `existingSecret`, or a `value` that the chart puts in a Secret of its own.
# Pods have them as files, and take up a change to an existing Secret without a restart.
credentials:
  # postgres://user:password@host:5432/database
  databaseUrl: { existingSecret: '', key: database-url, value: '' }
  # nats://token@host:4222
  natsUrl: { existingSecret: '', key: nats-url, value: '' }
  # redis://:password@host:6379, or redis+sentinel://:password@host:26379/name
  redisUrl: { existingSecret: '', key: redis-url, value: '' }
  # What nodes call each other with: a long random text. While it is changed, two with a space between.
  clusterToken: { existingSecret: '', key: cluster-token, value: '' }
  # Optional. Without it, anyone who reaches the connection service may subscribe.
  subscribeToken: { existingSecret: '', key: subscribe-token, value: '' }
  # Optional. The URL that is polled for Firefox's broadcasts.
  broadcastSource: { existingSecret: '', key: broadcast-source, value: '' }
  # For the gateway: [name:]secret, or several with commas between.
  gatewayToken: { existingSecret: '', key: gateway-token, value: '' }
  # Optional. The URLs of other gateways to relay for, with their tokens.
  gatewayUpstream: { existingSecret: '', key: gateway-upstream, value: '' }

# One certificate for the hosts of all services. Pods take up a renewed one without a restart.
tls:
  # A Secret of type kubernetes.io/tls,
  existingSecret: ''
  # or a cert-manager issuer, such as { kind: ClusterIssuer, name: acme }.
  issuerRef: {}

# Each key of serviceDefaults may be set again for one service. Maps are merged; lists are replaced.
services:
  # Takes messages from application servers.
  ingress:
    # Where clients reach the service: an origin, such as https://push.example.org. Services that are
    # exposed by Ingress or HTTPRoute may share one, except dav.
    url: ''
  # Holds the connections of devices.
  connection:
    url: ''
    resources:
      requests: { memory: 512Mi }
    autoscaling:
      # Each pod that goes makes all of its clients connect again.
      behavior:
        scaleDown:
          stabilizationWindowSeconds: 900
          policies: [{ type: Pods, value: 1, periodSeconds: 300 }]
  # Gives application servers their delivery receipts.
  receipt:
    url: ''
  # The API by which apps notify their users, in every browser: see docs/guides/developer.md. Its pods
  # need a way out to the browsers' push services, and to the apps' webhooks.
  notify:
    enabled: false
    url: ''
  # The DAV-Push gateway. It needs credentials.gatewayToken.
  gateway:
    enabled: false
    url: ''
  # Push for the CalDAV or CardDAV server at `upstream`, such as http://radicale:5232.
  dav:
    enabled: false
    url: ''
    upstream: ''
  # Hands messages to APNs and FCM. `appsSecret` names a Secret that holds apps.json and the key files
  # that it names: see docs/reference/bridge-providers.md. Pods take up a change to it without a restart.
  bridge:
    enabled: false
    url: ''
    appsSecret: ''

serviceDefaults:
  # What runs the service: node or bun. Unless set, bun for connection and node for the others.
  runtime: ''
  # The number of pods, or with autoscaling the least. Unless set, 2; in an evaluation, 1.
  # replicas: 2
  autoscaling:
    enabled: true
    maxReplicas: 10
    # A pod does its work on one core, so this is an amount and not a share of its request.
    cpuPerPod: 600m
    # Above 0, also scales on belfry_connections, which the custom metrics API has to serve.
    connectionsPerPod: 0
    # As in a HorizontalPodAutoscaler.
    behavior: {}
  # Of the disruption budget: a number or a percentage.
  maxUnavailable: 1

  expose:
    # At TCP level: LoadBalancer, NodePort, ClusterIP or TLSRoute. Through an HTTP proxy, which relays
    # no HTTP/2 server push: Ingress or HTTPRoute. Unless set, LoadBalancer; in an evaluation, ClusterIP.
    by: ''
    # Of that object.
    annotations: {}
    # The class of the Ingress or load balancer.
    className: ''
    # Of a load balancer: the addresses that it admits, and Local or Cluster. Unless set, Local, which
    # keeps the client's address. A NodePort takes the policy too.
    loadBalancerSourceRanges: []
    externalTrafficPolicy: ''
    # The Gateways of a route.
    parentRefs: []
    # Whether the load balancer ends TLS, so that the pods speak plain HTTP/1.1 and h2c. An Ingress
    # and an HTTPRoute always do.
    endsTls: false

  # Flags of `belfry serve` in camel case, such as maxBacklog: 5000. Pods are given the time to stop
  # that these two call for. Unless it is set, connection has rebalance: true.
  settings:
    drainSeconds: 30
    requestTimeout: 10
  # Other variables, such as OTEL_EXPORTER_OTLP_ENDPOINT: each a text, or { valueFrom: … }.
  env: {}
  # Volume sources by name, each mounted read-only at /etc/belfry/<name>.
  mounts: {}
  # In a cluster with IPv6 only, '::'.
  listenAddress: 0.0.0.0

  # Timings that replace those of the chart, such as liveness: { failureThreshold: 12 }.
  probes: { startup: {}, readiness: {}, liveness: {} }
  # Containers, as in a pod. Each of `mounts` is a volume named mount-<name> to them.
  initContainers: []
  sidecars: []

  resources:
    requests: { cpu: 250m, memory: 256Mi }
  # One without a labelSelector gets that of the service's pods.
  topologySpreadConstraints:
    - { topologyKey: topology.kubernetes.io/zone, maxSkew: 1, whenUnsatisfiable: ScheduleAnyway }
    - { topologyKey: kubernetes.io/hostname, maxSkew: 1, whenUnsatisfiable: ScheduleAnyway }
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ''
  serviceAccountName: ''
  podLabels: {}
  podAnnotations: {}

networkPolicy:
  enabled: true
  # Who may reach the admin port, which has the console and asks for no password. Probes and
  # kubectl port-forward need no entry.
  adminFrom:
    - namespaceSelector: {}
      podSelector:
        matchLabels: { app.kubernetes.io/name: prometheus }

monitoring:
  # These two need the Prometheus operator, and the labels that your Prometheus selects by. For
  # kube-prometheus-stack that is { release: <the name of its release> }.
  serviceMonitor: { enabled: false, labels: {} }
  prometheusRule:
    enabled: false
    labels: {}
    # The labels of this release's series, such as job="push". The ServiceMonitor's need none.
    selector: ''
    # By an alert's name, any of enabled, threshold, for and severity. The threshold is the number in
    # brackets in alerts/belfry.rules.yml: BelfryDeliverySlow: { threshold: 5, for: 20m }.
    alerts: {}
    # The page that alerts link to. A released chart names the one of its release.
    runbookUrl: docs/operating/monitoring.md
  # ConfigMaps for Grafana's dashboard sidecar.
  dashboards:
    enabled: false
    labels: { grafana_dashboard: '1' }
