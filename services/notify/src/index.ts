export type { App } from './apps/app.ts';
export { createApp } from './apps/create.ts';
export { appNamed } from './apps/find.ts';
export type { NotifyContext } from './context.ts';
export { limits as notifyLimits } from './limits.ts';
export * from './moving/index.ts';
export { startNotify, type Notify } from './notify.ts';
export { makeLink } from './link/link.ts';
export { userId } from './users/schemas.ts';
