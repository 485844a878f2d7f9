// What the test files of the suite share: a rig, a small load, and the search for tokens.
import { faults } from '../../tools/faults/faults.ts';
import { Load } from '../../tools/faults/load.ts';
import { startRig } from '../../tools/faults/rig.ts';
import { runFaults } from '../../tools/faults/run.ts';
import { seed } from '../../tools/faults/seeded.ts';
import { tokensIn, watchBackEnds } from './token-watch.ts';

const size = { messages: 200, outageMs: 1_000 };

/** Registers the hooks of a test file. What it returns has the `rig` and the `load` once they ran. */
export function smallRun() {
  const messageIds = [];
  const suite = {
    async run(chosen, changes = {}) {
      const result = await runFaults(suite.rig, suite.load, chosen, { ...size, ...changes });
      messageIds.push(...suite.load.ledger.receipts.keys());
      return result;
    },

    async expectPromisesKept(...names) {
      const result = await suite.run(names.map((name) => faults[name]));
      expect(result.violations).toEqual([]);
      expect(result.accepted).toBeGreaterThanOrEqual(size.messages);
    },

    /** `logged` is something that the logs are known to hold. */
    expectNoTokens(logged) {
      const { rig, load, seen } = suite;
      const secrets = [...load.secrets, ...messageIds];
      const servers = [...rig.natsServers, rig.redis].map((server) => server.child.output);
      const places = {
        logs: [...rig.nodes.map((node) => node.log), ...servers].join('\n'),
        subjects: [...seen.subjects].join('\n'),
        redis: [...seen.redis].join('\n'),
      };
      // The search has something to look through, and finds a token that is there.
      expect(places.logs).toContain(logged);
      for (const kind of ['push', 'receipt']) expect(places.subjects).toContain(`belfry.${kind}.`);
      for (const kind of ['owner', 'rate']) expect(places.redis).toContain(`belfry:${kind}:`);
      expect(tokensIn(`GET ${secrets[0]}x and ${messageIds[0]}`, secrets)).toHaveLength(2);

      for (const text of Object.values(places)) expect(tokensIn(text, secrets)).toEqual([]);
    },
  };

  beforeAll(async () => {
    suite.rig = await startRig();
    suite.seen = await watchBackEnds(suite.rig);
    suite.load = await Load.create(suite.rig, { seed, agents: 12, lanes: 6, pauseMs: 25 });
  });
  afterAll(() => {
    suite.load?.close();
    return suite.rig?.stop();
  });
  return suite;
}
