import type { ReceivedResponse } from '@belfry/cluster';
import { faultOfBroadcast } from '@belfry/protocol';
import { UsageError } from '@belfry/settings';
import type { Command } from 'commander';
import { table } from '../table.ts';
import type { Ask } from './ask.ts';
import { timeOf } from './format.ts';

export function addBroadcastCommand(admin: Command, ask: Ask): void {
  const list = (): Promise<void> => ask((call) => call('ListBroadcasts', {}), formatBroadcasts);

  function set(id: string, version: string): Promise<void> {
    const fault = faultOfBroadcast([id, version]);
    if (fault) throw new UsageError(fault);
    return ask(
      (call) => call('SetBroadcast', { id, version }),
      () => `Set ${id} to ${version}. Connected devices that follow it are told within minutes.`,
    );
  }

  const remove = (id: string): Promise<void> =>
    ask(
      (call) => call('RemoveBroadcast', { id }),
      () => `Removed ${id}. It comes back if the source lists it.`,
    );

  admin
    .command('broadcast')
    .description('Set the version of a broadcast; with no arguments, list them all')
    .argument('[id]', 'Such as remote-settings/monitor_changes')
    .argument('[version]', 'It holds until the source changes its own version of that id')
    .option('--remove', 'Remove the broadcast with this id')
    .action((id: string | undefined, version: string | undefined, flags: { remove?: true }) => {
      if (flags.remove) {
        if (id !== undefined && version === undefined) return remove(id);
        throw new UsageError('--remove takes the id of a broadcast, and no version.');
      }
      if (id === undefined) return list();
      if (version !== undefined) return set(id, version);
      throw new UsageError('Give a version after the id, or neither to list the broadcasts.');
    });
}

function formatBroadcasts({ broadcasts }: ReceivedResponse<'ListBroadcasts'>): string {
  if (broadcasts.length === 0) return 'There are no broadcasts.';
  return table([
    ['ID', 'VERSION', 'SET BY', 'CHANGED', 'AT THE SOURCE'],
    ...broadcasts.map(({ id, version, sourceVersion, changedAt }) => [
      id,
      version,
      version === sourceVersion ? 'source' : 'hand',
      timeOf(changedAt),
      sourceVersion || '-',
    ]),
  ]);
}
