import type { Database } from '@belfry/store';
import { beginRemoval, removalStep } from '../apps/remove.ts';

const unfinished = {
  name: 'notify-unfinished-removal',
  flushless: true,
  text: 'select id from belfry.notify_apps where name = $1 and removed_at is not null limit 1',
};

/**
 * One short step of an app's removal. Once it has `begun`, a new app of that name is left alone.
 * Notify's nodes finish a removal that nobody goes on with.
 */
export async function removeAppFurther(
  database: Database,
  name: string,
  begun: boolean,
): Promise<'unknown' | 'more' | 'done'> {
  if (!begun && (await beginRemoval(database, name)) !== undefined) return 'more';
  const [app] = await database.query<{ id: number }>(unfinished, [name]);
  if (!app) return begun ? 'done' : 'unknown';
  await removalStep(database, app.id);
  return 'more';
}
