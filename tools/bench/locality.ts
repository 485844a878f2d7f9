import { belfryTarget, Crowd } from '../../packages/bench/src/index.ts';
import { totalsOf } from '../../tests/support/belfry/control.ts';
import { deploy } from '../../tests/support/belfry/deployment.ts';
import { signer } from './contestants.ts';
import { number, printTable, receivers, standardLoad } from './measure.ts';
import { cpuOf } from './processes.ts';

/** Two connection nodes with 1,000 agents each, and all the traffic for those of the first. */
export async function locality() {
  const deployment = await deploy('split', { subscribeRate: 0 });
  const crowds = [];
  for (const { origin } of deployment.connection) {
    const endpoint = { origin, ca: [String(deployment.ca)], transport: 'websocket' };
    crowds.push(new Crowd(belfryTarget(endpoint, signer), signer));
    await crowds.at(-1).growTo(receivers);
  }
  const read = () =>
    Promise.all(
      deployment.connection.map(async (node) => ({
        ...(await totalsOf(node)),
        cpu: cpuOf([node.child.pid]) / 1000,
      })),
    );

  await crowds[0].load({ ...standardLoad, seconds: 2 });
  const before = await read();
  await crowds[0].load({ ...standardLoad, warmUpSeconds: 0 });
  const after = await read();
  const grown = (node, figure) => after[node][figure] - before[node][figure];
  printTable(
    ['Connection node', 'Notices heard', 'Database reads', 'Delivered', 'CPU, ms'],
    ['With the traffic', 'Beside it'].map((name, node) => [
      name,
      ...['noticesHeard', 'reads', 'delivered', 'cpu'].map((figure) => number(grown(node, figure))),
    ]),
  );

  for (const crowd of crowds) crowd.drop();
  await deployment.stop();
  const work = grown(1, 'noticesHeard') + grown(1, 'reads');
  return { targets: [['Notices and reads on a node for agents held elsewhere', work, '≤', 0]] };
}
