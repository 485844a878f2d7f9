import { listen } from './events.ts';

declare const self: ServiceWorkerGlobalScope;

// A browser wakes a worker only for the listeners that its first run has added.
listen(self);
