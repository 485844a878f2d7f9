import type { Database } from '@belfry/store';
import { appColumns, type App } from './app.ts';

type Finder = (database: Database, value: string | number) => Promise<App | undefined>;

function appWhere(name: string, condition: string): Finder {
  const statement = {
    name: `notify-app-${name}`,
    flushless: true,
    text: `select ${appColumns} from belfry.notify_apps a where removed_at is null and ${condition}`,
  };
  return async (database, value) => (await database.query<App>(statement, [value]))[0];
}

/* No node remembers an answer, so a key that is ended stops everywhere at once. */

export const appOfKey = appWhere(
  'of-key',
  'id = (select app_id from belfry.notify_keys where id = $1)',
);
export const appWithId = appWhere('with-id', 'id = $1');
export const appNamed = appWhere('named', 'name = $1');
