import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bun, wordsFor } from '../../tests/support/belfry/bun.ts';
import { Child } from '../../tests/support/child.ts';
import { scratchFolder } from '../../tests/support/scratch.ts';
import { signer, startBelfry, startDurableFloor } from './contestants.ts';
import { alternate, enter, median, number, printTable } from './measure.ts';

const brief = { seconds: 1, warmUpSeconds: 0.3 };
const triggers = "The tallies' triggers";
const shortWay = 'The short way to accept';
/** But for the triggers, `with-switches.js` knows them by these names. */
const named = [
  ...['Admission', 'Shares of the node', 'Rate limits', 'Journal', 'Metrics', 'VAPID cache'],
  ...['Mailbox', triggers],
];

/**
 * What each layer costs a message, by taking it away from one running process on Bun. The machine's
 * speed changes by more than any layer costs. The generator's work is always the same, so each round's
 * CPU is scaled by what the generator took in that round.
 */
export async function layers(rounds = 15) {
  const file = join(scratchFolder(), 'layers');
  writeFileSync(file, '');
  const script = fileURLToPath(new URL('with-switches.js', import.meta.url));
  const [program, ...words] = wordsFor(script, bun);
  const own = { LAYERS_OFF: file, VAPID_KEY: signer.publicKey };
  const launch = (args, { env }) =>
    new Child(program, [...words, ...args], { env: { ...env, ...own } });
  const entrant = await enter(await startBelfry('single', { launch }));
  const floor = await enter(await startDurableFloor());
  const handed = await enter(await startDurableFloor('handed'));

  const without = (names) => async () => {
    writeFileSync(file, names.join('\n'));
    const verb = names.includes(triggers) ? 'disable' : 'enable';
    await entrant.contestant.deployment.sql(
      `alter table belfry.messages ${verb} trigger tally_insert, ${verb} trigger tally_delete`,
    );
    return entrant(brief);
  };
  const results = await alternate(
    {
      Nothing: without([]),
      ...Object.fromEntries([...named, shortWay].map((name) => [name, without([name])])),
      'All but the short way': without(named),
      'The floor, on sockets that are handed over': () => handed(brief),
      'The floor': () => floor(brief),
    },
    rounds,
  );
  await Promise.all([entrant, floor, handed].map((one) => one.stop()));

  const usual = median(Object.values(results).flat(), (one) => one.generator);
  const scaled = (all, cpuOf) => median(all, (one) => (cpuOf(one) * usual) / one.generator);
  const parts = [(one) => one.cpu - one.postgres, (one) => one.postgres];
  printTable(
    ['Taken away', 'Server, µs', 'Saved', 'PostgreSQL, µs', 'Saved'],
    Object.entries(results).map(([name, all]) => [
      name,
      ...parts.flatMap((cpuOf) => {
        const [whole, left] = [results.Nothing, all].map((some) => scaled(some, cpuOf));
        return [number(left), all === results.Nothing ? '' : Math.round(whole - left) || 0];
      }),
    ]),
  );
  return { targets: [] };
}
