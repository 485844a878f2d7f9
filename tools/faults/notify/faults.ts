/* Each begins in the middle of an announcement. It is given the rig, the `receiver` and `lasted`. */

const outage = (of) => async (scene) => {
  await of(scene).down();
  await scene.lasted();
  await of(scene).up();
};

const killed =
  (count) =>
  async ({ nodes, lasted }) => {
    const victims = nodes.slice(0, count);
    await Promise.all(victims.map((node) => node.stop('SIGKILL')));
    await lasted();
    await Promise.all(victims.map((node) => node.start()));
  };

const restarted =
  (ending) =>
  async ({ postgres, lasted }) => {
    await postgres[ending]();
    await lasted();
    await postgres.start();
  };

/** With `isClean`, no push and no event may come twice. */
export const notifyFaults = {
  'no fault': { isClean: true, inflict: () => undefined },
  'rolling restart': {
    isClean: true,
    async inflict({ nodes }) {
      for (const node of nodes) await node.stop('SIGTERM').then(() => node.start());
    },
  },
  'a node killed': { inflict: killed(1) },
  'both nodes killed': { inflict: killed(2) },
  'a node frozen past its leases': {
    async inflict({ nodes: [node], lasted }) {
      node.child.signal('SIGSTOP');
      await lasted(12_000);
      node.child.signal('SIGCONT');
    },
  },
  'PostgreSQL restarted': { inflict: restarted('stop') },
  'PostgreSQL killed': { inflict: restarted('kill') },
  'a push service down': { inflict: outage(({ services }) => services[0]) },
  "the webhook's receiver down": { inflict: outage(({ receiver }) => receiver) },
};
