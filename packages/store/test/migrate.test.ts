import { Postgres, silentLog } from '../../../tests/support/database/postgres.ts';
import { inParallel, until } from '../../../tests/support/wait.ts';
import { changeSchema, migrate } from '../src/migrate.ts';

test.each([
  [6, 'messages', 'sets'],
  [6, 'receipts', 'subscriptions'],
  [17, 'bridge_devices', 'notifications'],
  [17, 'notifications', 'sets'],
])(
  'schema %d is migrated under nodes that always hold %s and are about to need %s',
  async (version, held, needed) => {
    const postgres = await Postgres.start();
    await changeSchema(postgres.url, (_, migrations) => migrations.migrate(String(version)));
    let [working, done, migrated] = [true, 0, undefined];
    const nodes = inParallel(4, 4, async () => {
      for (; working; done++) {
        await postgres.sql(
          `select from belfry.${held}; select pg_sleep(0.1); select from belfry.${needed}`,
        );
      }
    });
    await until(() => done >= 4, 'the nodes');

    const migrating = migrate(postgres.url, silentLog).then((result) => (migrated = result));
    try {
      await until(() => migrated, 'the migration');
    } finally {
      working = false;
      await Promise.all([nodes, migrating]);
    }

    expect(migrated.from).toBe(version);
    expect(await migrate(postgres.url)).toEqual({ from: migrated.to, to: migrated.to });
  },
);
