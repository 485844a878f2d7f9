// For Belfry's own commands. These are not published, and may change.
export { linkOf, locationOf, succeeded, type Answer } from './answer.ts';
export type { Request } from './channel.ts';
export { Connections } from './connections.ts';
export { addressOf, reasonOf } from './dialer.ts';
export { monitorByEvents } from './monitor-events.ts';
export { vapidAuthorization } from './vapid.ts';
export { keysOf } from './keys.ts';
export { readBody } from './answer.ts';
