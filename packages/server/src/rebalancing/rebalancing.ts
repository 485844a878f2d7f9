import type { ControlHandlers } from '@belfry/cluster';
import { Peers } from '../control/peers.ts';
import type { Parts } from '../wiring/parts.ts';
import { Balance, roundMs, type Loads } from './balance.ts';

/** A balancer needs some seconds to take up a new node. */
const settledAfterSeconds = 10;

/** One node counts the clients of all, and each that is far above the mean moves some off. */
export function startRebalancing(parts: Parts, own: Pick<ControlHandlers, 'Describe'>): void {
  const { plan, control, clients, delivery, teardown, log } = parts;
  if (!plan.clustered || !plan.services.includes('connection')) return;
  const balance = new Balance(control.self.name);
  let lastRoundAt = -Infinity;

  function act({ loads }: { loads?: Loads }): void {
    const now = performance.now();
    // Several nodes may have counted at once.
    if (now - lastRoundAt < roundMs * 0.8) return;
    lastRoundAt = now;
    const wasResting = balance.isResting(now);
    const count = balance.toMove(loads, now);
    if (!wasResting && balance.isResting(now)) {
      log.warn('Rebalancing rests, since the clients that were moved did not reach lighter nodes');
    }
    if (count === 0) return;
    log.info({ clients: clients.size, moving: count }, 'Rebalancing');
    void clients.moveSomeOff(count, roundMs * 0.7);
  }

  const count = async (): Promise<{ loads?: Loads }> => ({ loads: await loadsOf(parts, own) });
  teardown.add(delivery.chores.share('count clients', roundMs, count, act));
}

/** Nothing during a rollout or an outage, when reconnects would only add to the trouble. */
async function loadsOf(
  parts: Parts,
  own: Pick<ControlHandlers, 'Describe'>,
): Promise<Loads | undefined> {
  const peers = await Peers.find(parts);
  const all = [await own.Describe({}), ...(await peers.ask('Describe', {})).values()];
  const nodes = all.filter(({ services }) => services?.includes('connection'));
  const isSteady = nodes.every(
    ({ state, uptimeSeconds, backEnds = {} }) =>
      state === 'ready' &&
      Number(uptimeSeconds) >= settledAfterSeconds &&
      Object.values(backEnds).every(Boolean),
  );
  if (peers.incomplete || !isSteady) return undefined;
  return Object.fromEntries(
    nodes.map(({ name = '', connections = {} }) => [
      name,
      Object.values(connections).reduce((sum, count) => sum + count, 0),
    ]),
  );
}
