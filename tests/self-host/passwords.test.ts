import { allSchemas } from '../../packages/cli/src/schemas.ts';
import { readSettings } from '../../packages/settings/src/read.ts';
import { belfry, BelfryNode, flagsOf, freePorts } from '../support/belfry/command.ts';
import { Postgres } from '../support/database/postgres.ts';
import { freePort, scratchFolder } from '../support/scratch.ts';
import { inParallel } from '../support/wait.ts';

const password = 'hunter2 hunter3@hunter4/hunter5#hunter6';
let closed;

beforeAll(async () => {
  closed = `127.0.0.1:${await freePort()}`;
});

test('no setting repeats the password of a value that it refuses', () => {
  const values = [
    `https://u:${password}@h/x`,
    `u:${password}@h`,
    `ftp://u:${'hunter'.repeat(20)}@h`,
    `ftp://h/?password=${password}`,
  ];
  const refusals = [];
  for (const [name, setting] of allSchemas.flatMap(Object.entries)) {
    for (const value of values) {
      try {
        readSettings({ [name]: setting }, { [name]: value }, {});
      } catch ({ message }) {
        refusals.push(message);
      }
    }
  }
  expect(refusals).toContainEqual(expect.stringMatching(/^--public-url .*https:\/\/u:\*\*\*@h/));
  expect(refusals.filter((message) => message.includes('hunter'))).toEqual([]);
});

test('no command prints one', async () => {
  const url = `postgres://u:${password}@${closed}/db`;
  const database = (given) => ['migrate', '--database-url', given];
  const cases = [
    [['serve', `--databse-url=${url}`], "unknown option '--databse-url=postgres://u:***@"],
    [['serve', url], "'postgres://u:***@"],
    [[url], 'unknown command'],
    [['import', url], 'ENOENT'],
    [['export', '--data-dir', url], 'holds no database'],
    [['migrate'], 'Cannot read BELFRY_DATABASE_URL_FILE', { BELFRY_DATABASE_URL_FILE: url }],
    [['admin', 'status', '--control-url', `grpc://u:${password}@${closed}`], '--control-url'],
    [['send', '--retry-for=0', '--to', `https://u:hunter2@${closed}/push/x`, 'text'], closed],
    [['send', '--to', url, 'text'], 'Cannot read --to'],
    [database(`postgres://u@${closed}/db?sslmode=require?password=hunter2`), '"sslmode"'],
    [database(`postgres://u@${closed}/db?password=hunter2@hunter3`), 'Cannot use PostgreSQL'],
    [database(`postgres://u:hunter2@hunter3@${closed}/db`), 'Cannot use PostgreSQL'],
    // Each of these would be read with a part of the password as its host or port.
    [database(`postgres://u:hunter2@hunter3/hunter4@${closed}/db`), 'percent-encoded'],
    [database(`postgres://u:hunter2@hunter3?hunter4@${closed}/db`), 'percent-encoded'],
    [database(`postgres://u:1#hunter2@${closed}/db`), 'percent-encoded'],
    [['serve', '--nats-url', `nats://hunter2/hunter3@${closed}`], 'percent-encoded'],
    [['serve', '--redis-url', `redis://:hunter2@hunter3#hunter4@${closed}`], 'percent-encoded'],
  ];
  await inParallel(cases.length, 2, async (index) => {
    const [args, text, env] = cases[index];
    const options = { env: { BELFRY_DATA_DIR: scratchFolder(), ...env } };
    const { code, stdout, stderr } = await belfry(args, options);
    expect(stderr).toContain(text);
    expect(stdout + stderr).not.toContain('hunter');
    expect(code).not.toBe(0);
  });
});

test('nor does PostgreSQL, or the log', async () => {
  const postgres = await Postgres.start();
  const settings = { ...(await freePorts()), tls: 'off', logLevel: 'debug' };
  const misplaced = { ...settings, databaseUrl: `${postgres.url}&password=hunter2` };
  expect((await belfry(['serve', ...flagsOf(misplaced)])).stderr).toContain(
    'database "postgres&password=***" does not exist',
  );

  const node = new BelfryNode(
    [],
    {
      ...settings,
      databaseUrl: postgres.url,
      natsUrl: `nats://u:hunter2@${closed}`,
      redisUrl: `redis://:hunter2@${closed}`,
    },
    {
      OTEL_EXPORTER_OTLP_ENDPOINT: `http://u:hunter2@${closed}`,
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `http://u:${password}@${closed}:x`,
      OTEL_TRACES_SAMPLER: `http://u:${password}@${closed}`,
      OTEL_LOG_LEVEL: 'debug',
    },
  );
  await node.start();
  await node.stop();
  const lines = node.log.trimEnd().split('\n');
  expect(lines.map((line) => JSON.parse(line).message)).toContainEqual(
    expect.stringContaining(`http://u:***@${closed}`),
  );
  expect(node.log).not.toContain('hunter');
  expect(node.log).not.toContain(new URL(postgres.url).password);
});
