export type { ScopeKind } from '@belfry/store';
export type { Accepted, Push } from './acceptor.ts';
export type * from './context.ts';
export * from './counters.ts';
export * from './delivery.ts';
export { Mailbox } from './mailbox.ts';
export type * from './mailbox-types.ts';
export { notFound } from './refusals.ts';
export { Tracing, type Step } from './tracing.ts';
