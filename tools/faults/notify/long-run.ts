// npm run faults:notify: every fault of notify, in announcements to 10,000. It prints a table.
import { releaseAll } from '../../../tests/support/scratch.ts';
import { printKinds } from '../kinds.ts';
import { notifyFaults } from './faults.ts';
import { startNotifyRig } from './rig.ts';
import { runNotifyFault } from './run.ts';

const size = { subscriptions: 10_000, outageMs: 4_000 };
const columns = {
  Deliveries: ({ deliveries }) => deliveries,
  Violations: ({ violations }) => violations.length,
  'Repeated pushes': ({ repeatedPushes }) => repeatedPushes,
  Events: ({ events }) => events,
  'Repeated events': ({ repeatedEvents }) => repeatedEvents,
};
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

process.once('SIGINT', () => void releaseAll().finally(() => process.exit(130)));
try {
  const rig = await startNotifyRig();
  row('Fault', ...Object.keys(columns));
  row('---', ...Object.keys(columns).map(() => '---:'));
  for (const [name, fault] of Object.entries(notifyFaults)) {
    const result = await runNotifyFault(rig, fault, size);
    row(name, ...Object.values(columns).map((cell) => cell(result).toLocaleString('en')));
    printKinds(result.violations);
    if (result.violations.length > 0) process.exitCode = 1;
  }
  await rig.deployment.stop();
} finally {
  await releaseAll();
}
