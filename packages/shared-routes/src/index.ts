export * from './attendance.ts';
export type * from './feed.ts';
export * from './large-bodies.ts';
export * from './message-resource.ts';
export * from './monitored-resource.ts';
export * from './public-routes.ts';
export * from './service.ts';
export * from './subscribe-rate.ts';
