import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { belfry, flagsOf, freePorts } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { Postgres } from '../support/database/postgres.ts';
import { scratchFolder } from '../support/scratch.ts';

const serve = async (settings) =>
  belfry(['serve', ...flagsOf({ ...(await freePorts()), tls: 'off', ...settings })]);

test("it runs on the next release's schema, unless that says it cannot", async () => {
  const postgres = await Postgres.start();
  await belfry(['migrate', '--database-url', postgres.url]);
  await postgres.sql(`
    alter table belfry.messages add column novelty text;
    insert into belfry.migrations (version, name) values (999, 'next')`);
  const deployment = await deploy('single', {}, { postgres });
  const http = new Http(deployment);
  expect((await http.send((await http.subscribe()).push)).status).toBe(201);
  await deployment.nodes[0].stop();

  await postgres.sql('update belfry.format set oldest_reader = 999');
  const state = () =>
    postgres.sql(
      'select r::text from belfry.repair r union all select m::text from belfry.migrations m',
    );
  const before = await state();
  expect(await serve({ databaseUrl: postgres.url })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(
      /^belfry: .*newer Belfry.*left untouched\. Run the newer release.*\n$/,
    ),
  });
  expect(await state()).toEqual(before);
});

test('a data folder of another major version of PostgreSQL is refused, and left untouched', async () => {
  const dataDir = scratchFolder();
  await belfry(['migrate', '--data-dir', dataDir]);
  const marker = join(dataDir, 'postgres/PG_VERSION');
  writeFileSync(marker, `${Number(readFileSync(marker, 'utf8')) - 1}\n`);
  const listing = async () =>
    (await run('find', [join(dataDir, 'postgres'), '-printf', '%p %s %C@\n'])).stdout;
  const before = await listing();
  expect(await serve({ dataDir })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(
      /^belfry: .*holds data of PostgreSQL \d+.*"belfry export".*"belfry import".*\n$/,
    ),
  });
  expect(await listing()).toBe(before);
});
