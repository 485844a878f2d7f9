import type { SecureContextOptions } from 'node:tls';
import { promisify } from 'node:util';
import { tokensMatch } from '@belfry/protocol';
import type { Rest } from '@belfry/tasks';
import * as grpc from '@grpc/grpc-js';
import { HealthImplementation } from 'grpc-health-check';
import {
  loadControlApi,
  type ControlSecurity,
  type Method,
  type ReceivedRequest,
  type ResponseOf,
} from './control-api.ts';
import { ReplaceableCredentials } from './control-credentials.ts';
import { isOwnCaller } from './local-callers.ts';

export type ControlHandlers = {
  [M in Method]: (request: ReceivedRequest<M>) => ResponseOf<M> | Promise<ResponseOf<M>>;
};

/** Thrown by a handler for a status of its own. Any other error is UNAVAILABLE. */
abstract class Rejection extends Error {
  abstract readonly status: grpc.status;
}

export class NotFound extends Rejection {
  readonly status = grpc.status.NOT_FOUND;
}

export class InvalidArgument extends Rejection {
  readonly status = grpc.status.INVALID_ARGUMENT;
}

export class AlreadyExists extends Rejection {
  readonly status = grpc.status.ALREADY_EXISTS;
}

class Denied extends Rejection {
  readonly status = grpc.status.PERMISSION_DENIED;
}

/** These change nothing, so without a token any user of the machine may make them. */
const reading: readonly Method[] = [
  ...(['Status', 'Inspect', 'Devices', 'Invitations', 'InspectDestination', 'Top'] as const),
  ...(['ListBroadcasts', 'ListApps', 'Describe', 'History', 'Holds', 'Recall'] as const),
  ...(['Connected', 'Refused', 'RecallDestination', 'Activity'] as const),
];

const denied =
  "Only root, and Belfry's own user and group, may change something. Run this with sudo, or give Belfry and this command a --cluster-token. To admit every user of the machine, start Belfry with --control-users all.";

/** The control API, with the standard health service. */
export class ControlServer {
  readonly #server = new grpc.Server({ 'grpc.max_concurrent_streams': 1_000 });
  readonly #health = new HealthImplementation({ '': 'NOT_SERVING' });
  readonly #tls: ReplaceableCredentials | undefined;
  readonly #users: 'own' | 'all';
  #port = 0;
  #tokens: ControlSecurity['tokens'];

  constructor({ tokens, cert, key }: ControlSecurity, users: 'own' | 'all' = 'own') {
    this.#users = users;
    this.#tokens = tokens;
    this.#tls = cert && key ? new ReplaceableCredentials({ cert, key }) : undefined;
    this.#health.addToServer(this.#server);
    // The library writes a failure to bind to the terminal, besides reporting it.
    if (!process.env.GRPC_VERBOSITY) grpc.setLogVerbosity(grpc.logVerbosity.NONE);
  }

  /** Returns the port. */
  async listen(address: string): Promise<number> {
    const credentials = this.#tls ?? grpc.ServerCredentials.createInsecure();
    this.#port = await promisify(this.#server.bindAsync.bind(this.#server))(address, credentials);
    return this.#port;
  }

  useCertificate(options: SecureContextOptions): void {
    this.#tls?.replace(options);
  }

  useTokens(tokens: ControlSecurity['tokens']): void {
    this.#tokens = tokens;
  }

  serve(handlers: ControlHandlers): void {
    const entries = Object.entries(handlers).map(([name, handler]) => [
      name,
      this.#guard(name, handler),
    ]);
    const implementation = Object.fromEntries(entries) as grpc.UntypedServiceImplementation;
    this.#server.addService(loadControlApi(), implementation);
  }

  /** Keeps the health service in step with `isReady`. Returns the way to stop. */
  reportReadiness(isReady: () => boolean, rest: Rest): () => void {
    let reported = false;
    const report = (ready: boolean): void => {
      if (ready !== reported) this.#health.setStatus('', ready ? 'SERVING' : 'NOT_SERVING');
      reported = ready;
    };
    let cancel: () => void;
    const look = (): void => {
      report(isReady());
      cancel = rest.after(100, look, 1_000);
    };
    look();
    return () => {
      cancel();
      report(false);
    };
  }

  /** Lets calls finish, but not the endless watches of the health service. */
  async close(): Promise<void> {
    const timer = setTimeout(() => this.#server.forceShutdown(), 500);
    await new Promise((resolve) => this.#server.tryShutdown(resolve));
    clearTimeout(timer);
  }

  async #checkUser(method: string, peer: string): Promise<void> {
    if (this.#tokens || this.#users === 'all' || reading.some((name) => name === method)) return;
    if (!(await isOwnCaller(peer, this.#port))) throw new Denied(denied);
  }

  #guard(
    method: string,
    handler: (request: never) => unknown,
  ): grpc.handleUnaryCall<never, unknown> {
    return (call, respond) => {
      const [, given = ''] =
        /^Bearer (.*)/.exec(String(call.metadata.get('authorization')[0])) ?? [];
      if (this.#tokens?.every((token) => !tokensMatch(given, token))) {
        const details = 'The cluster token is missing or wrong. Give --cluster-token.';
        respond({ code: grpc.status.UNAUTHENTICATED, details });
        return;
      }
      this.#checkUser(method, call.getPeer())
        .then(() => handler(call.request))
        .then(
          (response) => respond(null, response),
          (error: unknown) => {
            const code = error instanceof Rejection ? error.status : grpc.status.UNAVAILABLE;
            respond({ code, details: (error as Error).message });
          },
        );
    };
  }
}
