import { call } from '../../tests/support/belfry/control.ts';
import { storeDevices } from '../../tests/support/database/many-devices.ts';
import { startBelfry } from './contestants.ts';
import { median, number, printTable, spread } from './measure.ts';

const filters = {
  None: {},
  'An invitation with 3 devices': { invitation: 'few' },
  'A kind that 3 have': { kind: 'http' },
  'A kind that none has': { kind: 'simplepush' },
  'A backlog, as one in ten has': { waiting: true },
  'Connected, as none is': { state: 'connected' },
};

/** The milliseconds until a page of 50 is full, or there are no more. */
async function timeOf(node, filter) {
  const began = performance.now();
  let [found, after] = [0, ''];
  do {
    const page = await call(node, 'Devices', { ...filter, after });
    [found, after] = [found + page.devices.length, page.next];
  } while (after && found < 50);
  return performance.now() - began;
}

/** `belfry admin devices` with a million devices, beside a thousand. */
export async function devices() {
  const nodes = [];
  for (const count of [1_000, 1_000_000]) {
    const { deployment } = await startBelfry('single');
    await storeDevices(deployment, count);
    await deployment.sql('vacuum analyze');
    await deployment.sql('checkpoint');
    nodes.push(deployment.nodes[0]);
  }
  const rows = [];
  for (const [name, filter] of Object.entries(filters)) {
    const times = [[], []];
    for (let round = 0; round < 5; round++) {
      for (const [index, node] of nodes.entries()) times[index].push(await timeOf(node, filter));
    }
    rows.push({ name, times, ratio: median(times[1], Number) / median(times[0], Number) });
  }
  printTable(
    ['Filter', '1,000 devices, ms', '1,000,000 devices, ms', 'Ratio'],
    rows.map(({ name, times, ratio }) => [
      name,
      ...times.map((each) => spread(each, Number)),
      number(ratio, 1),
    ]),
  );
  return { targets: [['A page of a million devices, × of a thousand', rows[0].ratio, '≤', 2]] };
}
