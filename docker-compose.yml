# The split cluster on one machine, with Prometheus and Grafana: see docs/operating/deploy.md.
# The default passwords are no secret, which is why every port is published on loopback only.
# It needs Compose 2 or later, which is `docker compose`. The old `docker-compose` 1.29 refuses it.
name: belfry

x-settings: &settings
  BELFRY_DATABASE_URL: postgres://belfry:${POSTGRES_PASSWORD:-local-postgres}@postgres:5432/belfry
  BELFRY_NATS_URL: nats://belfry:${NATS_PASSWORD:-local-nats}@nats:4222
  BELFRY_REDIS_URL: redis://:${REDIS_PASSWORD:-local-redis}@redis:6379
  BELFRY_CLUSTER_TOKEN: ${BELFRY_CLUSTER_TOKEN:-local-cluster}
  BELFRY_SUBSCRIBE_TOKEN: ${BELFRY_SUBSCRIBE_TOKEN:-}
  BELFRY_PUBLIC_URL: https://localhost:8443
  BELFRY_INGRESS_URL: https://localhost:8445
  BELFRY_RECEIPT_URL: https://localhost:8446
  BELFRY_GATEWAY_URL: https://localhost:8447
  BELFRY_DAV_URL: https://localhost:8444
  BELFRY_PORT: '8443'
  BELFRY_ADMIN_HOST: 0.0.0.0
  BELFRY_ADMIN_PORT: '9464'
  BELFRY_CONTROL_HOST: 0.0.0.0
  BELFRY_CONTROL_PORT: '9465'
  BELFRY_DRAIN_SECONDS: '5'
  OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}

# The gateway and the DAV front share one fan-out, so each may send the other's notifications.
x-fan-out: &fan-out
  BELFRY_OUTBOUND_ALLOW: ${BELFRY_OUTBOUND_ALLOW:-}
  BELFRY_GATEWAY_UPSTREAM: ${BELFRY_GATEWAY_UPSTREAM:-}
  BELFRY_VAPID_SUBJECT: ${BELFRY_VAPID_SUBJECT:-}

x-node: &node
  build: { context: ., dockerfile: deploy/Dockerfile }
  # They share the local CA, so a client has one to trust.
  volumes: ['ca:/var/lib/belfry']
  read_only: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  ulimits: { nofile: 65536 }
  restart: unless-stopped
  # The drain, 20 s for requests under way, and 10 s to close.
  stop_grace_period: 35s
  depends_on:
    postgres: { condition: service_healthy }
    nats: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  connection:
    <<: *node
    command: [serve, connection]
    environment:
      <<: *settings
      BELFRY_NODE_NAME: connection
      BELFRY_ADVERTISE_HOST: connection
    # The second is the console.
    ports: ['127.0.0.1:8443:8443', '127.0.0.1:9464:9464']

  ingress:
    <<: *node
    command: [serve, ingress]
    environment:
      <<: *settings
      BELFRY_NODE_NAME: ingress
      BELFRY_ADVERTISE_HOST: ingress
    ports: ['127.0.0.1:8445:8443']

  receipt:
    <<: *node
    command: [serve, receipt]
    environment:
      <<: *settings
      BELFRY_NODE_NAME: receipt
      BELFRY_ADVERTISE_HOST: receipt
    ports: ['127.0.0.1:8446:8443']

  notify:
    <<: *node
    command: [serve, notify]
    environment:
      <<: *settings
      BELFRY_NODE_NAME: notify
      BELFRY_ADVERTISE_HOST: notify
      BELFRY_NOTIFY_URL: https://localhost:8448
      BELFRY_OUTBOUND_ALLOW: ${BELFRY_OUTBOUND_ALLOW:-}
      BELFRY_VAPID_SUBJECT: ${BELFRY_VAPID_SUBJECT:-}
    # For a webhook on the machine itself.
    extra_hosts: ['host.docker.internal:host-gateway']
    ports: ['127.0.0.1:8448:8443']

  gateway:
    <<: *node
    profiles: [gateway]
    command: [serve, gateway]
    environment:
      <<: [*settings, *fan-out]
      BELFRY_NODE_NAME: gateway
      BELFRY_ADVERTISE_HOST: gateway
      BELFRY_GATEWAY_TOKEN: ${BELFRY_GATEWAY_TOKEN:-}
    ports: ['127.0.0.1:8447:8443']

  dav:
    <<: *node
    profiles: [dav]
    command: [serve, dav]
    environment:
      <<: [*settings, *fan-out]
      BELFRY_NODE_NAME: dav
      BELFRY_ADVERTISE_HOST: dav
      BELFRY_DAV_PORT: '8444'
      BELFRY_DAV_UPSTREAM: ${BELFRY_DAV_UPSTREAM:-}
    extra_hosts: ['host.docker.internal:host-gateway']
    ports: ['127.0.0.1:8444:8444']

  bridge:
    <<: *node
    profiles: [bridge]
    command: [serve, bridge]
    environment:
      <<: *settings
      BELFRY_NODE_NAME: bridge
      BELFRY_ADVERTISE_HOST: bridge
      BELFRY_BRIDGE_URL: https://localhost:8449
      BELFRY_BRIDGE_APPS: /etc/belfry/bridge-apps/apps.json
    volumes:
      - ca:/var/lib/belfry
      # The whole folder, since the mount of one file would not follow a file that replaces it.
      - ${BRIDGE_APPS_FOLDER:-./deploy/bridge-apps}:/etc/belfry/bridge-apps:ro
    ports: ['127.0.0.1:8449:8443']

  postgres:
    image: postgres:18-alpine
    environment:
      POSTGRES_USER: belfry
      POSTGRES_DB: belfry
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-local-postgres}
    volumes: ['postgres:/var/lib/postgresql']
    restart: unless-stopped
    healthcheck:
      # Over TCP, which the server that sets up the database does not listen on.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=belfry]
      interval: 2s
      retries: 60

  nats:
    image: nats:2.12-alpine
    command:
      - nats-server
      - --addr=0.0.0.0
      - --port=4222
      - --http_port=8222
      - --user=belfry
      - --pass=${NATS_PASSWORD:-local-nats}
    restart: unless-stopped
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8222/healthz']
      interval: 2s
      retries: 30

  redis:
    image: redis:8-alpine
    # Nothing that Belfry keeps in Redis has to outlive it.
    command:
      - redis-server
      - --bind
      - 0.0.0.0
      - --port
      - '6379'
      - --save
      - ''
      - --requirepass
      - ${REDIS_PASSWORD:-local-redis}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:-local-redis}
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, -h, 127.0.0.1, -p, '6379', ping]
      interval: 2s
      retries: 30

  prometheus:
    image: prom/prometheus:v3.5.0
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --web.listen-address=0.0.0.0:9090
    volumes:
      - ./deploy/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./helm/belfry/alerts:/etc/belfry/alerts:ro
      - prometheus:/prometheus
    restart: unless-stopped
    ports: ['127.0.0.1:9090:9090']

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      # Anyone on this machine may look, and there is no account to break into.
      GF_AUTH_ANONYMOUS_ENABLED: 'true'
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_AUTH_DISABLE_LOGIN_FORM: 'true'
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: 'true'
      GF_ANALYTICS_REPORTING_ENABLED: 'false'
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/belfry/dashboards/overview.json
    volumes:
      - ./deploy/grafana/data-source.yml:/etc/grafana/provisioning/datasources/belfry.yml:ro
      - ./deploy/grafana/dashboards.yml:/etc/grafana/provisioning/dashboards/belfry.yml:ro
      - ./helm/belfry/dashboards:/etc/belfry/dashboards:ro
    restart: unless-stopped
    ports: ['127.0.0.1:3000:3000']

volumes:
  ca:
  postgres:
  prometheus:
