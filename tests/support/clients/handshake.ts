import { once } from 'node:events';
import { connect } from 'node:tls';

/** The certificate that a loopback port serves. It must be trusted, unless `options` say otherwise. */
export async function certificateAt(port, options) {
  const socket = connect({ host: '127.0.0.1', port, ALPNProtocols: ['h2'], ...options });
  try {
    await once(socket, 'secureConnect');
    return socket.getPeerX509Certificate();
  } finally {
    socket.destroy();
  }
}
