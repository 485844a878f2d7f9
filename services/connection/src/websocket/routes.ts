import type { Exchange, Route, Upgrade } from '@belfry/listener';
import { closings, Problem, splitField, subprotocol } from '@belfry/protocol';
import type { ServiceContext } from '@belfry/shared-routes';
import { WebSocket, WebSocketServer, type ServerOptions } from 'ws';
import { passOf } from '../admission.ts';
import { AgentSocket } from './agent-socket.ts';
import type { Dialect, Frame } from './dialect.ts';
import { simplePush } from './simplepush.ts';
import { webPush } from './web-push.ts';

/** The library closes with a bare code when it finds a fault itself; this adds the reason. */
class ExplainingSocket extends WebSocket {
  override close(code?: number, reason?: string | Buffer): void {
    super.close(code, reason ?? Object.values(closings).find((one) => one.code === code)?.reason);
  }
}

/** Web Push on `/`, and SimplePush on `/simplepush`. */
export function webSocketRoutes(context: ServiceContext): Route[] {
  const { settings, clients } = context;
  const server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    WebSocket: ExplainingSocket,
    // Room for a hello that lists every channel that an agent may have.
    maxPayload: 65_536 + 48 * settings.maxSetSize,
    closeTimeout: 5_000,
    // Answering for us, the library would drop a client without a close code at its third quick ping.
    autoPong: false,
    handleProtocols: (offered) => offered.has(subprotocol) && subprotocol,
  } as ServerOptions);

  // The library reports a bad handshake while `handleUpgrade` runs, so this reaches the router.
  server.on('wsClientError', (error) => {
    throw new Problem(
      'request_invalid',
      `The WebSocket handshake is not valid: ${error.message}.`,
      {
        headers: { 'sec-websocket-version': '13' },
      },
    );
  });

  function accept<F extends Frame>(dialect: Dialect<F>, { exchange, socket, head }: Upgrade): void {
    const address = exchange.client;
    const pass = passOf(context, exchange);
    server.handleUpgrade(exchange.request, socket, head, (webSocket) => {
      const arrival = { socket: webSocket, transport: socket, address, pass };
      const agentSocket = new AgentSocket(context, dialect, arrival);
      agentSocket.start();
      if (clients.draining) agentSocket.moveOff('draining');
    });
  }

  return [
    { path: '/', methods: { GET: explain }, upgrade: (upgrade) => accept(webPush, upgrade) },
    {
      path: '/simplepush',
      methods: { GET: explain },
      upgrade(upgrade): void {
        checkSubprotocol(upgrade.exchange);
        accept(simplePush, upgrade);
      },
    },
  ];
}

function explain(exchange: Exchange): never {
  throw new Problem(
    'upgrade_required',
    'This is the Belfry push service. Connect here with a WebSocket, or POST to /subscribe.',
    // HTTP/2 has no such header.
    { headers: exchange.stream ? {} : { upgrade: 'websocket' } },
  );
}

function checkSubprotocol(exchange: Exchange): void {
  if (splitField(exchange.header('sec-websocket-protocol') ?? '', ',').includes(subprotocol))
    return;
  throw new Problem('subprotocol_required', `Send "Sec-WebSocket-Protocol: ${subprotocol}".`);
}
