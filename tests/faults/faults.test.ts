import pg from 'pg';
import { inParallel, until } from '../support/wait.ts';
import { nodeFaults } from '../../tools/faults/faults-nodes.ts';
import { postgresFaults } from '../../tools/faults/faults-postgres.ts';
import { faults } from '../../tools/faults/faults.ts';
import { statedLimit } from './session-watch.ts';
import { smallRun } from './small-run.ts';

const suite = smallRun();
const { expectPromisesKept, expectNoTokens } = suite;

test('with no fault, nothing is lost and nothing comes twice', async () => {
  expect(await suite.run([faults['no fault']], { messages: 600 })).toMatchObject({
    violations: [],
    notAccepted: 0,
    duplicates: 0,
    repeatedReceipts: 0,
  });
});

test("the checker reports messages that are deleted behind the service's back", async () => {
  let lost;
  async function during({ rig, load }) {
    const agents = load.agents.slice(-3);
    for (const agent of agents) agent.drop();
    lost = await load.probe({ ttl: 3_600 }, { agents });
    const bodies = lost.map(({ number }) => Buffer.from(`${number}.`));
    await rig.primary.sql('delete from belfry.messages where body = any ($1)', [bodies]);
    for (const agent of agents) agent.hop();
  }
  const result = await suite.run([{ kinds: ['agents'], during }], { settleMs: 5_000 });
  expect(result.lost).toBe(3);
  expect(result.violations).toEqual(
    lost.flatMap(({ number }) => [
      `${number} was accepted and never delivered`,
      `${number} has no receipt`,
    ]),
  );
});

test('the server takes plain text, and the checker reports that and too many sessions', async () => {
  const { primary, sessions } = suite.rig;
  const [name, count] = ['belfry-impostor', statedLimit + 1];
  const clients = await inParallel(count, 4, async () => {
    const client = new pg.Client(`${primary.url}?application_name=${name}`);
    await client.connect();
    return client;
  });
  await until(() => sessions.most.get(name) === count);
  await Promise.all(clients.map((client) => client.end()));
  expect(sessions.take()).toEqual([
    `${name} held ${count} database connections`,
    `${name} reached PostgreSQL in plain text`,
  ]);
  // A look that was under way may have seen them once more.
  await until(() => sessions.take().length === 0);
});

test.each(Object.keys({ ...nodeFaults, ...postgresFaults }))('%s: every promise is kept', (name) =>
  expectPromisesKept(name),
);

test('no capability token is in any log, Redis key or NATS subject of the run', () =>
  expectNoTokens('PostgreSQL is down'));
