import * as z from 'zod';
import { limits } from '../limits.ts';
import { textAs } from './fields.ts';

const usualSize = 100;

export const limit = textAs(`a whole number from 1 to ${limits.pageSize}`, (text) =>
  /^[1-9]\d*$/.test(text) && Number(text) <= limits.pageSize ? Number(text) : undefined,
).prefault(String(usualSize));

export function cursor<Place>(
  read: (text: string) => Place | undefined,
): z.ZodOptional<z.ZodType<Place, string>> {
  return textAs('the "next" of an earlier page', read).optional();
}

export function listOf(item: z.ZodType): z.ZodType {
  return z.object({
    items: z.array(item),
    next: z.string().nullable().describe('Give it as "after" for the next page'),
  });
}

/** `rows` has one more than `size`, if another page follows. */
export function pageOf<Row>(
  rows: readonly Row[],
  size: number,
  cursorOf: (row: Row) => string,
  itemOf: (row: Row) => object,
): object {
  const last = rows.length > size ? rows[size - 1] : undefined;
  return { items: rows.slice(0, size).map(itemOf), next: last ? cursorOf(last) : null };
}
