import { startBelfry, startFloor } from './contestants.ts';
import { alternate, enter, printLoads, ratio } from './measure.ts';

/** One process on Node beside a bare relay, over each protocol, and what a new VAPID token costs. */
export async function floor(rounds = 5) {
  // Each has its 1,000 receivers and no others, and has compiled its code for their protocol alone.
  const entrants = {
    'Belfry, WebSocket': await enter(await startBelfry('single')),
    'Floor, WebSocket': await enter(await startFloor()),
    'Belfry, HTTP/2 push': await enter(await startBelfry('single'), 'push'),
    'Floor, HTTP/2 push': await enter(await startFloor(), 'push'),
    'Floor, HTTP/2 push, acknowledged': await enter(await startFloor(), 'acknowledged push'),
  };
  const newTokens = () => entrants['Belfry, WebSocket']({ vapid: 'fresh' });
  const results = await alternate(
    { 'Belfry, a new VAPID token each': newTokens, ...entrants },
    rounds,
  );
  printLoads('On Node', results);
  await Promise.all(Object.values(entrants).map((entrant) => entrant.stop()));

  const times = (name, other) => ratio(results[name], results[other], (one) => one.perSecond);
  const push = times('Belfry, HTTP/2 push', 'Floor, HTTP/2 push');
  const tokens = times('Belfry, a new VAPID token each', 'Belfry, WebSocket');
  return {
    targets: [
      ['Throughput, HTTP/2 push, × its floor', push, '≥', 0.6],
      ['A new VAPID token each, × the standard load', tokens, '≥', 0.7],
    ],
  };
}
