// What is measured. Each has `target(transport)`, the `pids` of all its servers, and `stop`.
import { randomUUID } from 'node:crypto';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as bench from '../../packages/bench/src/index.ts';
import { issueLocalCertificate } from '../../packages/certificates/src/local-ca.ts';
import { Child } from '../../tests/support/child.ts';
import { bun, wordsFor } from '../../tests/support/belfry/bun.ts';
import { deploy, Deployment } from '../../tests/support/belfry/deployment.ts';
import { Postgres } from '../../tests/support/database/postgres.ts';
import { freePort, onRelease, scratchFolder } from '../../tests/support/scratch.ts';
import { startRedis } from '../../tests/support/servers/nats-and-redis.ts';
import { measurable } from './processes.ts';

export const signer = new bench.Signer();

/**
 * With its defaults, but that one address may subscribe fast. `split` has one node of each service.
 * `options` are those of `deploy`, such as one of `builds`.
 */
export async function startBelfry(topology, options = {}) {
  const counts = { ingress: 1, connection: 1, receipt: 1 };
  const deployment = await deploy(
    topology,
    { subscribeRate: 0 },
    { counts, env: measurable, ...options },
  );
  const { postgres, nats, redis, connection } = deployment;
  const endpoint = { origin: connection[0].origin, ca: [String(deployment.ca)] };
  const servers = postgres && {
    ingress: deployment.ingress[0].child.pid,
    connection: connection[0].child.pid,
    receipt: deployment.receipt[0].child.pid,
    PostgreSQL: postgres.process.pid,
    NATS: nats.child.pid,
    Redis: redis.child.pid,
  };
  return {
    deployment,
    child: connection[0].child,
    servers,
    postgresPid: servers?.PostgreSQL ?? embeddedPidOf(deployment),
    pids: servers ? Object.values(servers) : [connection[0].child.pid],
    target: (transport) => bench.belfryTarget({ ...endpoint, transport }, signer),
    stop: () => deployment.stop(),
  };
}

function embeddedPidOf({ dataDir }) {
  return Number.parseInt(readFileSync(join(dataDir, 'postgres/postmaster.pid'), 'utf8'));
}

/** The same kind of certificate as Belfry's own, in files. */
async function certificate() {
  const holder = new Deployment();
  const pair = await issueLocalCertificate(holder.dataDir, []);
  const [cert, key] = ['cert', 'key'].map((name) => join(holder.dataDir, `${name}.pem`));
  writeFileSync(cert, pair.cert);
  writeFileSync(key, pair.key);
  return { cert, key, ca: [String(holder.ca)] };
}

/** Receivers that only name a channel in their URL. */
function plainTarget(origin, ca, transport) {
  const acknowledges = transport === 'acknowledged push';
  const dialer = new bench.Dialer(ca);
  function socketReceiver(url, inbox) {
    let socket;
    return {
      async connect() {
        socket = new bench.RawWebSocket();
        socket.onText = (text) => inbox.arrived(Number(text.slice(0, bench.stampLength)));
        await socket.open(dialer, url);
        socket.onLost = (error) => inbox.failed(error);
      },
      drop: () => socket.drop(),
    };
  }
  return {
    ca,
    async join(inbox) {
      const path = `/channel/${randomUUID()}`;
      const receiver =
        transport === 'websocket'
          ? socketReceiver(origin + path, inbox)
          : new bench.PushReceiver(dialer, origin, inbox);
      await Object.assign(receiver, {
        path,
        pushUrl: origin + path,
        acknowledges,
      }).connect();
      return receiver;
    },
  };
}

export async function startFloor() {
  const [{ cert, key, ca }, port] = [await certificate(), await freePort()];
  const relay = fileURLToPath(new URL('floor-relay.js', import.meta.url));
  const child = new Child(process.execPath, [relay, String(port), cert, key], { env: measurable });
  await child.printed(/Ready/);
  return {
    child,
    pids: [child.pid],
    target: (transport) => plainTarget(`https://localhost:${port}`, ca, transport),
    stop: () => child.stop(),
  };
}

/** On Bun, with a PostgreSQL of its own. It speaks just enough to take Belfry's receivers. */
export async function startDurableFloor(sockets = 'own') {
  const [{ cert, key, ca }, port] = [await certificate(), await freePort()];
  const postgres = await Postgres.start();
  const relay = fileURLToPath(new URL('durable-relay.js', import.meta.url));
  const [program, ...words] = wordsFor(relay, bun);
  const child = new Child(program, [...words, String(port), cert, key, postgres.url, sockets], {
    env: measurable,
  });
  onRelease(() => child.stop());
  await child.printed(/Ready/);
  const endpoint = { origin: `https://localhost:${port}`, ca };
  return {
    child,
    postgresPid: postgres.process.pid,
    pids: [child.pid, postgres.process.pid],
    target: (transport) => bench.belfryTarget({ ...endpoint, transport }, signer),
    stop: () => child.stop().then(() => postgres.stop()),
  };
}

/** nginx with Nchan, storing in a Redis that syncs every write to disk. */
export async function startPeer(workers) {
  const redis = await startRedis(['--appendonly', 'yes', '--appendfsync', 'always']);
  const [{ cert, key, ca }, port, folder] = [
    await certificate(),
    await freePort(),
    scratchFolder(),
  ];
  // Started by root, its workers run as another user.
  chmodSync(folder, 0o755);
  const temporaries = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${name};`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `load_module /usr/lib/nginx/modules/ngx_nchan_module.so;
    daemon off; pid nginx.pid; error_log stderr notice;
    worker_processes ${workers}; worker_rlimit_nofile 8192;
    events { worker_connections 8192; }
    http {
      access_log off; keepalive_requests 100000000; ${temporaries.join(' ')}
      upstream store { nchan_redis_server redis://127.0.0.1:${redis.port}; }
      server {
        listen 127.0.0.1:${port} ssl reuseport;
        ssl_certificate ${cert}; ssl_certificate_key ${key}; ssl_protocols TLSv1.3;
        location ~ ^/channel/(.+)$ {
          nchan_publisher http; nchan_subscriber websocket;
          nchan_channel_id $1; nchan_redis_pass store; nchan_message_timeout 60s;
        }
      }
    }`,
  );
  const child = new Child('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr']);
  onRelease(() => child.stop('SIGTERM'));
  await child.printed(new RegExp(`(Redis .*(ready|connected)[^]*){${workers}}`, 'i'));
  return {
    pids: [child.pid, redis.child.pid],
    target: () => plainTarget(`https://localhost:${port}`, ca, 'websocket'),
    stop: () => child.stop('SIGTERM').then(() => redis.kill()),
  };
}
