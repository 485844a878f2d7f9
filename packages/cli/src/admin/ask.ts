import type { Method, ReceivedResponse, RequestOf } from '@belfry/cluster';
import { readText } from '@belfry/settings';
import type { Command } from 'commander';
import { settingsOf } from '../options.ts';
import { adminSchema } from './schema.ts';

/** One call to the node that `--control-url` names. */
export type Call = <M extends Method>(
  method: M,
  request: RequestOf<M>,
) => Promise<ReceivedResponse<M>>;

/** Makes a command's calls, and prints their answer: formatted, or as JSON. */
export type Ask = <Answer>(
  calls: (call: Call) => Promise<Answer>,
  format: (answer: Answer) => string,
) => Promise<void>;

const answerWithinMs = 10_000;

export function askerOf(admin: Command): Ask {
  return async (calls, format) => {
    const { controlUrl, controlCa, ...settings } = settingsOf(admin, adminSchema);
    const { ControlClient } = await import('@belfry/cluster');
    const client = new ControlClient({
      tokens: settings.clusterToken,
      tls: controlCa !== undefined || /^\w+s:\/\//i.test(controlUrl),
      ca: controlCa && readText('--control-ca', controlCa),
      serverName: settings.controlServerName,
    });
    const address = controlUrl.replace(/^\w+:\/\/|\/$/g, '');
    try {
      const answer = await calls((method, request) =>
        client.call(address, method, request, answerWithinMs),
      );
      console.log(admin.opts().json ? JSON.stringify(answer) : format(answer));
    } catch (error) {
      throw withAdvice(error as Error);
    } finally {
      client.close();
    }
  };
}

/** gRPC says no more than "Failed to connect" when only one side speaks TLS. */
function withAdvice(error: Error): Error {
  if (!(error.cause as Error | null)?.message.includes('No connection established')) return error;
  const advice = 'Check --control-url, and that --control-ca is given if the node serves TLS.';
  return new Error(`${error.message.replace(/\.$/, '')}. ${advice}`, { cause: error });
}
