import { BelfryNode, freePorts } from './command.ts';
import { Deployment } from './deployment.ts';
import { Postgres } from '../database/postgres.ts';
import { startNats, startRedis } from '../servers/nats-and-redis.ts';
import { copyCertificate } from './templates.ts';

/** Back ends that the tests of a file share. Each test adds only the nodes that it needs. */
export class OnDemand extends Deployment {
  #nodes = [];
  #certificate;

  async start() {
    const servers = await Promise.all([Postgres.start(), startNats(), startRedis()]);
    [this.postgres, this.nats, this.redis] = servers;
    this.#certificate = await copyCertificate(this.dataDir);
  }

  get nodes() {
    return this.#nodes;
  }

  /** What a node needs to join, on ports of its own, and then `settings`. */
  async settingsWith(settings) {
    return {
      dataDir: this.dataDir,
      logFormat: 'json',
      databaseUrl: this.postgres.url,
      natsUrl: this.nats.url,
      redisUrl: this.redis.url,
      ...(settings.tls !== 'off' && this.#certificate),
      ...(await freePorts()),
      ...settings,
    };
  }

  /** Starts a node. With no `services` it runs all three. */
  async add(settings = {}, services = []) {
    const node = new BelfryNode(services, await this.settingsWith(settings));
    this.#nodes.push(node);
    return node.start();
  }

  /** Starts a node for each of the settings, all at once. */
  addAll(...each) {
    return Promise.all(each.map((settings) => this.add(settings)));
  }

  /** Stops the nodes and keeps the back ends. The logs are still checked at the end. */
  async stopNodes() {
    await Promise.all(this.#nodes.map((node) => node.stop()));
  }
}

/** Starts the back ends before the tests of a file, and stops everything after them. */
export function onDemand() {
  const cluster = new OnDemand();
  beforeAll(() => cluster.start());
  afterAll(() => cluster.stop());
  return cluster;
}
