import { natsFaults } from './faults-nats.ts';
import { nodeFaults } from './faults-nodes.ts';
import { postgresFaults } from './faults-postgres.ts';
import { redisFaults } from './faults-redis.ts';
import { pick, seeded } from './seeded.ts';

/*
 * A fault has the `kinds` that the ledger's timeline is told of, and up to four steps, each given
 * its Scene: `prepare`, `begin`, `during` (by default, wait for the outage to pass) and `end`. After
 * the last, whatever was killed is running again, or has been given up for good.
 */
export const faults = {
  'no fault': { kinds: [], during: () => undefined },
  ...nodeFaults,
  ...natsFaults,
  ...redisFaults,
  ...postgresFaults,
};

/** Two faults that act on the same thing would undo each other. */
const targetsOf = ({ kinds, inDatabase }) => (inDatabase ? [...kinds, 'postgres'] : kinds);

/** The names of `count` different pairs of faults that can overlap. */
export function pairsOf(seed, count) {
  const names = Object.keys(faults).filter((name) => {
    return targetsOf(faults[name]).length > 0 && !faults[name].isLast;
  });
  const clash = (a, b) => targetsOf(faults[a]).some((one) => targetsOf(faults[b]).includes(one));
  const left = names.flatMap((a, index) =>
    names.slice(index + 1).flatMap((b) => (clash(a, b) ? [] : [[a, b]])),
  );
  const random = seeded(seed);
  return Array.from({ length: count }, () => left.splice(left.indexOf(pick(left, random)), 1)[0]);
}
