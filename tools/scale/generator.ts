// A process that holds the agents of one node. It takes orders from its parent, and sends it events.
import { Dialer } from '../../packages/bench/src/dial.ts';
import { inParallel } from '../../tests/support/wait.ts';
import { Agent } from './agent.ts';
import { machineTime } from './clock.ts';

/** With thousands at once, this process would be late in reading the messages of the others. */
const connectingAtOnce = 128;
const reportEveryMs = 200;

const events = [];
const waiting = [];
let [nodes, turn, connecting] = [[], 0, 0];

const host = {
  dialer: new Dialer(undefined),
  key: process.argv[2],
  /** The longest that an agent waits before it tries again. */
  pauseMs: Number(process.argv[3]),
  /** As a balancer would. */
  nextNode: () => nodes[turn++ % nodes.length],
  async inTurn(connect) {
    if (connecting < connectingAtOnce) connecting++;
    else await new Promise((resolve) => waiting.push(resolve));
    try {
      await connect();
    } finally {
      if (waiting.length > 0) waiting.shift()();
      else connecting--;
    }
  },
  report(kind, ...details) {
    if (events.length === 0) setTimeout(() => process.send(events.splice(0)), reportEveryMs);
    events.push([kind, machineTime(), ...details]);
  },
};

process.on('message', ({ living, join }) => {
  if (living) nodes = living;
  if (!join) return;
  const { from, to, node } = join;
  void inParallel(to - from, connectingAtOnce, (index) => new Agent(host, from + index).join(node));
});
process.on('disconnect', () => process.exit());
console.log('Ready');
