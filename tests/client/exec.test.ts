import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deploy } from '../support/belfry/deployment.ts';
import { scratchFolder } from '../support/scratch.ts';
import { until } from '../support/wait.ts';
import { closeParties, commandsOf, linesOf, reach, senderOf } from './parties.ts';

let deployment;
beforeAll(async () => {
  deployment = await deploy('single', { redeliverAfter: 0.3 });
});
afterAll(async () => {
  await closeParties();
  await deployment?.stop();
});

/** A device whose messages wait for it, and whose commands run in `cwd`. */
async function deviceWith(...texts) {
  const commands = commandsOf({ url: deployment.connection[0].origin, ca: deployment.caPath });
  const subscription = JSON.parse((await commands.run('listen', ['--count', '0'])).stdout);
  const [sender, cwd, receipts] = [senderOf(reach(deployment)), scratchFolder(), []];
  for (const text of texts) {
    receipts.push((await sender.send(subscription, text, { receipt: true })).receipt);
  }
  const listen = (...args) => commands.start('listen', args, { cwd });
  return { listen, cwd, receipts };
}

test.concurrent('each message is the input of one command, in order, and stays text', async () => {
  const texts = ['$(touch ran); `touch ran`', Buffer.of(0xff, 0, 10), '', 'last'];
  const { listen, cwd, receipts } = await deviceWith(...texts);
  // It fails if two run at once, and takes longer than a message needs to be sent again.
  const command = 'mkdir busy && cat >> all && echo "|$#" >> all && sleep 0.2 && rmdir busy';
  const child = listen('--count', '4', '--exec', command);

  expect((await child.exited).code).toBe(0);
  const expected = texts.flatMap((text) => [Buffer.from(text), Buffer.from('|0\n')]);
  expect(readFileSync(join(cwd, 'all'))).toEqual(Buffer.concat(expected));
  expect(readdirSync(cwd)).toEqual(['all']);
  expect(linesOf(child)).toEqual([]);
  expect(child.stderr).not.toContain('come again');
  expect(await Promise.all(receipts)).toEqual(texts.map(() => ({ outcome: 'delivered' })));
});

test.concurrent('a message whose command fails comes again, and holds up no other', async () => {
  const { listen } = await deviceWith('hard', 'easy');
  const command = `text=$(cat); [ "$text" = easy ] && touch eased
    [ -e eased ] || exit 3
    [ "$text" = easy ] || [ -e killed ] || { touch killed; kill -KILL $$; }
    echo "$text"`;
  const child = listen('--count', '2', '--exec', command);

  expect((await child.exited).code).toBe(0);
  expect(linesOf(child)).toEqual(['easy', 'hard']);
  expect(child.stderr).toContain('The command exited with 3, so the message will come again.');
  expect(child.stderr).toContain('The command was ended by SIGKILL');
});

test.concurrent('a stop ends all of a running command, and its message stays', async () => {
  const { listen, cwd } = await deviceWith('kept', 'unread');
  const first = listen('--exec', `(trap 'touch ended' TERM; echo began; sleep 80 & wait); true`);
  await first.printed(/^began$/m);
  await first.stop('SIGTERM');
  await until(() => existsSync(join(cwd, 'ended')));

  const second = listen('--count', '1', '--json', '--exec', 'cat');
  await second.exited;
  expect(linesOf(second).map((line) => JSON.parse(line))).toMatchObject([
    { text: 'kept', encrypted: true },
  ]);
  expect((await listen('--count', '1', '--exec', 'exec <&-').exited).code).toBe(0);
});
