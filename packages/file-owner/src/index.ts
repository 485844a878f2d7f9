export * from './as-owner.ts';
export * from './give.ts';
export * from './owner.ts';
