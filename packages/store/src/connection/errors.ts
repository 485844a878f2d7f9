import { Problem, reasonOf } from '@belfry/protocol';

/** serialization_failure and deadlock_detected: rolled back, and safe to run again. */
export const retryable: ReadonlySet<string> = new Set(['40001', '40P01']);
export const diskFull = '53100';
const tooManyConnections = '53300';
/** The role or its password has changed. Connections that are open go on. */
const loginRefused = /^28/;
const publishedInPart = '42P10';
/** There is no such schema, table or function. */
const missing = /^(3F000|42P01|42883)$/;

/** Whether a SQLSTATE blames the statement or its data, not the server's state. */
export function isBug(state: string): boolean {
  return /^(0A|2[0-3]|42(?!501|883|P01|P10)|54|P0)/.test(state);
}

/** PgBouncer has one SQLSTATE for all its errors, so only its words tell. */
export function refusesMoreConnections(state: string, error: unknown): boolean {
  if (state === tooManyConnections || loginRefused.test(state)) return true;
  return state === '08P01' && reasonOf(error).includes('no more connections allowed');
}

/** For the log. The text of a bug may quote a row, and so a token: only its code is kept. */
export function causeOf(state: string, error: unknown): string {
  if (isBug(state)) return `SQLSTATE ${state}`;
  if (missing.test(state))
    return `${reasonOf(error)}; its tables are missing, or are being restored`;
  const why = state === publishedInPart ? ', published with a row filter or a column list' : '';
  return reasonOf(error) + why;
}

export function unavailable(cause?: unknown): Problem {
  return new Problem('database_unavailable', 'The database does not answer. Try again.', { cause });
}

export function storageFull(): Problem {
  const detail = 'The disk of the database is full. Try again later.';
  return new Problem('storage_full', detail, { retryAfterSeconds: 30 });
}
