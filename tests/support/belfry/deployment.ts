import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BelfryNode, freePorts } from './command.ts';
import { Postgres, sql, urlOfFolder } from '../database/postgres.ts';
import { scratchFolder } from '../scratch.ts';
import { startNats, startRedis } from '../servers/nats-and-redis.ts';
import { copyCertificate, copyEmptyDatabase } from './templates.ts';

/** Those that the running tier gives to a suite that can run on either. */
export const topologies = globalThis.tier?.topologies;

/**
 * A running Belfry. `ingress`, `connection` and `receipt` list the nodes of each service; the URLs
 * that Belfry gives out name the first. With one process, `connection` lists it twice, so that a
 * test can always ask "another node".
 */
export class Deployment {
  dataDir = scratchFolder();
  caPath = join(this.dataDir, 'tls/ca.pem');
  /** The nodes that run notify alone. */
  notify = [];

  get ca() {
    return readFileSync(this.caPath);
  }

  get nodes() {
    return [...new Set([...this.ingress, ...this.connection, ...this.receipt, ...this.notify])];
  }

  get databaseUrl() {
    return this.postgres?.url ?? urlOfFolder(join(this.dataDir, 'postgres'));
  }

  sql(text, values = undefined) {
    return sql(this.databaseUrl, text, values);
  }

  async restart(signal = 'SIGINT') {
    await Promise.all(this.nodes.map((node) => node.stop(signal)));
    await Promise.all(this.nodes.map((node) => node.start()));
  }

  /** Stops everything, and fails if any node met an error that it did not expect. */
  async stop() {
    await Promise.all(this.nodes.map((node) => node.stop()));
    await Promise.all([this.postgres?.stop(), this.nats?.kill(), this.redis?.kill()]);
    const lines = this.nodes.flatMap((node) => node.log.split('\n'));
    const bugs = lines.filter((line) =>
      /Unexpected error|A request failed|did not close|SQLSTATE|"stack"|Warning:/.test(line),
    );
    if (bugs.length > 0) throw new Error(`Belfry logged:\n${bugs.slice(0, 5).join('\n')}`);
  }
}

/**
 * `single` is the default product: one process on its embedded database, or on `postgres` if one
 * is given. `split` is a process for each service, on PostgreSQL, NATS and Redis of its own.
 * `settings` are flags in camel case; `each(service, index)` may add some for one node.
 */
export async function deploy(topology, settings = {}, options = {}) {
  const { counts = { ingress: 1, connection: 2, receipt: 1 }, each = () => ({}), env } = options;
  const deployment = Object.assign(new Deployment(), { topology, postgres: options.postgres });
  const common = { dataDir: deployment.dataDir, logFormat: 'json' };

  if (topology === 'single') {
    const own = { ...common, ...(await freePorts()), databaseUrl: options.postgres?.url };
    const node = new BelfryNode([], { ...own, ...settings }, env);
    const isOwnFolder = node.settings.dataDir === deployment.dataDir;
    // Another build makes its database in its own way.
    if (isOwnFolder && !node.settings.databaseUrl && !options.launch)
      copyEmptyDatabase(join(common.dataDir, 'postgres'));
    Object.assign(deployment, { ingress: [node], connection: [node, node], receipt: [node] });
  } else {
    const [postgres, nats, redis] = await Promise.all([
      options.postgres ?? Postgres.start(),
      options.nats ?? startNats(),
      options.redis ?? startRedis(),
    ]);
    Object.assign(deployment, { postgres, nats, redis });
    Object.assign(common, { databaseUrl: postgres.url, natsUrl: nats.url, redisUrl: redis.url });
    if (settings.tls !== 'off') Object.assign(common, await copyCertificate(common.dataDir));
    for (const [service, count] of Object.entries(counts)) {
      deployment[service] = [];
      for (let index = 0; index < count; index++) {
        const own = { ...common, ...(await freePorts()), nodeName: `${service}-${index}` };
        const all = { ...own, ...settings, ...each(service, index) };
        deployment[service].push(new BelfryNode([service], all, env));
      }
    }
    for (const node of deployment.nodes) {
      for (const service of ['ingress', 'connection', 'receipt', 'notify']) {
        node.settings[`${service}Url`] ??= deployment[service][0]?.origin;
      }
    }
  }
  for (const node of deployment.nodes) node.runtime = options.runtime;
  for (const node of deployment.nodes) node.launch = options.launch ?? node.launch;
  await Promise.all(deployment.nodes.map((node) => node.start()));
  return deployment;
}

/**
 * Runs the tests of `body` on each topology. It is given a function that returns the deployment,
 * which the tests of one topology share.
 */
export function onEachTopology(settings, body) {
  describe.each(topologies)('%s', (topology) => {
    let deployment;
    beforeAll(async () => {
      deployment = await deploy(topology, settings);
    });
    afterAll(() => deployment?.stop());
    body(() => deployment);
  });
}
