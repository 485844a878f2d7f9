import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { bin } from '../support/belfry/command.ts';
import { Child, run } from '../support/child.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Http, linkOf } from '../support/clients/http.ts';
import { blocksOf } from '../support/manual.ts';
import { Postgres, sql, urlOfFolder } from '../support/database/postgres.ts';
import { scratchFolder } from '../support/scratch.ts';
import { vapidSigner } from '../support/clients/vapid-signer.ts';

/** The commands of a page's shell examples, in order. */
function commandsOf(page) {
  return blocksOf(page).flatMap(({ language, text }) => {
    const lines = text.replaceAll('\\\n', '').trim().split('\n');
    return language === 'sh' ? lines : lines.flatMap((line) => /^\$ (.*)/.exec(line)?.[1] ?? []);
  });
}

let deployment;
beforeAll(async () => {
  deployment = await deploy('single');
});

test('the examples of the HTTP reference do what it says', async () => {
  const { origin } = deployment.nodes[0];
  const signer = vapidSigner(origin);
  const env = { CURL_CA_BUNDLE: deployment.caPath, KEY: signer.key, JWT: signer.token() };
  const commands = commandsOf('http.md').map((line) =>
    line.replace('https://localhost:8443', origin),
  );

  /** Runs the next example until it has printed this, and returns the headers that it printed. */
  async function expectNext(pattern) {
    const command = commands.shift();
    const child = new Child('sh', ['-c', `exec ${command}`], { env });
    const endless = command.includes(' -N ');
    await (endless ? child.printed(pattern) : child.exited);
    expect(await child.stop()).toMatchObject(endless ? { signal: 'SIGINT' } : { code: 0 });
    expect(child.stdout).toMatch(pattern);
    return { link: child.stdout, location: /^location: (\S+)/m.exec(child.stdout)?.[1] };
  }

  const subscribed = await expectNext(/^HTTP\/2 201/);
  Object.assign(env, { SUBSCRIPTION: subscribed.location, PUSH: linkOf(subscribed, 'push') });
  env.MESSAGE = (await expectNext(/^HTTP\/2 201/)).location;
  await expectNext(/^hello$/);
  await expectNext(/event: message\ndata: .*"aGVsbG8"/);
  await expectNext(/^$/);

  const sent = await expectNext(/^HTTP\/2 202/);
  Object.assign(env, {
    RECEIPTS: linkOf(sent, 'push:receipt'),
    ID: sent.location.split('/').at(-1),
  });
  await new Http(deployment).acknowledge(sent.location);
  await expectNext(/event: receipt\ndata: .*"status":204/);
  await expectNext(/^$/);
  expect(
    await deployment.sql('select from belfry.messages union all select from belfry.receipts'),
  ).toEqual([]);

  env.PUSH = linkOf(await expectNext(/^HTTP\/2 201/), 'push');
  await expectNext(/^HTTP\/2 201/);
  expect(commands).toEqual([]);
});

test('the examples of backup and upgrade copy the data', async () => {
  await new Http(deployment).subscribe();
  const count = 'select count(*) from belfry.subscriptions';
  const expected = await deployment.sql(count);
  const [cwd, postgres] = [scratchFolder(), await Postgres.start()];
  symlinkSync(bin, join(cwd, 'belfry'));
  const restored = scratchFolder();
  const env = {
    PATH: `${cwd}:${process.env.PATH}`,
    BELFRY_DATA_DIR: deployment.dataDir,
    NEW_FOLDER: restored,
    DATABASE_URL: postgres.url,
  };
  expect(await run('sh', ['-ec', commandsOf('upgrade.md').join('\n')], { cwd, env })).toMatchObject(
    { code: 0 },
  );
  expect(await postgres.sql(count)).toEqual(expected);

  await deployment.stop();
  deployment.nodes[0].settings.dataDir = restored;
  await deployment.nodes[0].start();
  expect(await sql(urlOfFolder(join(restored, 'postgres')), count)).toEqual(expected);
  await deployment.stop();
});
