// The built package, as a project that depends on it sees it.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { scratchFolder } from '../support/scratch.ts';

test('belfry/client exports what docs/reference/client.md promises, and no more', async () => {
  const code = `console.log(Object.keys(await import('belfry/client')).join())`;
  const result = await run(process.execPath, ['--input-type=module', '-e', code], { cwd: root });
  expect(result.stdout).toBe('Notify,PushError,Sender,UserAgent,generateVapidKeys\n');
});

test('a TypeScript consumer compiles against the types alone', async () => {
  const cwd = scratchFolder();
  for (const path of ['package.json', 'dist/types']) {
    fs.cpSync(join(root, path), join(cwd, 'node_modules/belfry', path), { recursive: true });
  }
  fs.writeFileSync(
    join(cwd, 'consumer.mts'),
    `import { PushError, Sender, UserAgent, type PushMessage, type Receipt } from 'belfry/client';
    import { Notify, type Delivery } from 'belfry/client';
    import type {
      ConnectionOptions, MonitorOptions, PushErrorKind, PushSubscription, Recipient,
      SavedSubscription, SenderOptions, SendOptions, SentMessage, SubscribeOptions, Urgency,
      UserAgentOptions, VapidKeys,
    } from 'belfry/client';
    const agent = new UserAgent({ url: 'https://push.example.org' });
    const sent = await new Sender().send(await agent.subscribe(), 'x', { receipt: true });
    export const receipt: Receipt = await sent.receipt;
    export const messages: AsyncIterable<PushMessage> = agent.messages();
    export const isGone = (error: unknown) => error instanceof PushError && error.kind === 'gone';
    const notify = new Notify({ url: 'https://push.example.org', apiKey: 'key' });
    const { id } = await notify.send({ to: { tag: 'news' }, body: 'x', sendAt: new Date() });
    export const deliveries: AsyncIterable<Delivery> = notify.listDeliveries(id, { state: 'gone' });
    export const opened: number = (await notify.getNotification(id)).counts.opened;
    // @ts-expect-error It has no audience.
    await notify.send({ body: 'x' });
    // @ts-expect-error There is no such urgency.
    agent.messages({ urgency: 'now' });`,
  );
  const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--skipDefaultLibCheck'];
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const result = await run(process.execPath, [tsc, ...flags, 'consumer.mts'], { cwd });
  expect(result).toEqual({ code: 0, stdout: '', stderr: '' });
});
