# Values for the chart nats/nats. Belfry stores nothing in NATS, so JetStream stays off.
fullnameOverride: belfry-nats
config:
  cluster: { enabled: true, replicas: 3 }
  merge:
    # Each subject has one listener, so the cache only makes subscribing slow.
    disable_sublist_cache: true
    authorization:
      token: << $TOKEN >>
# These three blocks make the pods meet the restricted standard.
podTemplate:
  merge:
    spec:
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
reloader:
  merge: &confined
    securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
container:
  merge: *confined
  env:
    TOKEN:
      valueFrom:
        secretKeyRef: { name: belfry, key: nats-token }
natsBox: { enabled: false }
