import { natsFaults } from '../../tools/faults/faults-nats.ts';
import { redisFaults } from '../../tools/faults/faults-redis.ts';
import { pairsOf } from '../../tools/faults/faults.ts';
import { seed } from '../../tools/faults/seeded.ts';
import { smallRun } from './small-run.ts';

const { expectPromisesKept, expectNoTokens } = smallRun();

test.each(Object.keys({ ...natsFaults, ...redisFaults }))('%s: every promise is kept', (name) =>
  expectPromisesKept(name),
);

test.each(pairsOf(seed, 3))('%s, together with %s: every promise is kept', (one, other) =>
  expectPromisesKept(one, other),
);

test('no capability token is in any log, Redis key or NATS subject of the run', () =>
  expectNoTokens('NATS is down'));
