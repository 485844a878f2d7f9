// A loop over the library web-push, with kept connections and 100 in flight. SIGUSR2 begins a round.
import { readFileSync } from 'node:fs';
import { Agent } from 'node:https';
import * as webPush from 'web-push';

const [file, payload] = process.argv.slice(2);
const subscriptions = readFileSync(file, 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(','))
  .map(([, endpoint, p256dh, auth]) => ({ endpoint, keys: { p256dh, auth } }));
const options = {
  agent: new Agent({ keepAlive: true }),
  vapidDetails: { subject: 'mailto:push@example.org', ...webPush.generateVAPIDKeys() },
};

process.on('SIGUSR2', async () => {
  const waiting = subscriptions.values();
  const work = async () => {
    for (const subscription of waiting)
      await webPush.sendNotification(subscription, payload, options);
  };
  await Promise.all(Array.from({ length: 100 }, work));
  console.log('Sent');
});
// A handler of a signal does not keep a process alive.
setInterval(() => undefined, 60_000);
console.log('Ready');
