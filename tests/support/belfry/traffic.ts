import { setTimeout as sleep } from 'node:timers/promises';
import { at, Http } from '../clients/http.ts';
import { eventMonitor } from '../clients/monitors.ts';
import { onRelease } from '../scratch.ts';

/**
 * Steady traffic of every kind: to an agent on each connection node, with receipts; to one that is
 * away and comes back; and a push that is refused. It ends with `stop`, or after `rounds`.
 */
export async function startTraffic(deployment, { rounds = 1_200, everyMs = 100 } = {}) {
  const http = new Http(deployment);
  const away = await http.subscribe();
  const agents = await Promise.all(
    deployment.connection.map(async (node) => {
      const { url, push } = await http.subscribe();
      return { push, monitor: await eventMonitor(http, at(node, url)) };
    }),
  );
  const acknowledge = ({ items }) =>
    Promise.all(items.splice(0).map(({ location }) => http.acknowledge(location)));

  let stopped = false;
  async function run() {
    for (let round = 0; round < rounds && !stopped; round++) {
      await Promise.all([
        ...agents.map(({ push }) => http.send(push, 'ring', { prefer: 'respond-async' })),
        ...agents.map(({ monitor }) => acknowledge(monitor)),
        http.send(away.push, 'later', { topic: 'latest' }),
        http.send(away.push, '', { ttl: 'soon' }),
        sleep(everyMs),
      ]);
      const headers = { accept: 'text/event-stream', prefer: 'wait=0' };
      await http.h2('GET', away.url, { headers });
    }
  }
  const running = run();
  const stop = () => ((stopped = true), running);
  onRelease(stop);
  return { stop };
}
