// The results of a run, as Markdown tables.
import { number, printTable } from '../bench/measure.ts';

const cell = (value, digits = 0) => (value === undefined ? '' : number(value, digits));

export function printPhases(phases) {
  const columns = {
    Accepted: (one) => cell(one.accepted),
    'Held back': (one) => cell(one.heldBack),
    'Not accepted': (one) => cell(one.notAccepted),
    Lost: (one) => cell(one.lost),
    Duplicates: (one) => cell(one.duplicates),
    'p50, ms': (one) => cell(one.p50),
    'p99, ms': (one) => cell(one.p99),
    'Slowest by the promise, ms': (one) => cell(one.slowest),
  };
  printTable(
    ['Phase', ...Object.keys(columns)],
    phases
      .filter(({ range: [from, to] }) => to > from)
      .map((one) => [one.name, ...Object.values(columns).map((of) => of(one))]),
  );
  printTable(
    [
      'Phase',
      'Seconds',
      'Cores',
      'Transactions a second',
      'Connections to PostgreSQL',
      'To PgBouncer',
    ],
    phases.map(({ name, seconds, cores, transactions, servers, clients }) => [
      name,
      cell(seconds),
      cell(cores, 2),
      ...[transactions, servers, clients].map((figure) => cell(figure)),
    ]),
  );
  printTable(
    ['Fault', 'Recovery', 'Seconds'],
    phases.flatMap(({ name, recovery = {} }) =>
      Object.entries(recovery).map(([what, seconds]) => [name, what, cell(seconds, 1) || 'never']),
    ),
  );
}

/** `availableAtFirst` is the machine's KiB before the run began. */
export function printSize({ agents, nodes }, phases, availableAtFirst) {
  const [empty, filling, full] = phases;
  printTable(
    ['Memory', 'Processes', 'Empty, MiB', 'Full, MiB', 'KiB an agent', 'At the end, MiB'],
    full.memory.map(({ kind, count, kib }, index) => [
      kind,
      count,
      cell(empty.memory[index].kib / 1024),
      cell(kib / 1024),
      cell((kib - empty.memory[index].kib) / agents, 1),
      cell(phases.at(-1).memory[index].kib / 1024),
    ]),
  );
  const gibOf = ({ available }) => (availableAtFirst - available) / 2 ** 20;
  printTable(
    ['Measure', 'Result'],
    [
      ['Agents', cell(agents)],
      ['Connection nodes', nodes],
      ['New agents a second', cell(agents / filling.seconds)],
      ["The machine's memory when full, sockets included, GiB", cell(gibOf(full), 1)],
      ['The most at the end of any phase, GiB', cell(Math.max(...phases.map(gibOf)), 1)],
    ],
  );
}

export function printDrops({ drops, retries }) {
  printTable(
    ['Agents', 'Times'],
    [
      ['Dropped', cell(drops)],
      ...[...retries].map(([cause, count]) => [`Tried again after "${cause}"`, cell(count)]),
    ],
  );
}

/** What is known of a phase as it ends, when its last messages may still be on their way. */
export function printPhase(phase) {
  const { name, seconds, recovery = {}, memory } = phase;
  const figures = {
    seconds: cell(seconds),
    accepted: cell(phase.accepted),
    'refused or unanswered': cell(phase.notAccepted),
    'on their way': cell(phase.lost),
    'p50, ms': cell(phase.p50),
    'p99, ms': cell(phase.p99),
    'slowest, ms': cell(phase.slowest),
    cores: cell(phase.cores, 2),
    'transactions a second': cell(phase.transactions),
    'connections to PostgreSQL': cell(phase.servers),
    'to PgBouncer': cell(phase.clients),
  };
  const lines = [
    Object.entries(figures).flatMap(([what, value]) => (value ? `${what}: ${value}` : [])),
    memory.map(({ kind, kib }) => `${kind}: ${cell(kib / 1024)} MiB`),
    Object.entries(recovery).map(([what, after]) => `${what}: ${cell(after, 1) || 'never'}`),
  ];
  const items = lines.filter((line) => line.length > 0).map((line) => `- ${line.join('; ')}`);
  console.log(`${name}\n${items.join('\n')}\n`);
}
