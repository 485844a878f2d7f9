// What Belfry needs to know of the program that runs it, and what it supplies where Bun differs.
import { readFileSync } from 'node:fs';
import type { Server } from 'node:net';
import { performance } from 'node:perf_hooks';

const { bun, node } = process.versions;

/** Such as `Node 24.1.0` or `Bun 1.5.0`. */
export const runtimeName = bun ? `Bun ${bun}` : `Node ${node}`;

/**
 * Returns a way to read for how many milliseconds the event loop has had work. Bun says 0, so there
 * it is the time that the thread has run, and has waited for a processor.
 */
export function busyClock(): () => number {
  if (!bun) return () => performance.eventLoopUtilization().active;
  const thread = process as unknown as { threadCpuUsage(): NodeJS.CpuUsage };
  let waitedMs = 0;
  return () => {
    waitedMs = processorWaitMs() ?? waitedMs;
    const { user, system } = thread.threadCpuUsage();
    return (user + system) / 1000 + waitedMs;
  };
}

/** Only Linux tells it, and not to a process that is out of files. */
function processorWaitMs(): number | undefined {
  try {
    return Number(readFileSync('/proc/thread-self/schedstat', 'latin1').split(' ')[1]) / 1e6;
  } catch {
    return undefined;
  }
}

interface ForeignFunctions {
  dlopen(
    library: string,
    signatures: { listen: { args: string[]; returns: string } },
  ): { symbols: { listen(descriptor: number, backlog: number): number }; close(): void };
}

/**
 * Bun gives each port a backlog of 512, whatever it is asked for. Linux takes another from a second
 * call to listen(2). Throws if that cannot be made.
 */
export function enforceBacklog(server: Server, backlog: number): void {
  if (!bun || process.platform !== 'linux') return;
  const { fd } = (server as Server & { _handle: { fd: number } })._handle;
  const ffi = process.getBuiltinModule('bun:ffi') as ForeignFunctions;
  const libc = ffi.dlopen('libc.so.6', { listen: { args: ['int', 'int'], returns: 'int' } });
  const result = libc.symbols.listen(fd, backlog);
  libc.close();
  if (result !== 0) throw new Error('listen(2) has failed');
}
