import { writeFileSync } from 'node:fs';
import { getPriority, setPriority } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { quietBun } from '../bench/processes.ts';
import { bun } from '../../tests/support/belfry/bun.ts';
import { BelfryNode, freePorts } from '../../tests/support/belfry/command.ts';
import { clientsOf } from '../../tests/support/belfry/control.ts';
import { deploy } from '../../tests/support/belfry/deployment.ts';
import { metricOf } from '../../tests/support/belfry/health.ts';
import { PgBouncer } from '../../tests/support/database/pgbouncer.ts';
import { Postgres, sql } from '../../tests/support/database/postgres.ts';
import { freePort, onRelease, scratchFolder } from '../../tests/support/scratch.ts';
import { startNats } from '../../tests/support/servers/nats-and-redis.ts';

/** By default PgBouncer leaves a server alone for 15 s after it has failed to reach it. */
const poolerSettings = { server_login_retry: 1, max_client_conn: 2_000 };

/** The nodes and back ends of a run, and what they say of themselves. */
export class Cluster {
  static async start({ agents, nodes, drainSeconds, pingInterval, direct, onNode }) {
    const postgres = await Postgres.create();
    // Every agent's row has to be in memory, or each push waits for the disk.
    postgres.configure(`shared_buffers = '${128 + Math.ceil(agents / 500)}MB'`);
    if (direct) postgres.configure(`max_connections = ${11 * (nodes + 2) + 20}`);
    await postgres.start();
    const pooler = direct ? undefined : await PgBouncer.start(postgres.url, poolerSettings);
    const natsMonitor = await freePort();
    const natsConfig = join(scratchFolder(), 'nats.conf');
    writeFileSync(natsConfig, 'disable_sublist_cache: true\n');
    const deployment = await deploy(
      'split',
      { tls: 'off', drainSeconds, pingInterval, rebalance: true },
      {
        counts: { ingress: 1, connection: nodes, receipt: 1 },
        runtime: onNode ? process.execPath : bun,
        env: quietBun,
        postgres: { url: (pooler ?? postgres).url, stop: () => postgres.stop() },
        nats: await startNats(['--config', natsConfig, '--http_port', String(natsMonitor)]),
      },
    );
    // Left to the usual release, they would drain one after another.
    onRelease(() => Promise.all(deployment.nodes.map((node) => node.stop('SIGKILL'))));
    const { nats, redis, connection } = deployment;
    const parts = { deployment, postgres, pooler, nats, natsMonitor, redis };
    return Object.assign(new Cluster(), parts, { living: [...connection] });
  }

  /** Starts more connection nodes, one after another, and returns them. */
  async grow(count) {
    const { connection } = this.deployment;
    const [{ services, settings, env, runtime, child }] = connection;
    for (let added = 0; added < count; added++) {
      const own = { ...(await freePorts()), nodeName: `connection-${connection.length}` };
      const node = new BelfryNode(services, { ...settings, ...own }, env);
      connection.push(Object.assign(node, { runtime }));
      onRelease(() => node.stop('SIGKILL'));
      this.living.push(await node.start());
      setPriority(node.child.pid, getPriority(child.pid));
    }
    return this.living.slice(-count);
  }

  /** The ids of the processes of each kind. */
  get pids() {
    const { ingress, receipt } = this.deployment;
    const of = (servers) => servers.map(({ child }) => child.pid);
    return {
      'Connection nodes': of(this.living),
      'Ingress and receipt nodes': of([...ingress, ...receipt]),
      PostgreSQL: [this.postgres.process.pid],
      ...(this.pooler && { PgBouncer: of([this.pooler]) }),
      NATS: of([this.nats]),
      Redis: of([this.redis]),
    };
  }

  /** Whether every node has all its back ends, and relies on NATS. */
  async isHealthy() {
    const { ingress, receipt } = this.deployment;
    for (const node of [...ingress, ...receipt, ...this.living]) {
      const { status, backEnds } = await node.readiness();
      if (status !== 200 || !Object.values(backEnds).every(Boolean)) return false;
      if ((await metricOf(node, 'belfry_catching_up')) === 1) return false;
    }
    return true;
  }

  async agentsHeld() {
    const counts = await Promise.all(this.living.map(clientsOf));
    return counts.reduce((sum, count) => sum + count);
  }

  async natsSubscriptions() {
    const response = await fetch(`http://127.0.0.1:${this.natsMonitor}/varz`);
    return (await response.json()).subscriptions;
  }

  /** Redis has other keys too, but a scan is worth its cost only once there are enough in all. */
  async hasClaims(count) {
    const redis = new Redis(this.redis.url, { retryStrategy: null });
    try {
      if ((await redis.dbsize()) < count) return false;
      const claims = new Set();
      for await (const keys of redis.scanStream({ match: 'belfry:owner:*', count: 5_000 })) {
        for (const key of keys) if (!key.includes(':trial:')) claims.add(key);
      }
      return claims.size >= count;
    } finally {
      redis.disconnect();
    }
  }

  /** Transactions are counted from PostgreSQL's last crash. */
  async databaseUse() {
    const [use] = await this.postgres.sql(`
      select (select sum(xact_commit + xact_rollback)::float from pg_stat_database) as transactions,
        (select count(*)::int - 1 from pg_stat_activity where backend_type = 'client backend') as servers`);
    if (!this.pooler) return use;
    const clients = await sql(new URL('/pgbouncer', this.pooler.url).href, 'show clients');
    return { ...use, clients: clients.length - 1 };
  }
}
