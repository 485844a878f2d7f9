import type { ControlHandlers, NodeAddress, ResponseOf } from '@belfry/cluster';
import type { ClusterHistory } from '@belfry/console';
import { timeOf } from '../control/cluster-status.ts';
import { answerWithinMs, isFromOlderRelease, Peers } from '../control/peers.ts';
import type { Parts } from '../wiring/parts.ts';

/** Asks every node for its history. Whatever is missing from it is named in a warning. */
export async function gatherHistory(
  parts: Parts,
  own: Pick<ControlHandlers, 'History'>,
  stepSeconds: number,
): Promise<ClusterHistory> {
  const { control, backEnds } = parts;
  const { client } = control;
  const { nodes: peers, warnings, roster } = await Peers.find(parts);
  const gone = roster.filter(({ state }) => state !== 'running');
  if (gone[0]) {
    const names = [...new Set(gone.map(({ name }) => name))];
    const others = names.length > 3 ? ` and ${names.length - 3} more` : '';
    warnings.push(
      `Totals and graphs lack what stopped nodes had counted: ${names.slice(0, 3).join(', ')}${others}. The last stopped at ${timeOf(gone[0].seenAt)}.`,
    );
  }

  async function ask({ name, address }: NodeAddress): Promise<ResponseOf<'History'>> {
    try {
      return await client.call(address, 'History', { stepSeconds }, answerWithinMs);
    } catch (error) {
      if (!isFromOlderRelease(error)) throw error;
    }
    const { totals, uptimeSeconds } = await client.call(address, 'Describe', {}, answerWithinMs);
    warnings.push(
      `${name} runs an older release, so it counts only in the totals since the start.`,
    );
    const beganAt = backEnds.database.watch.clock.now() - uptimeSeconds * 1_000;
    return { sinceStart: { beganAt, totals } };
  }

  const asked = peers.map((peer) =>
    ask(peer).catch(() => {
      warnings.push(`${peer.name} does not answer, so totals and graphs leave it out.`);
      return {};
    }),
  );
  const nodes = [await own.History({ stepSeconds }), ...(await Promise.all(asked))];
  return { nodes, warnings: warnings.sort() };
}
