export { disable } from './disable.ts';
export { enable } from './enable.ts';
export { BelfryError, type BelfryErrorCode } from './errors.ts';
export { status } from './status.ts';
export type { EnableOptions, Status, WorkerOption } from './types.ts';
