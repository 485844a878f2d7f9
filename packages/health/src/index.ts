export * from './condition.ts';
export * from './reason.ts';
export * from './tasks.ts';
