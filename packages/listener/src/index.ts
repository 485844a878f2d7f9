export { AdminServer, type Health, takeSocket } from './admin-server.ts';
export { type Client, Clients, type MoveCause, type Protocol, drainingProblem } from './clients.ts';
export { Shares, type Usage } from './fairness/shares.ts';
export type { Reader } from './fairness/unread.ts';
export { clientKey } from './http/client-address.ts';
export { Exchange } from './http/exchange.ts';
export type { Upgrade } from './http/http1.ts';
export { Http2Exchange } from './http/http2.ts';
export { pingIntervalOf } from './http/idle-times.ts';
export { guardLateRequests } from './http/late-requests.ts';
export { Listener } from './http/listener.ts';
export { PushWindow } from './http/push-window.ts';
export {
  type Dispatcher,
  type Handler,
  type Route,
  Router,
  answerOptions,
  corsHeaders,
  nodeFull,
} from './http/router.ts';
export { listenError } from './listen.ts';
export { watchOpenFiles } from './open-files.ts';
export { runtimeName } from './runtime.ts';
export type { Probed } from './sweep.ts';
export { afterBatch } from './turn.ts';
