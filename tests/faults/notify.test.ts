import { notifyFaults } from '../../tools/faults/notify/faults.ts';
import { startNotifyRig } from '../../tools/faults/notify/rig.ts';
import { runNotifyFault } from '../../tools/faults/notify/run.ts';

const size = { subscriptions: 600, outageMs: 1_000 };
let rig;
beforeAll(async () => {
  rig = await startNotifyRig();
});
afterAll(() => rig?.deployment.stop());

test.each(Object.keys(notifyFaults))(
  '%s: each delivery ends in one state, the counts add up, and the webhook hears of each change',
  async (name) => {
    const { violations, states } = await runNotifyFault(rig, notifyFaults[name], size);
    expect(violations).toEqual([]);
    for (const state of ['sent', 'delivered', 'opened', 'gone', 'failed']) {
      expect(states[state]).toBeGreaterThan(0);
    }
  },
  240_000,
);

test("the judge reports a delivery that is deleted behind the service's back", async () => {
  const tamper = () => rig.deployment.sql('delete from belfry.notify_deliveries where n = 50');
  const small = { subscriptions: 60, outageMs: 0, tamper };
  const { violations } = await runNotifyFault(rig, notifyFaults['no fault'], small);
  expect(violations).toContainEqual(expect.stringMatching(/has 0 deliveries|is no delivery/));
});
