import { belfryTarget, Crowd } from '../../packages/bench/src/index.ts';
import { onRelease } from '../../tests/support/scratch.ts';
import { signer } from './contestants.ts';

/** Subscribes `each` new agents at every connection node of a cluster with no TLS, all at once. */
export async function fill(deployment, each) {
  const crowds = deployment.connection.map(({ settings: { port } }) => {
    // By address, so that no connection waits for a name.
    const endpoint = { origin: `http://127.0.0.1:${port}`, transport: 'websocket' };
    return new Crowd(belfryTarget(endpoint, signer), signer);
  });
  const drop = () => crowds.forEach((crowd) => crowd.drop());
  onRelease(drop);
  await Promise.all(crowds.map((crowd) => crowd.growTo(each)));
  return drop;
}
