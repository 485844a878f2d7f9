import { chmodSync, chownSync, copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { Authority } from '../../tests/support/servers/authority.ts';
import { deploy } from '../../tests/support/belfry/deployment.ts';
import { caughtUp } from '../../tests/support/belfry/health.ts';
import { startNatsCluster } from '../../tests/support/servers/nats-cluster.ts';
import { Relay } from '../../tests/support/servers/relay.ts';
import { startReplicatedPostgres } from '../../tests/support/database/replication.ts';
import { until } from '../../tests/support/wait.ts';
import { SessionWatch } from '../../tests/faults/session-watch.ts';

const redeliverAfter = 4;

/** Has a running server offer TLS. It goes on taking plain text, which the tests themselves use. */
async function offerTls(server, { cert, key }) {
  for (const [name, source] of Object.entries({ 'server.crt': cert, 'server.key': key })) {
    const path = join(server.folder, name);
    copyFileSync(source, path);
    chmodSync(path, 0o600);
    if (server.account) chownSync(path, server.account.uid, server.account.gid);
  }
  await server.sql('alter system set ssl = on');
  await server.sql('select pg_reload_conf()');
  await until(async () => (await server.sql('show ssl'))[0].ssl === 'on');
}

/**
 * Two nodes of each service, three NATS servers, Redis, and PostgreSQL with a synchronous standby.
 * The second ingress and the second connection node each reach the first NATS server through a
 * relay of their own, and all other nodes use the other two servers. The first node of each service
 * asks PostgreSQL for TLS in one way, and the second in another.
 */
export async function startRig() {
  const [{ primary, standby }, natsCluster] = await Promise.all([
    startReplicatedPostgres(),
    startNatsCluster(3),
  ]);
  const authority = new Authority();
  const certificate = authority.issue();
  await Promise.all([primary, standby].map((server) => offerTls(server, certificate)));
  const postgres = {
    url: primary.url.replace(/:\d+\//, `:${primary.port},127.0.0.1:${standby.port}/`),
    stop: () => Promise.all([primary.stop(), standby.stop()]),
  };
  const tls = ['ssl=no-verify', `ssl=require&sslrootcert=${authority.caPath}`];

  const { servers: natsServers, routes, joined } = natsCluster;
  const [first, ...others] = natsServers;
  const relays = { ingress: await Relay.to(first.port), connection: await Relay.to(first.port) };
  const nats = {
    url: others.map(({ url }) => url).join(),
    kill: () => Promise.all(natsServers.map((server) => server.kill())),
  };
  const deployment = await deploy(
    'split',
    { redeliverAfter, drainSeconds: 1, logLevel: 'debug' },
    {
      counts: { ingress: 2, connection: 2, receipt: 2 },
      postgres,
      nats,
      each: (service, index) => ({
        databaseUrl: `${postgres.url}?${tls[index]}&application_name=belfry-${service}-${index}.0`,
        ...(index === 1 &&
          relays[service] && { natsUrl: `nats://127.0.0.1:${relays[service].port}` }),
      }),
    },
  );

  /** Starts a node again. What its last process left in PostgreSQL is not counted against it. */
  function revive(node) {
    const { settings, children } = node;
    settings.databaseUrl = settings.databaseUrl.replace(/\d+$/, children.length);
    return node.start();
  }

  /** Waits until the NATS servers have each other, and every node has all its back ends. */
  async function healthy() {
    const isHealthy = (node) => async () => {
      const { status, backEnds } = await node.readiness();
      return status === 200 && Object.values(backEnds).every(Boolean);
    };
    await joined();
    const { nodes } = deployment;
    await Promise.all(
      nodes.map((node) => until(isHealthy(node), `${node.settings.nodeName}'s health`)),
    );
    await caughtUp(nodes);
  }
  await healthy();
  return Object.assign(deployment, {
    ...{ primary, standby, natsServers, routes, relays, redeliverAfter, revive, healthy },
    sessions: new SessionWatch([primary, standby]),
  });
}
