export type { Holder } from '@belfry/store';
export { parseRecipient } from './client-data.ts';
export { gatewayPath, startFanOut, type FanOut } from './fan-out.ts';
export * from './fields.ts';
export type { SubscribeRequest, Transport } from './gateway-client.ts';
export type { Identity } from './identity.ts';
export { events, type Recipient } from './subscriber.ts';
export type { Announcement } from './topics.ts';
export { parseVia } from './via.ts';
