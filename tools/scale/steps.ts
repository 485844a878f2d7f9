// What happens under steady traffic, in order. A step inflicts its fault and ends it, and returns
// the conditions of its recovery, by name. `kind` is what the ledger's timeline is told.
import { setTimeout as sleep } from 'node:timers/promises';
import { clientsOf } from '../../tests/support/belfry/control.ts';
import { urlOf } from './generators.ts';

async function restart(server, { outageSeconds }) {
  await server.kill();
  await sleep(outageSeconds * 1000);
  await server.start();
}

/** The recovery is timed from the signal. */
async function remove({ cluster, generators, ledger, plan }, signal) {
  const [held, drops] = [await clientsOf(cluster.living.at(-1)), ledger.drops];
  const node = cluster.living.pop();
  generators.route(cluster.living);
  ledger.doom(urlOf(node));
  node.child.signal(signal);
  return {
    ...(signal === 'SIGTERM' && { 'It has exited cleanly': () => node.child.ended?.code === 0 }),
    'Its agents are back': async () =>
      ledger.drops - drops >= held &&
      ledger.away.size === 0 &&
      (await cluster.agentsHeld()) === plan.agents,
  };
}

const steps = {
  'NATS restarted': {
    kind: 'nats',
    async inflict({ cluster, plan }) {
      const before = await cluster.natsSubscriptions();
      await restart(cluster.nats, plan);
      const full = Math.max(before, plan.agents);
      return {
        'NATS has every subscription': async () => (await cluster.natsSubscriptions()) >= full,
      };
    },
  },

  'Redis wiped': {
    kind: 'redis',
    async inflict({ cluster, plan }) {
      await restart(cluster.redis, plan);
      return { 'Redis has every claim': () => cluster.hasClaims(plan.agents) };
    },
  },

  // As `agents` and not `node`: the loss of a connection node is no excuse for refusing a push.
  'A node killed': { kind: 'agents', inflict: (run) => remove(run, 'SIGKILL') },
  'A node drained': { kind: 'agents', inflict: (run) => remove(run, 'SIGTERM') },

  'A third more nodes': {
    kind: 'agents',
    onlyWith: 'grow',
    async inflict({ cluster, generators, ledger, plan }) {
      ledger.isUneven = true;
      // As a balancer would that prefers the emptiest.
      generators.route(await cluster.grow(Math.ceil(cluster.living.length / 3)));
      const most = (1.25 * plan.agents) / cluster.living.length;
      return {
        'No node holds over 1.25 times the mean': async () =>
          ledger.away.size === 0 &&
          Math.max(...(await Promise.all(cluster.living.map(clientsOf)))) <= most,
      };
    },
  },

  'PostgreSQL restarted': {
    kind: 'postgres',
    async inflict({ cluster, plan, ledger }) {
      await restart(cluster.postgres, plan);
      const first = ledger.messages.length;
      const isAccepted = ({ fate }) => fate === 'accepted';
      return { 'Pushes are accepted': () => ledger.messages.slice(first).some(isAccepted) };
    },
  },
};

/** The names and steps of a run, in order. */
export function stepsOf(plan) {
  return Object.entries(steps).filter(([, { onlyWith }]) => !onlyWith || plan[onlyWith]);
}
