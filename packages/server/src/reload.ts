import { isDeepStrictEqual } from 'node:util';
import { reasonOf } from '@belfry/protocol';
import { serveSchema, variableOf, type Setting, type Settings } from '@belfry/settings';
import { checkGatewayTokens } from './planning/plan.ts';
import type { Parts } from './wiring/parts.ts';

/** Reads one setting from where it came. Only a secret in a file can have changed. */
export type ReadAgain = (name: keyof Settings) => Partial<Settings>;

/** These are read where they are used. Any other secret is built into a part at the start. */
const replaceable: readonly (keyof Settings)[] = [
  'subscribeToken',
  'gatewayToken',
  'clusterToken',
  'natsUrl',
];

/** Reads secrets and certificates again. Whatever is broken is reported, and keeps its value. */
export async function reload(parts: Parts, readAgain: ReadAgain): Promise<void> {
  const { tasks } = parts.delivery;
  const changed = Object.entries<Setting>(serveSchema)
    .filter(([, { secret }]) => secret)
    .flatMap(([name]) => reloadSecret(parts, name as keyof Settings, readAgain));
  parts.bridge?.destinations.reload();
  await Promise.all([parts.certificates?.reload(), parts.control.reload(tasks)]);
  const failing = Object.entries(tasks.failing).flatMap(([task, fails]) =>
    fails && task.startsWith('reload ') ? task.slice('reload '.length) : [],
  );
  parts.log.info({ changed, failing }, 'Reloaded');
}

/** Returns the secret's variable, if a new value is now in use. */
function reloadSecret(parts: Parts, name: keyof Settings, readAgain: ReadAgain): string[] {
  const { plan, delivery, log } = parts;
  if (plan.settings[name] === undefined) return [];
  const variable = `${variableOf(name)}_FILE`;
  const condition = delivery.tasks.named(`reload ${variable}`, {
    failed: `Keeping the previous value of ${variable}`,
    recovered: `${variable} can be read again`,
  });
  let next: Partial<Settings>;
  try {
    next = readAgain(name);
    checkGatewayTokens({ ...plan.settings, ...next });
  } catch (error) {
    condition.setOnly(reasonOf(error));
    return [];
  }
  condition.setOnly(undefined);
  if (isDeepStrictEqual(next[name], plan.settings[name])) return [];
  if (!replaceable.includes(name)) {
    log.warn({ variable }, 'This secret has changed, and takes effect only after a restart');
    return [];
  }
  // In place: every part holds this one object.
  Object.assign(plan.settings, next);
  return [variable];
}
