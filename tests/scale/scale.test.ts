import { planOf } from '../../tools/scale/plan.ts';
import { ScaleRun } from '../../tools/scale/scale-run.ts';
import { stepsOf } from '../../tools/scale/steps.ts';

test('a small scale run goes through every fault, and keeps every promise', async () => {
  const times = { phaseSeconds: 1, outageSeconds: 1, drainSeconds: 1, returnSeconds: 1 };
  const plan = planOf({ agents: 600, nodes: 4, rate: 100, pingInterval: 5, grow: true, ...times });
  const run = new ScaleRun(plan);
  const { violations, phases } = await run.perform();

  expect(violations).toEqual([]);
  const busy = phases.filter(({ accepted }) => accepted > 0).map(({ name }) => name);
  const steps = stepsOf(plan).map(([name]) => name);
  expect(steps).toContain('A third more nodes');
  expect(busy).toEqual(['Steady traffic', ...steps, 'A message to every agent']);
  // The killed node's 150, and the drained one's with some of those.
  expect(run.ledger.drops).toBeGreaterThan(150 + 150);
}, 240_000);
