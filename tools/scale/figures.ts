import { readFileSync } from 'node:fs';
import { cpuOf, memoryOf } from '../bench/processes.ts';
import { waitedMs } from '../faults/judge-deliveries.ts';

/** In KiB. Unlike the memory of processes, it shows what the kernel takes for sockets. */
export function availableMemory() {
  return Number(/^MemAvailable: +(\d+)/m.exec(readFileSync('/proc/meminfo', 'utf8'))[1]);
}

function pidsOf({ cluster, generators }) {
  return { ...cluster.pids, Generators: generators.children.map(({ pid }) => pid) };
}

/** For each kind of process, how many there are and their KiB. */
function memoryByKind(run) {
  const kinds = Object.entries(pidsOf(run));
  return kinds.map(([kind, pids]) => ({ kind, count: pids.length, kib: memoryOf(pids) }));
}

/** Begins to measure a phase. Returns the way to end that, which gives its figures. */
export async function measurePhase(run) {
  const read = async () => ({
    at: performance.now(),
    sent: run.ledger.messages.length,
    postmaster: run.cluster.postgres.process.pid,
    // All that a run starts is below this process, and counts there when it has ended.
    cpuSeconds: cpuOf([process.pid]) / 1e6,
    ...(await run.cluster.databaseUse()),
  });
  const before = await read();
  return async () => {
    const after = await read();
    const seconds = (after.at - before.at) / 1000;
    // A crash of PostgreSQL takes both counts with it.
    const rateOf = (count) =>
      after.postmaster === before.postmaster ? (after[count] - before[count]) / seconds : undefined;
    return {
      seconds,
      range: [before.sent, after.sent],
      cores: rateOf('cpuSeconds'),
      transactions: rateOf('transactions'),
      servers: after.servers,
      clients: after.clients,
      memory: memoryByKind(run),
      available: availableMemory(),
    };
  };
}

/**
 * What became of a range of messages. Latency is from sending to arrival, whatever happened between.
 * `slowest` is on the clock of the promise, which stops while PostgreSQL or the agent is away.
 */
export function deliveryFigures({ messages, timeline }, range) {
  const sent = messages.slice(...range);
  const accepted = sent.filter(({ fate }) => fate === 'accepted');
  const arrived = accepted.filter(({ deliveries }) => deliveries.length > 0);
  const latencies = Float64Array.from(arrived, (one) => one.deliveries[0].at - one.sentAt).sort();
  const waits = arrived.map((one) => waitedMs(one, one.deliveries[0].at, timeline));
  return {
    accepted: accepted.length,
    heldBack: sent.filter(({ heldBack }) => heldBack).length,
    notAccepted: sent.length - accepted.length,
    lost: accepted.length - arrived.length,
    duplicates: arrived.reduce((sum, { deliveries }) => sum + deliveries.length - 1, 0),
    p50: latencies[Math.floor(latencies.length * 0.5)],
    p99: latencies[Math.floor(latencies.length * 0.99)],
    slowest: arrived.length > 0 ? waits.reduce((a, b) => Math.max(a, b)) : undefined,
  };
}
