export { createApp } from './apps/create.ts';
export type { NotifyContext } from './context.ts';
export { limits as notifyLimits } from './limits.ts';
export { startNotify, type Notify } from './notify.ts';
