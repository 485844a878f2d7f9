import { Rest, Tasks } from '@belfry/tasks';
import { jest } from '@jest/globals';
import { pino } from 'pino';
import { Chores, LocalBus } from '../src/index.ts';

/* Nodes in one process, on a clock that the tests move. The chore is due each second. */

const pass = (seconds) => jest.advanceTimersByTimeAsync(seconds * 1000);
let nodes;

beforeEach(() => {
  jest.useFakeTimers();
  nodes = [];
});
afterEach(() => {
  jest.clearAllTimers();
  jest.useRealTimers();
});

/** A node hears those on its own `side`, some milliseconds after they have spoken. */
function addNode(installation = 'ours') {
  const inbox = new LocalBus();
  const node = { inbox, side: 0, delayMs: 5, runs: 0, heard: [] };
  node.tasks = new Tasks(pino({ level: 'silent' }));
  node.work = async () => ({ result: nodes.indexOf(node) });
  const bus = {
    subscribe: (subject, listener) => inbox.subscribe(subject, listener),
    publish(subject, notice) {
      for (const other of nodes.filter(({ side }) => side === node.side)) {
        setTimeout(() => other.inbox.tell(subject, notice), node.delayMs);
      }
    },
  };
  nodes.push(node);
  node.stop = new Chores({
    bus,
    tasks: node.tasks,
    database: { installation, rest: new Rest(false) },
    now: Date.now,
  }).add({
    name: 'sweep',
    pauseMs: 1_000,
    run: () => (node.runs++, node.work()),
    hear: (result) => node.heard.push(result),
  });
  return node;
}

/** The nodes that run the chore in the next seconds, and how often they do in all. */
async function runsIn(seconds) {
  for (const node of nodes) node.runs = 0;
  await pass(seconds);
  const total = nodes.reduce((sum, { runs }) => sum + runs, 0);
  return { total, by: nodes.filter(({ runs }) => runs > 0) };
}

async function expectOneRunner() {
  const { total, by } = await runsIn(20);
  expect([total, by.length]).toEqual([20, 1]);
  return by[0];
}

/** Returns the one that runs the chore. */
async function start(count) {
  for (let n = 0; n < count; n++) addNode();
  await pass(0.5);
  return expectOneRunner();
}

test.each([1, 3, 30])('of %i nodes one runs it, and the others hear each result', async (count) => {
  const runner = await start(count);
  const results = Array(20).fill(nodes.indexOf(runner));
  const others = nodes.filter((node) => node !== runner);
  expect(others.map(({ heard }) => heard.slice(-20))).toEqual(others.map(() => results));
  expect(runner.heard).not.toContain(results[0]);
});

test.each([
  ['hangs', () => new Promise(() => undefined)],
  ['declines', async () => ({ declined: true })],
  ['fails', () => Promise.reject(new Error('no'))],
])('when the runner %s, another has run it within 3 s', async (_, work) => {
  const runner = await start(30);
  runner.work = work;
  expect((await runsIn(2.5)).by.filter((node) => node !== runner)).not.toEqual([]);
  await pass(3);
  expect((await runsIn(20)).by.filter((node) => node !== runner)).toHaveLength(1);
});

test('a node whose run has failed goes on trying, so that its report ends with the fault', async () => {
  const runner = await start(3);
  const { work } = runner;
  runner.work = () => Promise.reject(new Error('no'));
  await pass(10);
  expect(runner.tasks.failing).toEqual({ sweep: true });
  runner.work = work;
  await pass(4);
  expect(runner.tasks.failing).toEqual({ sweep: false });
  await expectOneRunner();
});

test('a runner that stops hands over within half a second', async () => {
  const runner = await start(3);
  await runner.stop();
  expect((await runsIn(0.51)).total).toBeGreaterThan(0);
  await pass(2);
  expect(await expectOneRunner()).not.toBe(runner);
});

test.each([2, 30])('a bus in %i parts has a runner in each, until it is whole', async (parts) => {
  await start(30);
  nodes.forEach((node, n) => (node.side = n % parts));
  await pass(5);
  const { total, by } = await runsIn(20);
  expect([total, new Set(by.map(({ side }) => side)).size]).toEqual([20 * parts, parts]);
  for (const node of nodes) node.side = 0;
  await pass(3);
  await expectOneRunner();
});

test('word that has been long on its way counts for nothing', async () => {
  await start(3);
  for (const node of nodes) node.delayMs = 3_000;
  await pass(5);
  for (const node of nodes) node.heard = [];
  expect((await runsIn(20)).total).toBe(60);
  expect(nodes.flatMap(({ heard }) => heard)).toEqual([]);
});

test('another installation on the same bus runs its own', async () => {
  const runner = await start(3);
  const stranger = addNode('theirs');
  expect((await runsIn(20)).by).toEqual([runner, stranger]);
  expect(stranger.heard).toEqual([]);
});

test('nodes whose runs overlap come to one runner too', async () => {
  for (let n = 0; n < 3; n++) addNode();
  for (const node of nodes)
    node.work = () => new Promise((resolve) => setTimeout(resolve, 100, {}));
  await pass(5);
  expect((await runsIn(20)).by).toHaveLength(1);
});

test('all nodes help with more than one can clear in a second', async () => {
  await start(3);
  let left = 100;
  const batch = () => new Promise((resolve) => setTimeout(resolve, 100, { more: --left > 0 }));
  for (const node of nodes) node.work = batch;
  expect((await runsIn(1.4)).by).toHaveLength(1);
  expect((await runsIn(0.8)).by).toHaveLength(3);
  await pass(10);
  expect(left).toBeLessThan(0);
  expect((await runsIn(20)).by).toHaveLength(1);
});
