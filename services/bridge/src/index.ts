export { startBridge, type Bridge } from './bridge.ts';
export type { Provider } from './provider.ts';
export { Destinations as BridgeDestinations } from './sending/destinations.ts';
