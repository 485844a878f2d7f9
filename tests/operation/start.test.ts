import { belfry, BelfryNode, flagsOf, freePorts } from '../support/belfry/command.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { Postgres } from '../support/database/postgres.ts';
import { freePort, scratchFolder } from '../support/scratch.ts';

let postgres;
beforeAll(async () => {
  postgres = await Postgres.start();
});

const serve = async (services, settings, env = {}) =>
  belfry(
    [
      'serve',
      ...services,
      ...flagsOf({ ...(await freePorts()), dataDir: scratchFolder(), ...settings }),
    ],
    { env },
  );

function expectOneLine({ code, stderr }, expectedCode, text) {
  expect(stderr).toMatch(/^belfry: [^\n]+\n$/);
  expect(stderr).toContain(text);
  expect(code).toBe(expectedCode);
}

test.each([
  [[], { maxBody: 100 }, '--max-body must be a whole number from 4096'],
  [[], { colour: 'red' }, "unknown option '--colour'"],
  [['mailroom'], {}, 'Allowed choices are ingress, connection, receipt'],
  [['ingress'], { redisUrl: 'redis://127.0.0.1:1' }, 'needs --database-url, --nats-url.'],
  [[], { tlsCert: 'cert.pem' }, 'Give both --tls-cert and --tls-key'],
  [[], { tlsCert: 'missing.pem', tlsKey: 'missing.pem' }, 'Cannot read --tls-cert'],
  [[], { tlsCert: 'package.json', tlsKey: 'package.json' }, 'must be a certificate and its key'],
  [[], { controlHost: '0.0.0.0' }, '--cluster-token is required'],
])('serve %j %j stops with a line that names the mistake', async (services, settings, text) => {
  expectOneLine(await serve(services, settings), 2, text);
});

test('a bad variable is named too', async () => {
  expectOneLine(await serve([], {}, { BELFRY_MAX_TTL: 'long' }), 2, 'BELFRY_MAX_TTL');
});

test('a database that cannot be used gives one line, without the password', async () => {
  const closed = `127.0.0.1:${await freePort()}`;
  const wrong = Object.assign(new URL(postgres.url), { password: 'hunter2' }).href;
  for (const [settings, text] of [
    [{ databaseUrl: `postgres://u:hunter2@${closed}/db` }, `Cannot use PostgreSQL at ${closed}`],
    [{ databaseUrl: wrong }, 'password authentication failed'],
  ]) {
    const result = await serve([], settings);
    expectOneLine(result, 1, text);
    expect(result.stdout + result.stderr).not.toContain('hunter2');
  }
});

test('settings come from variables, and an unknown one gets a warning', async () => {
  const env = { BELFRY_MAX_TTL: '5', BELFRY_MAX_TLL: '6' };
  const deployment = await deploy('single', {}, { postgres, env });
  const http = new Http(deployment);
  expect((await http.send((await http.subscribe()).push)).headers.ttl).toBe('5');
  const warnings = deployment.nodes[0].log.split('\n').filter((line) => line.includes('"warn"'));
  expect(warnings.map((line) => JSON.parse(line).variable)).toEqual(['BELFRY_MAX_TLL']);
  await deployment.nodes[0].stop();
});

test('port 0 takes any free port, and the URL follows it', async () => {
  const settings = { port: 0, adminPort: 0, controlPort: 0, databaseUrl: postgres.url, tls: 'off' };
  const node = await new BelfryNode([], settings).start();
  const [, origin] = await node.child.printed(/running at (http:\/\/localhost:\d+)/);
  const response = await fetch(`${origin}/subscribe`, { method: 'POST' });
  expect(response.headers.get('location')).toContain(`${origin}/subscription/`);
  await node.stop();
});

test('migrate applies migrations once, however many run at a time', async () => {
  await postgres.sql('create database fresh');
  const url = postgres.url.replace(/postgres$/, 'fresh');
  const results = await Promise.all(
    [1, 2, 3].map(() => belfry(['migrate', '--database-url', url])),
  );
  expect(results.map(({ stdout }) => stdout.replace(/\d+/g, 'N')).sort()).toEqual([
    'Migrated from N to N.\n',
    'The schema is up to date (N).\n',
    'The schema is up to date (N).\n',
  ]);
});
