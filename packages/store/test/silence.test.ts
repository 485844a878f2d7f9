import { Postgres, silentLog } from '../../../tests/support/database/postgres.ts';
import { Relay } from '../../../tests/support/servers/relay.ts';
import { onRelease } from '../../../tests/support/scratch.ts';
import { until } from '../../../tests/support/wait.ts';
import { Database } from '../src/index.ts';

const one = { name: 'one', text: 'select 1 as n' };

test('a statement that a silent server never answers fails as an outage, which then passes', async () => {
  const postgres = await Postgres.start();
  const relay = await Relay.to(postgres.port);
  const url = postgres.url.replace(`:${postgres.port}/`, `:${relay.port}/`);
  const database = await Database.open(url, 'clustered', silentLog);
  onRelease(() => database.close());
  expect(await database.query(one)).toEqual([{ n: 1 }]);

  relay.cut();
  await expect(database.query(one)).rejects.toMatchObject({ code: 'database_unavailable' });
  relay.heal();
  expect(await until(() => database.query(one).catch(() => undefined))).toEqual([{ n: 1 }]);
});
