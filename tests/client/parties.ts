import { Sender, UserAgent } from '@belfry/client';
import { belfry, flagsOf, startBelfry } from '../support/belfry/command.ts';
import { onRelease, scratchFolder } from '../support/scratch.ts';
import { until } from '../support/wait.ts';

const open = [];

/** Closes each agent and sender so far, so that none goes on calling a service that has stopped. */
export function closeParties() {
  return Promise.all(open.splice(0).map((party) => party.close()));
}

function opened(party) {
  open.push(party);
  onRelease(closeParties);
  return party;
}

export const agentOf = (options) => opened(new UserAgent(options));
export const senderOf = (options) => opened(new Sender(options));

/** What is sent to this cannot be decrypted. */
export function withWrongSecret({ endpoint, keys }) {
  return { endpoint, keys: { ...keys, auth: 'A'.repeat(22) } };
}

/** The library's options for a deployment. */
export function reach(deployment) {
  return { url: deployment.connection[0].origin, ca: deployment.ca.toString() };
}

/** Consumes and acknowledges in the background. `ended` has the error that stopped it, if any. */
export function consume(agent, options = {}) {
  const messages = [];
  const ended = (async () => {
    for await (const message of agent.messages(options)) {
      await message.acknowledge();
      messages.push(message);
    }
  })().catch((error) => error);
  const received = async (count) => {
    await until(() => messages.length >= count, `${count} messages`);
    return messages;
  };
  return { messages, ended, received };
}

/** The commands, with a data folder of their own unless `settings` names one. */
export function commandsOf(settings) {
  const all = { dataDir: scratchFolder(), ...settings };
  const flags = flagsOf(all);
  return {
    ...all,
    run: (name, args = [], options = {}) => belfry([name, ...flags, ...args], options),
    start: (name, args = [], options = {}) => startBelfry([name, ...flags, ...args], options),
    async listen(...args) {
      const child = this.start('listen', args);
      await until(() => child.stdout.includes('\n') || child.ended, 'the subscription');
      if (!child.stdout) throw new Error(child.stderr);
      return Object.assign(child, { subscription: JSON.parse(child.stdout.split('\n')[0]) });
    },
  };
}

/** What `listen` printed after the subscription. */
export function linesOf({ stdout }) {
  return stdout.split('\n').slice(1, -1);
}
