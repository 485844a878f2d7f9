import * as fs from 'node:fs';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { belfry, bin, root } from '../support/belfry/command.ts';
import { Child, run } from '../support/child.ts';
import { totalsOf } from '../support/belfry/control.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { freePort, scratchFolder } from '../support/scratch.ts';
import { until } from '../support/wait.ts';
import { closeParties, commandsOf, linesOf, reach, senderOf, withWrongSecret } from './parties.ts';

const oneLine = (pattern) => expect.stringMatching(new RegExp(`^belfry: .*${pattern}.*\n$`));

let deployment;
beforeAll(async () => {
  deployment = await deploy('single', { redeliverAfter: 0.3 });
});
afterAll(async () => {
  await closeParties();
  await deployment?.stop();
});

const fresh = () => commandsOf({ url: deployment.connection[0].origin, ca: deployment.caPath });
const subscribe = async (commands, ...args) =>
  JSON.parse((await commands.run('listen', ['--count', '0', ...args])).stdout);
const keptPath = ({ dataDir }) => {
  const [folder] = fs.readdirSync(join(dataDir, 'client'));
  return join(dataDir, 'client', folder, 'subscription.json');
};

test('listen reports once what it cannot decrypt, and its sender is not told delivered', async () => {
  const commands = fresh();
  const first = await commands.listen();
  const { subscription } = first;
  const sender = senderOf(reach(deployment));
  const redelivered = async () => (await totalsOf(deployment.nodes[0])).redelivered;
  const before = await redelivered();
  const unreadable = await sender.send(withWrongSecret(subscription), 'x', { receipt: true });
  await until(async () => (await redelivered()) > before, 'it to come again');
  await sender.send(subscription, 'readable');
  await first.printed(/^readable$/m);

  const second = await commands.listen();
  expect((await first.exited).code).toBe(1);
  expect(first.stderr.match(/Cannot decrypt/g)).toHaveLength(1);
  await second.printed(/Cannot decrypt/);
  await second.stop();
  await subscribe(commands, '--fresh');
  expect(await unreadable.receipt).toEqual({ outcome: 'undelivered' });
});

test.concurrent('send takes a subscription in each of its forms', async () => {
  const commands = fresh();
  const listen = await commands.listen('--json', '--count', '4');
  const json = JSON.stringify(listen.subscription);
  const file = join(scratchFolder(), 'utf16.json');
  const indented = JSON.stringify(listen.subscription, null, 2).replaceAll('\n', '\r\n');
  fs.writeFileSync(file, `\ufeff${indented}`, 'utf16le');
  await senderOf(reach(deployment)).send(withWrongSecret(listen.subscription), 'x');

  await commands.run('send', ['--to', file], { input: Buffer.of(0xff) });
  await commands.run('send', ['--to', json, 'json']);
  const piped = commands.start('send', ['--to', '-', 'open pipe']);
  piped.process.stdin.write(`${json}\n`);
  expect((await piped.exited).code).toBe(0);
  const bare = await commands.run('send', ['--to', listen.subscription.endpoint, 'bare']);
  expect(bare.stderr).toContain('not encrypted');

  await listen.exited;
  const records = linesOf(listen).map((line) => JSON.parse(line));
  expect(records).toMatchObject([
    { error: expect.stringContaining('Cannot decrypt') },
    { data: '_w', encrypted: true },
    { text: 'json', encrypted: true },
    { text: 'open pipe' },
    { text: 'bare', encrypted: false },
  ]);
  expect(records[1]).not.toHaveProperty('text');
});

test.concurrent('exit codes tell refused from undelivered from unknown', async () => {
  const commands = fresh();
  const keys = join(scratchFolder(), 'keys.json');
  fs.writeFileSync(keys, (await belfry(['keys'])).stdout);
  const { privateKey } = JSON.parse(fs.readFileSync(keys, 'utf8'));
  await subscribe(commands, '--restrict-to', keys);
  const outcome = ({ code, stdout }) => [code, JSON.parse(stdout).outcome];

  const refused = await commands.run('send', ['--json', 'x']);
  expect(outcome(refused)).toEqual([3, 'refused']);
  expect(refused.stderr).toEqual(oneLine('vapid_key_mismatch'));
  const env = { BELFRY_VAPID_PRIVATE_KEY: privateKey };
  const impatient = ['--json', '--receipt', '--receipt-timeout', '0.1', 'x'];
  expect(outcome(await commands.run('send', impatient, { env }))).toEqual([5, 'unknown']);

  const waiting = commands.start('send', ['--receipt', '--vapid-keys', keys, 'x']);
  await waiting.printed(/Waiting for the receipt/);
  await subscribe(commands, '--fresh');
  expect((await waiting.exited).code).toBe(4);
});

test.concurrent(
  'a closed pipe loses no message, and only a forgotten subscription is replaced',
  async () => {
    const commands = fresh();
    const first = await commands.listen();
    await first.printed(/Listening/);
    first.process.stdout.destroy();
    await senderOf(reach(deployment)).send(first.subscription, 'kept');
    expect((await first.exited).code).toBe(0);
    expect(first.stderr).toMatch(/^Listening.*\n$/);

    const second = await commands.listen();
    expect(second.subscription).toEqual(first.subscription);
    await second.printed(/^kept$/m);
    expect((await second.stop()).code).toBe(0);

    const kept = JSON.parse(fs.readFileSync(keptPath(commands), 'utf8'));
    const away = { ...kept, url: `https://localhost:${await freePort()}/subscription/x` };
    fs.writeFileSync(keptPath(commands), JSON.stringify(away));
    expect(await subscribe(commands, '--retry-for', '0')).toEqual(first.subscription);

    fs.writeFileSync(keptPath(commands), JSON.stringify(kept));
    await new Http(deployment).h2('DELETE', kept.url);
    const third = await commands.run('listen', ['--count', '0']);
    expect(third.stderr).toContain('no longer knows');
    expect(JSON.parse(third.stdout).endpoint).not.toBe(kept.endpoint);
  },
);

test.concurrent('failures are one line', async () => {
  const { port } = deployment.connection[0].settings;
  const closed = commandsOf({ port: await freePort(), retryFor: 0 });
  const results = await Promise.all([
    closed.run('listen'),
    commandsOf({ port }).run('listen'),
    closed.run('send', ['x']),
    closed.run('send', ['--to', '{"endpoint":', 'x']),
    closed.run('send', ['--to', '{"endpoint":"https://localhost:1/","keys":{}}', 'x']),
  ]);
  expect(results).toEqual([
    { code: 1, stdout: '', stderr: oneLine('Cannot reach') },
    { code: 1, stdout: '', stderr: oneLine('not trusted.*--ca') },
    { code: 2, stdout: '', stderr: oneLine('No subscription is kept') },
    { code: 2, stdout: '', stderr: oneLine('neither valid JSON') },
    { code: 2, stdout: '', stderr: oneLine('keys.p256dh') },
  ]);
});

test.concurrent('NODE_EXTRA_CA_CERTS still counts beside another CA', async () => {
  const ca = join(scratchFolder(), 'other.pem');
  fs.writeFileSync(ca, rootCertificates[0]);
  const commands = commandsOf({ url: deployment.connection[0].origin, ca });
  const env = { NODE_EXTRA_CA_CERTS: deployment.caPath };
  expect(await commands.run('listen', ['--count', '0'], { env })).toMatchObject({ code: 0 });
});

describe('in a project that depends on the package', () => {
  const page = fs.readFileSync(join(root, 'docs/reference/client.md'), 'utf8');
  const examplesIn = (language) =>
    [...page.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(
      ([, code]) => code,
    );

  function project(env) {
    const cwd = scratchFolder();
    fs.mkdirSync(join(cwd, 'node_modules'));
    fs.symlinkSync(root, join(cwd, 'node_modules/belfry'));
    return { cwd, env: { BELFRY_URL: deployment.connection[0].origin, ...env } };
  }

  test.concurrent('the commands of docs/reference/client.md run', async () => {
    const script = `belfry() { "$NODE" "$BIN" "$@"; }\n${examplesIn('sh').join('')}`;
    const options = project({
      BELFRY_DATA_DIR: deployment.dataDir,
      NODE: process.execPath,
      BIN: bin,
    });
    const result = await run('sh', ['-ec', script], options);
    expect(result.code).toBe(0);
    expect(linesOf(result).slice(-2)).toEqual(['Hello', 'from a pipe']);
  });

  test.concurrent('the programs of docs/reference/client.md run', async () => {
    const options = project({ NODE_EXTRA_CA_CERTS: deployment.caPath });
    const start = (code) =>
      new Child(process.execPath, ['--input-type=module', '-e', code], options);
    const [receiving, sending, ...others] = examplesIn('js');
    expect(others).toEqual([]);
    const device = start(receiving);
    await device.printed(/Listening/);
    const server = start(sending);
    await Promise.all([device.exited, server.exited]);
    expect([device.output, server.output]).toEqual(['Listening\nGoodbye\n', 'delivered\n']);
  });

  test.concurrent(
    'close lets the process end, even with an iteration left unfinished',
    async () => {
      const code = `import { Sender, UserAgent } from 'belfry/client';
      const [agent, sender] = [new UserAgent({ url: process.env.BELFRY_URL }), new Sender()];
      await sender.send(await agent.subscribe(), 'x', { receipt: true });
      console.log((await agent.messages().next()).value.text);
      agent.close();
      await sender.close();`;
      const options = project({ NODE_EXTRA_CA_CERTS: deployment.caPath });
      const args = ['--input-type=module', '-e', code];
      const result = await run(process.execPath, args, options);
      expect(result).toEqual({ code: 0, stdout: 'x\n', stderr: '' });
    },
  );
});
