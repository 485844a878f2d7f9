// The working end of a Relay. In a thread of its own, it keeps going while the test is busy.
import { connect, createServer } from 'node:net';
import { parentPort, workerData } from 'node:worker_threads';

const { port, targetPort, done } = workerData;
/** Each socket, and whether what it sends goes `to` the target or comes `from` it. */
const sockets = new Map();
const state = { stalled: [], cut: false, refusing: false };

function forward(from, to, way) {
  sockets.set(from, way);
  from.on('data', (bytes) => state.cut || to.write(bytes));
  if (state.stalled.includes(way)) from.pause();
  from.on('error', () => from.destroy());
  from.on('close', () => {
    sockets.delete(from);
    if (!state.cut) to.end();
  });
}

const commands = {
  cut() {
    state.cut = true;
  },
  refuse() {
    commands.heal();
    state.refusing = true;
  },
  heal() {
    for (const socket of sockets.keys()) socket.destroy();
    state.cut = state.refusing = false;
  },
  orphan() {
    for (const [socket, way] of sockets) {
      if (way === 'to') socket.removeAllListeners('close').destroy();
      if (way === 'to') sockets.delete(socket);
    }
  },
  stall(...ways) {
    state.stalled = ways;
    for (const [socket, way] of sockets) socket[ways.includes(way) ? 'pause' : 'resume']();
  },
};

parentPort.on('message', ([name, ...values]) => {
  commands[name](...values);
  Atomics.add(done, 0, 1);
  Atomics.notify(done, 0);
});

createServer({ noDelay: true }, (near) => {
  if (state.refusing) return near.destroy();
  const far = connect({ port: targetPort, host: '127.0.0.1', noDelay: true });
  forward(near, far, 'to');
  forward(far, near, 'from');
}).listen(port, '127.0.0.1', () => parentPort.postMessage('listening'));
