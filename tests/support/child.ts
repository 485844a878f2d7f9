import { spawn } from 'node:child_process';
import { onRelease } from './scratch.ts';
import { until } from './wait.ts';

/** The test's own environment, less whatever would steer Belfry or send traffic elsewhere. */
export function cleanEnvironment() {
  const steers = /^(BELFRY_|OTEL_|PG[A-Z]|NODE_OPTIONS$|NODE_EXTRA_CA_CERTS$)|_proxy$/i;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !steers.test(name)));
}

/** A process that a test started. It is killed, by its id, when the test file ends. */
export class Child {
  stdout = '';
  stderr = '';
  /** `{ code, signal }`, once it has ended and its output is complete. */
  ended = undefined;

  constructor(command, args, { env = {}, input = undefined, ...options } = {}) {
    this.command = [command, ...args].join(' ');
    this.process = spawn(command, args, { env: { ...cleanEnvironment(), ...env }, ...options });
    this.process.stdout?.setEncoding('utf8').on('data', (text) => (this.stdout += text));
    this.process.stderr?.setEncoding('utf8').on('data', (text) => (this.stderr += text));
    this.process.on('error', (error) => (this.stderr += error.message));
    this.process.stdin?.on('error', (error) => (this.stderr += error.message));
    // Writing even nothing fails if the process has already ended.
    if (input !== undefined) this.process.stdin.end(input || undefined);
    this.exited = new Promise((resolve) => {
      this.process.once('close', (code, signal) => resolve((this.ended = { code, signal })));
    });
    onRelease(() => this.stop('SIGKILL'));
  }

  get pid() {
    return this.process.pid;
  }

  get output() {
    return this.stdout + this.stderr;
  }

  /** Waits for output that matches, and returns the match. */
  async printed(pattern, limitMs = 60_000) {
    const seen = () => pattern.exec(this.output);
    try {
      await until(() => seen() || this.ended, String(pattern), limitMs);
    } catch (cause) {
      throw new Error(`${this.command} never printed ${pattern}:\n${this.output}`, { cause });
    }
    if (!seen()) throw new Error(`${this.command} ended without ${pattern}:\n${this.output}`);
    return seen();
  }

  signal(name) {
    this.process.kill(name);
  }

  stop(signal = 'SIGINT') {
    this.signal(signal);
    return this.exited;
  }
}

/** Runs a command to its end. */
export async function run(command, args, options = {}) {
  const child = new Child(command, args, { input: '', ...options });
  const { code } = await child.exited;
  return { code, stdout: child.stdout, stderr: child.stderr };
}

/** Runs a command that has to succeed, and returns what it printed. */
export async function must(command, args, options = undefined) {
  const { code, stdout, stderr } = await run(command, args, options);
  if (code !== 0) throw new Error(`${command} ${args.join(' ')}\n${stdout}${stderr}`);
  return stdout.trim();
}
