import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Relay } from './relay.ts';
import { freePort, scratchFolder } from '../scratch.ts';
import { startNats } from './nats-and-redis.ts';
import { inParallel, until } from '../wait.ts';

/** The one user, whom every client is taken for. `deny` has `publish` and `subscribe` subjects. */
function configOf({ deny = {}, maxSubscriptions = 0, maxPayload = 1_048_576 }) {
  const permissions = Object.fromEntries(
    ['publish', 'subscribe'].map((act) => [act, { allow: ['>'], deny: deny[act] ?? [] }]),
  );
  return JSON.stringify({
    max_subscriptions: maxSubscriptions,
    max_payload: maxPayload,
    no_auth_user: 'belfry',
    authorization: { users: [{ user: 'belfry', password: 'unused', permissions }] },
  });
}

/** A server whose rules can be changed: permissions by `reload`, and limits by `restart`. */
export async function startRuledNats(rules = {}, flags = []) {
  const config = join(scratchFolder(), 'nats.conf');
  const monitor = await freePort();
  writeFileSync(config, configOf(rules));
  const server = await startNats(['--config', config, '--http_port', String(monitor), ...flags]);
  const reloads = () => server.child.output.split('Reloaded server configuration').length;
  return Object.assign(server, {
    ask: async (path) => (await fetch(`http://127.0.0.1:${monitor}/${path}`)).json(),
    async reload(next = {}) {
      const before = reloads();
      writeFileSync(config, configOf(next));
      server.child.signal('SIGHUP');
      await until(() => reloads() > before, 'NATS to reload');
    },
    async restart(next = {}) {
      await server.kill();
      writeFileSync(config, configOf(next));
      await server.start();
    },
  });
}

/**
 * Servers whose `routes` to each other all pass relays. Of two servers only the second dials, so
 * that the one relay's `to` is the way from the second to the first.
 */
export async function startNatsCluster(count) {
  const ports = await inParallel(count, 1, freePort);
  const relays = await inParallel(count, 1, (index) => Relay.to(ports[index]));
  const routes = count === 2 ? relays.slice(0, 1) : relays;
  const servers = await inParallel(count, count, (index) => {
    const others = routes.filter((relay) => relay !== relays[index]);
    return startRuledNats({}, [
      ...['--cluster_name', 'belfry', '--cluster', `nats://127.0.0.1:${ports[index]}`],
      ...['--cluster_advertise', `127.0.0.1:${relays[index].port}`],
      // Clients are not told of the other servers, so one behind a relay has no way around it.
      '--no_advertise',
      ...(others.length > 0
        ? ['--routes', others.map(({ port }) => `nats://127.0.0.1:${port}`).join()]
        : []),
    ]);
  });
  const hasAll = (server) => async () => (await server.ask('routez')).num_routes >= count - 1;
  const joined = () => Promise.all(servers.map((server) => until(hasAll(server), 'NATS routes')));
  await joined();
  return { servers, routes, joined };
}
