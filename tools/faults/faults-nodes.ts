// Faults of Belfry's own processes, and of its agents. faults.ts says what the steps are.
import { until } from '../../tests/support/wait.ts';

const killed = (service) => ({
  kinds: ['node'],
  async begin(scene) {
    // The one that holds more of the load, where there is a difference.
    const held = (node) => scene.load.parties.filter((party) => party.node === node).length;
    [scene.victim] = scene.rig[service].toSorted((a, b) => held(b) - held(a));
    await scene.stop(scene.victim, 'SIGKILL');
  },
  end: (scene) => scene.revive(scene.victim),
});

const nodesAt = ({ ingress, connection, receipt }, n) => [ingress[n], connection[n], receipt[n]];

function setFrozen(scene, frozen) {
  for (const node of nodesAt(scene.rig, 0)) scene.setFrozen(node, frozen);
}

export const nodeFaults = {
  'ingress killed': killed('ingress'),
  'connection node killed': killed('connection'),
  'receipt node killed': killed('receipt'),

  'rolling restart of all': {
    kinds: ['node'],
    async during(scene) {
      const restart = (node) => scene.stop(node, 'SIGTERM').then(() => scene.revive(node));
      for (const index of [0, 1]) await Promise.all(nodesAt(scene.rig, index).map(restart));
    },
  },

  'nodes frozen, then resumed': {
    kinds: ['node'],
    async prepare(scene) {
      const { rig, load, ledger } = scene;
      scene.staying = await scene.gatherOn(rig.connection[0]);
      // A freeze between the check of a TTL and the write would be the test's doing, not a fault.
      load.shortLived = false;
      const isOnItsWay = ({ ttl, deliveries, sentAt }) =>
        ttl <= 1 && deliveries.length === 0 && performance.now() - sentAt < 3_000;
      await until(() => ![...ledger.messages.values()].some(isOnItsWay));
    },
    begin(scene) {
      setFrozen(scene, true);
      scene.load.shortLived = true;
    },
    async during(scene) {
      await scene.lasted();
      // Half of them give up on the node, which cannot hear that.
      for (const agent of scene.staying.filter((_, index) => index % 2 === 0)) agent.hop();
      await scene.lasted(scene.outageMs * 3);
    },
    end: (scene) => setFrozen(scene, false),
  },

  // The messages are committed and answered, and their publishes never leave their node.
  'ingress dead between commit and publish': {
    kinds: ['node', 'nats'],
    begin: ({ rig }) => rig.relays.ingress.cut(),
    async during(scene) {
      const node = scene.rig.ingress[1];
      await scene.load.probe({ ttl: 3_600 }, { node });
      await scene.stop(node, 'SIGKILL');
    },
    end(scene) {
      scene.rig.relays.ingress.heal();
      return scene.revive(scene.rig.ingress[1]);
    },
  },

  'every agent reconnecting at once': {
    kinds: ['agents'],
    during({ load }) {
      for (const party of load.parties) party.hop()?.destroy();
    },
  },

  'agents hopping between nodes': {
    kinds: ['agents'],
    async during({ load, outageMs }) {
      const agents = [load.agents[0], load.agents[2]];
      const end = performance.now() + outageMs * 2;
      while (performance.now() < end) {
        const sending = load.probe({ ttl: 3_600 }, { agents });
        for (const agent of agents) agent.hop();
        await Promise.all([sending, ...agents.map((agent) => agent.attached())]);
      }
    },
  },
};
