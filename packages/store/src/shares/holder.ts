import type { Database } from '../database.ts';

/** Who made a row: a keyed hash of a client's address, of 48 bits. */
export type Holder = number;

/** Stands for the rows that have no holder: those of the previous release, and imported ones. */
export const nobody: Holder = 0;

const statement = {
  name: 'holder-key',
  flushless: true,
  text: 'select secret from belfry.holder_key',
};

export async function readHolderKey(database: Database): Promise<string> {
  return (await database.queryRow<{ secret: string }>(statement)).secret;
}

/** As a row has it. */
export function storedHolder(holder: Holder | undefined): number | undefined {
  return holder === nobody ? undefined : holder;
}

/** How many holders a /56 and a /48 have. Those of any other client are alone in their ranges. */
export const networkSizes = [0x100, 0x10000] as const;

/** The first holder of the range of that size. */
export function rangeOf(holder: Holder, size: number): Holder {
  return holder - (holder % size);
}
