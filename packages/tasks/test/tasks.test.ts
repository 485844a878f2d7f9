import { Problem } from '@belfry/protocol';
import { pino } from 'pino';
import { until } from '../../../tests/support/wait.ts';
import { Condition, Tasks } from '../src/index.ts';

function recordedLog() {
  const lines = [];
  const write = (line) => lines.push([JSON.parse(line).msg, JSON.parse(line).reason].join());
  return { lines, log: pino({}, { write }) };
}

test('overlapping faults are told in turn, and end with the last of them', () => {
  const { lines, log } = recordedLog();
  const condition = new Condition(log, { failed: 'down', recovered: 'up' });
  condition.set('a', undefined);
  condition.set('a', 'first');
  condition.set('b', 'second');
  condition.set('a', 'first, worded otherwise');
  expect(lines).toEqual(['down,first']);
  condition.set('a', undefined);
  expect([condition.up, condition.cause]).toEqual([false, 'second']);
  condition.set('b', undefined);
  expect([condition.up, lines]).toEqual([true, ['down,first', 'down,second', 'up,']]);
});

test('a task that keeps failing is logged once, and an outage is not its failure', async () => {
  const { lines, log } = recordedLog();
  const tasks = new Tasks(log);
  const errors = [new Problem('database_unavailable', ''), new Error('a bug'), new Error('a bug')];
  const states = [];
  const stop = tasks.repeat('sweep', 1, async () => {
    states.push(tasks.failing.sweep);
    if (errors.length > 0) throw errors.shift();
  });
  await until(() => states.length >= 5);
  await stop();
  expect(states.slice(0, 5)).toEqual([false, false, true, true, false]);
  expect(lines).toEqual(['The task "sweep" fails,a bug', 'The task "sweep" works again,']);
});
