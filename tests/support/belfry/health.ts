import { until } from '../wait.ts';

/** The promises: how soon a connected reader has what was committed, and how soon a fault shows. */
export const deliveredWithinMs = 10_000;
export const reportedWithinMs = 15_000;

/** The value of one series on a node's `/metrics`, named as it is printed there. */
export async function metricOf(node, series) {
  const lines = (await (await fetch(`${node.admin}/metrics`)).text()).split('\n');
  const line = lines.find((one) => one.startsWith(`${series} `));
  return line && Number(line.split(' ').at(-1));
}

/** Waits until each of the nodes reports a back end as up (1) or down (0). */
export function reported(nodes, backEnd, value) {
  const series = `belfry_backend_up{backend="${backEnd}"}`;
  const says = (node) => async () => (await metricOf(node, series)) === value;
  const what = (node) => `${node.settings.nodeName} to report ${backEnd} as ${value}`;
  return Promise.all(nodes.map((node) => until(says(node), what(node), reportedWithinMs)));
}

/** Waits until each of the nodes relies on the bus alone. */
export function caughtUp(nodes) {
  const is = (node) => async () => (await metricOf(node, 'belfry_catching_up')) !== 1;
  return Promise.all(nodes.map((node) => until(is(node), 'a node to have caught up')));
}

/**
 * Returns a way to get what a node logs of itself from now on, each line as `<msg>: <reason>`.
 * The lines of refused requests tell of those requests, and are left out.
 */
export function followLog(node) {
  const from = node.log.length;
  return () =>
    node.log
      .slice(from)
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line))
      .filter(({ msg }) => !/^Refused( more than was logged)?$/.test(msg))
      .map(({ msg, reason }) => (reason ? `${msg}: ${reason}` : msg));
}

/** Checks that a log has one line for a fault, which matches `cause`, then one for its end. */
export async function expectStory(lines, cause, recovery) {
  await until(() => lines().includes(recovery), recovery);
  expect(lines()).toEqual([expect.stringMatching(cause), recovery]);
}
