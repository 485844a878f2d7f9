import { isUtf8 } from 'node:buffer';
import { PushError, UserAgent, type PushMessage } from '@belfry/client';
import type { Values } from '@belfry/settings';
import { onStopSignals } from '@belfry/signals';
import { execute } from './exec.ts';
import { oneLine, Output } from './output.ts';
import { resumeOrSubscribe } from './resume.ts';
import type { listenSchema } from './schema.ts';
import { explain, serviceOf } from './service.ts';

type Settings = Values<typeof listenSchema>;

/** After Ctrl-C, the time allowed for a command to end, and for acknowledging what is done. */
const stopWithinMs = 2_000;
/** An acknowledgement that is given up on means a message printed twice. */
const acknowledgeForMs = 60_000;
/** Past this many, messages that cannot be decrypted are reported anew as they come again. */
const maxReported = 10_000;

export async function listen(settings: Settings): Promise<void> {
  const output = new Output();
  const service = serviceOf(settings);
  let agent: UserAgent | undefined;
  try {
    agent = new UserAgent({
      ...service.options,
      url: service.url,
      saved: await resumeOrSubscribe(settings, service, output),
      retryForMs: Math.max(acknowledgeForMs, settings.retryFor * 1000),
      onRetry: ({ message }, delayMs) =>
        output.hint(`${message} Trying again in ${(delayMs / 1000).toFixed(1)} s.`),
    });
    const stop = new AbortController();
    onStopSignals(() => {
      stop.abort();
      setTimeout(() => process.exit(), stopWithinMs).unref();
    });
    for (const one of agent.subscriptions) if (!(await output.json(one))) return;
    if (settings.count === 0) return;
    output.hint(`Listening to ${service.url}. Ctrl-C stops; the subscription is kept.`);
    await handleMessages(agent, settings, output, stop.signal);
  } catch (error) {
    if (!(error instanceof PushError)) throw error;
    throw new Error(oneLine(explain(error)), { cause: error });
  } finally {
    agent?.close();
  }
}

async function handleMessages(
  agent: UserAgent,
  { count, urgency, json, exec }: Settings,
  output: Output,
  signal: AbortSignal,
): Promise<void> {
  const reported = new Set<string>();
  let handled = 0;
  for await (const message of agent.messages({ urgency, signal })) {
    if (signal.aborted) return;
    if (message.error) {
      // It is left to expire, since an acknowledgement would tell its sender "delivered".
      if (reported.has(message.id)) continue;
      if (reported.size >= maxReported) reported.clear();
      reported.add(message.id);
      output.hint(`${message.error.message} (${message.data.length} bytes). It is left to expire.`);
      if (json && !(await output.json(recordOf(message)))) return;
      continue;
    }
    if (exec !== undefined) {
      const input = json ? `${JSON.stringify(recordOf(message))}\n` : message.data;
      const failure = await execute(exec, input);
      if (failure) {
        output.hint(`The command ${failure}, so the message will come again.`);
        continue;
      }
    } else if (!(await (json ? output.json(recordOf(message)) : output.line(message.data)))) return;
    const last = ++handled === count;
    try {
      await message.acknowledge();
    } catch (error) {
      if (last) throw error;
      output.hint(`A message could not be acknowledged, and will come again. ${explain(error)}`);
    }
    if (last) return;
  }
}

function recordOf({ id, acceptedAt, encrypted, text, data, error }: PushMessage): object {
  return {
    id,
    acceptedAt,
    encrypted,
    text: !error && isUtf8(data) ? text : undefined,
    data: Buffer.from(data).toString('base64url'),
    error: error?.message,
  };
}
