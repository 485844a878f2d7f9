import { randomBytes, randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pino } from 'pino';
import { Tasks } from '../../packages/tasks/src/index.ts';
import { openApps } from '../../services/bridge/src/apps/apps.ts';
import { onRelease, scratchFolder } from '../support/scratch.ts';

const onLoopback = /^https?:\/\/127\.0\.0\.1:\d+/;

/** Writes an apps file, and returns its path. It refuses one that would lead to a real provider. */
export function writeAppsFile(apps, path = join(scratchFolder(), 'apps.json')) {
  for (const { url, serviceAccountFile } of Object.values(apps).flatMap(Object.values)) {
    const account = serviceAccountFile && JSON.parse(readFileSync(serviceAccountFile, 'utf8'));
    if (!onLoopback.test(url) || (account && !onLoopback.test(account.token_uri))) {
      throw new Error('A test may send only to loopback');
    }
  }
  writeFileSync(path, JSON.stringify(apps, null, 2));
  return path;
}

/** The apps of a file in this process, with what they log and announce. */
export function followApps(path) {
  const [lines, changes] = [[], []];
  const log = pino({}, { write: (line) => lines.push(JSON.parse(line)) });
  const tasks = new Tasks(log);
  const apps = openApps(path, { log, tasks, onChange: (which) => changes.push(which) });
  onRelease(() => apps.close());
  return { apps, lines, changes, tasks };
}

export function openProvider(name, fields) {
  return followApps(writeAppsFile({ app: { [name]: fields } })).apps.provider('app', name);
}

export function handoverFor(deviceToken, changes = {}) {
  const messageId = randomBytes(40).toString('base64url');
  return {
    deviceToken,
    channelId: randomUUID(),
    messageId,
    url: `https://push.example.org/message/${messageId}`,
    headers: { encoding: 'aes128gcm' },
    body: randomBytes(200),
    urgency: 2,
    secondsLeft: 600,
    ...changes,
  };
}
