// Runs on the node: user agents, a sender and their ledger. Each line of input asks for a report,
// and the end of the input ends it.
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { Http } from '../support/clients/http.ts';
import { ReturningAgent } from '../support/clients/returning-agent.ts';
import { inParallel } from '../support/wait.ts';

const [origin, caPath, count] = process.argv.slice(2);
const trust = { ca: readFileSync(caPath) };
const http = new Http(trust);
const agents = await inParallel(Number(count), 8, () =>
  ReturningAgent.start(trust, { node: { origin } }),
);
const accepted = [];
/** How often each answer has come since the last report. */
let answers = {};

async function send(number) {
  const agent = agents[number % agents.length];
  const answer = await http.send(agent.push, `${number}`, { ttl: '3600' }).then(
    ({ status }) => status,
    (error) => error.code ?? error.message,
  );
  answers[answer] = (answers[answer] ?? 0) + 1;
  if (answer === 201) accepted.push({ agent, text: `${number}`, at: performance.now() });
}

createInterface(process.stdin)
  .on('close', () => process.exit())
  .on('line', () => {
    const late = ({ agent, text, at }) =>
      at < performance.now() - 2_000 && !agent.texts.includes(text);
    const report = {
      answers,
      accepted: accepted.length,
      missing: accepted.filter(late).length,
      reset: agents.filter((agent) => agent.wasReset).length,
    };
    answers = {};
    console.log(JSON.stringify(report));
  });
console.log('Sending');
for (let number = 0; number < 10_000; number++) {
  void send(number);
  await sleep(100);
}
