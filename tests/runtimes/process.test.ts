// What a node knows about its own process.
import { readFileSync, realpathSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { bun } from '../support/belfry/bun.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { metricOf } from '../support/belfry/health.ts';
import { startOnRuntime } from '../support/belfry/on-runtime.ts';
import { until } from '../support/wait.ts';

let deployment, node;

beforeAll(async () => {
  deployment = await deploy('single');
  [node] = deployment.nodes;
});
afterAll(() => deployment?.stop());

const proc = (name) => readFileSync(`/proc/${node.child.pid}/${name}`, 'utf8');

test('the servers are on the runtime of their tier, and say so', () => {
  const { optionalDependencies } = JSON.parse(
    readFileSync(new URL('../package.json', import.meta.url), 'utf8'),
  );
  const [program, name] = {
    node: [process.execPath, `Node ${process.versions.node}`],
    bun: [bun, `Bun ${optionalDependencies['@oven/bun-linux-x64']}`],
  }[process.env.TEST_RUNTIME ?? (globalThis.tier.name === 'bun' ? 'bun' : 'node')];
  expect(realpathSync(`/proc/${node.child.pid}/exe`)).toBe(realpathSync(program));
  expect(JSON.parse(/.*"Ready".*/.exec(node.log)).runtime).toBe(name);
});

test('the metric of memory is what the system says', async () => {
  const agrees = async () => {
    const reported = await metricOf(node, 'belfry_process_memory_bytes');
    return Math.abs(reported / 1024 / /^VmRSS:\s+(\d+)/m.exec(proc('status'))[1] - 1) < 0.05;
  };
  expect(await until(agrees)).toBe(true);
});

test('the metric of CPU time is what the system says', async () => {
  const seconds = () => {
    const [user, system] = proc('stat').split(') ')[1].split(' ').slice(11, 13);
    return (Number(user) + Number(system)) / 100;
  };
  const before = seconds();
  const reported = await metricOf(node, 'belfry_process_cpu_seconds_total');
  expect(reported).toBeGreaterThanOrEqual(before);
  // Each of the two is rounded down to a tick.
  expect(reported).toBeLessThanOrEqual(seconds() + 0.02);
});

test('the metric of delay shows an event loop that is held up', async () => {
  const delay = async () => {
    node.child.signal('SIGSTOP');
    await sleep(600);
    node.child.signal('SIGCONT');
    return metricOf(node, 'belfry_event_loop_delay_seconds');
  };
  await until(async () => (await delay()) >= 0.5, 'the delay to show');
  expect(await delay()).toBeLessThan(30);
});

test('fairness can tell a busy event loop from an idle one', async () => {
  const program = startOnRuntime(`
    import { setTimeout as sleep } from 'node:timers/promises';
    import { Demand } from './packages/listener/src/fairness/demand.ts';
    await sleep(1);
    const demand = new Demand();
    do await sleep(200); while (!(demand.spare > 0.8));
    console.log('Idle');
    for (const end = performance.now() + 300; performance.now() < end; );
    console.log('Spare', demand.spare.toFixed(2));`);
  const [, spare] = await program.printed(/Idle\nSpare (\S+)\n/);
  expect(Number(spare)).toBeLessThan(0.5);
});
