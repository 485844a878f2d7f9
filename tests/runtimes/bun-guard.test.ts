// What Bun does unasked.
import { once } from 'node:events';
import { cpSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { bin, root } from '../support/belfry/command.ts';
import { bun, bunFlags } from '../support/belfry/bun.ts';
import { run } from '../support/child.ts';
import { onRelease, scratchFolder } from '../support/scratch.ts';

/** A command that loads the server's libraries, and ends at a database that hangs up. */
const serve = ['serve', '--tls=off', '--port=0', '--admin-port=0', '--control-port=0'];
const env = { NODE_ENV: 'production' };
const reachedDatabase = { code: 1, stderr: expect.stringContaining('Cannot use PostgreSQL') };
/** What Bun has asked of the only registry that it is told of. */
const asked = [];

async function addressOf(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onRelease(() => server.close());
  return `127.0.0.1:${server.address().port}`;
}

beforeAll(async () => {
  const database = createServer().on('connection', (socket) => socket.destroy());
  env.BELFRY_DATABASE_URL = `postgres://belfry@${await addressOf(database)}/none`;
  const registry = createServer((request, response) => {
    asked.push(request.url);
    response.writeHead(404).end();
  });
  const url = `http://${await addressOf(registry)}/`;
  for (const name of ['BUN_CONFIG_REGISTRY', 'NPM_CONFIG_REGISTRY', 'npm_config_registry']) {
    env[name] = url;
  }
  env.HOME = scratchFolder();
});

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

const preload = { 'bunfig.toml': 'preload = ["./own.js"]', 'own.js': 'console.log("Preloaded")' };
const variables = 'BELFRY_MAX_TTL=never';

test.each([
  [{ '.env': variables }, 'reads .env here. Start it as "bun --no-env-file …".'],
  [{ '.env.production': variables }, 'reads .env.production here.'],
  [preload, 'reads bunfig.toml here. Start it as "bun --config=/dev/null …".'],
])('a folder with %j is refused', async (files, sentence) => {
  expect(await run(bun, [bin, ...serve], { env, cwd: folderWith(files) })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`belfry: Bun ${sentence}`),
  });
});

test('the flags keep those files out, and a folder without them needs no flag', async () => {
  const cwd = folderWith({ '.env': variables, ...preload });
  const result = await run(bun, [...bunFlags, bin, ...serve], { env, cwd });
  expect(result).toMatchObject(reachedDatabase);
  expect(result.stdout).not.toContain('Preloaded');
  const plain = await run(bun, [bin, '--version'], { cwd: scratchFolder() });
  expect(plain).toMatchObject({ code: 0, stderr: '' });
});

test('a file of variables that is named is read', async () => {
  const cwd = folderWith({ '.env': variables });
  const { stderr } = await run(bun, ['--env-file=.env', bin, ...serve], { env, cwd });
  expect(stderr).toMatch(/^belfry: BELFRY_MAX_TTL .* not "never"/);
});

test('a copy with no node_modules downloads nothing, wherever it is started', async () => {
  const unguarded = 'await (await import("./dist/lib/cli.js")).main(process.argv.slice(2));';
  const copy = folderWith({ 'unguarded.js': unguarded });
  for (const name of ['bin', 'dist', 'package.json']) {
    cpSync(join(root, name), join(copy, name), { recursive: true });
  }
  const start = (cwd, flags, script) =>
    run(bun, [...flags, join(copy, script), ...serve], { cwd, env });

  for (const cwd of [copy, root]) {
    expect(await start(cwd, [], 'bin/belfry.js')).toMatchObject({
      code: 2,
      stderr: 'belfry: Bun would download packages. Start it as "bun --no-install …".\n',
    });
  }
  expect(await start(copy, ['--no-install'], 'bin/belfry.js')).toMatchObject(reachedDatabase);
  // The clone has its node_modules, which is enough.
  expect(await run(bun, [bin, ...serve], { cwd: copy, env })).toMatchObject(reachedDatabase);
  expect(asked).toEqual([]);
  await start(copy, [], 'unguarded.js');
  expect(asked).toContain('/bufferutil');
});
