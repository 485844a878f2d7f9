// Faults of NATS. None of them excuses a late message. faults.ts says what the steps are.
import { deliveredWithinMs } from '../../tests/support/belfry/health.ts';
import { until } from '../../tests/support/wait.ts';
import { setDenied } from './nats-permissions.ts';

const onAll = (rig, act) => Promise.all(rig.natsServers.map(act));

/** The permissions of all servers deny an act on every subject of Belfry's. */
const denying = (act, during) => ({
  kinds: ['nats'],
  begin: ({ rig }) => onAll(rig, (server) => setDenied(server, { [act]: ['belfry.>'] })),
  during,
  end: ({ rig }) => onAll(rig, (server) => setDenied(server)),
});

export const natsFaults = {
  'NATS killed': {
    kinds: ['nats'],
    begin: ({ rig }) => rig.nats.kill(),
    during: (scene) =>
      Promise.all([scene.shown('nats', /"reason":"./), scene.lasted(scene.outageMs * 2)]),
    end: ({ rig }) => onAll(rig, (server) => server.start()),
  },

  'one of three NATS servers killed': {
    kinds: ['nats'],
    async prepare(scene) {
      await scene.gatherOn(scene.rig.connection[0]);
      const clients = await onAll(scene.rig, (server) => server.ask('connz'));
      const isUsed = ({ connections }) => connections.some(({ name }) => name === 'connection-0');
      scene.victim = scene.rig.natsServers[clients.findIndex(isUsed)];
    },
    begin: ({ victim }) => victim.kill(),
    // It stays dead until the nodes do without it.
    during: (scene) => scene.lasted().then(() => scene.reported('nats', 1)),
    end: ({ victim }) => victim.start(),
  },

  'a node cut from NATS without a reset': {
    kinds: ['nats'],
    prepare: (scene) => scene.gatherOn(scene.rig.connection[1]),
    begin: ({ rig }) => rig.relays.connection.cut(),
    async during(scene) {
      await scene.shown('nats', /"reason":"./, [scene.rig.connection[1]]);
      await scene.lasted();
    },
    end: ({ rig }) => rig.relays.connection.heal(),
  },

  'NATS routes stalled for 3 s while monitors open': {
    kinds: ['nats', 'agents'],
    prepare: async (scene) => (scene.movers = await scene.gatherOn(scene.rig.connection[0])),
    begin: ({ rig }) => rig.routes.forEach((route) => route.stall('to', 'from')),
    async during(scene) {
      const { rig, load, movers } = scene;
      // The second connection node and the first ingress never share a NATS server.
      for (const agent of movers) agent.hop()?.destroy();
      await scene.lasted(1_000);
      const sending = load.probe({ ttl: 3_600 }, { agents: movers, node: rig.ingress[0] });
      await Promise.all([sending, scene.lasted(3_000)]);
    },
    end: ({ rig }) => rig.routes.forEach((route) => route.stall()),
  },

  'NATS split for longer than 10 s': {
    kinds: ['nats'],
    begin: ({ rig }) => rig.routes.forEach((route) => route.refuse()),
    async during(scene) {
      const { rig, load, ledger } = scene;
      await scene.shown('nats', /split/);
      for (const node of rig.ingress) {
        const [message] = await load.probe({ ttl: 0 }, { agents: [load.agents[1]], node });
        // A node that another fault has started anew may not know of the split yet.
        if (message.status === 503 || ledger.timeline.disturbed(0, Infinity, ['node', 'postgres']))
          continue;
        ledger.complain(`a TTL of 0 was answered ${message.status} in a split`);
      }
      // What was sent in the first seconds cannot be saved by the healing.
      await scene.lasted(deliveredWithinMs + 3 * scene.outageMs);
    },
    end: ({ rig }) => rig.routes.forEach((route) => route.heal()),
  },

  'NATS at its max_subscriptions': {
    kinds: ['nats', 'agents'],
    // The limit takes a restart. With the agents away, no node meets it before the fault begins.
    async prepare({ rig, load, ledger }) {
      const end = ledger.timeline.fault('nats');
      for (const agent of load.agents) agent.drop();
      const maxSubscriptions = Math.max(12, Math.floor(load.agents.length * 0.75));
      await onAll(rig, (server) => server.restart({ maxSubscriptions }));
      const clients = async () =>
        (await onAll(rig, (server) => server.ask('connz'))).flatMap(({ connections }) =>
          connections.map(({ name }) => name),
        );
      const areBack = (names) =>
        rig.nodes.every(({ settings }) => names.includes(settings.nodeName));
      await until(() => clients().then(areBack), 'the nodes to be back in NATS');
      await rig.healthy();
      end();
    },
    begin: ({ rig, load }) => load.agents.forEach((agent) => agent.hop(rig.connection[0])),
    async during(scene) {
      await scene.shown('nats', /maximum subscriptions/i, [scene.rig.connection[0]]);
      await scene.lasted(scene.outageMs * 3);
    },
    end: ({ rig }) => onAll(rig, (server) => server.restart()),
  },

  'NATS denying subscriptions for 1 s': denying('subscribe', (scene) => scene.lasted(1_000)),

  'NATS refusing publishers': denying('publish', (scene) =>
    Promise.all([scene.shown('nats', /Publish to/), scene.lasted(scene.outageMs * 2)]),
  ),
};
