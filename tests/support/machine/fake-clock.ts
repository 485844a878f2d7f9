import * as fs from 'node:fs';
import { join } from 'node:path';
import { must } from '../child.ts';
import { scratchFolder } from '../scratch.ts';

/** A clock for the processes that are given its `env`. The machine's own is left alone. */
export class FakeClock {
  #folder = scratchFolder();
  #path = join(this.#folder, 'offset');

  static async create() {
    const clock = new FakeClock();
    fs.chmodSync(clock.#folder, 0o755);
    clock.set('+0');
    clock.env = {
      LD_PRELOAD: await must('faketime', ['-m', '-f', '+0', 'printenv', 'LD_PRELOAD']),
      FAKETIME_TIMESTAMP_FILE: clock.#path,
      FAKETIME_NO_CACHE: '1',
      FAKETIME_DONT_FAKE_MONOTONIC: '1',
      FAKETIME_DISABLE_SHM: '1',
    };
    return clock;
  }

  /** `offset` is such as `+61d` or `-1h`. */
  set(offset) {
    fs.writeFileSync(`${this.#path}.new`, offset, { mode: 0o644 });
    fs.renameSync(`${this.#path}.new`, this.#path);
  }

  /** Has a `Postgres` that is not started yet go by this clock. */
  giveTo(postgres) {
    const variables = Object.entries(this.env).map(([name, value]) => `${name}='${value}'`);
    const script = `#!/bin/sh\n${variables.join(' ')} exec ${postgres.binaries}/bin/postgres "$@"\n`;
    fs.mkdirSync(join(this.#folder, 'bin'), { mode: 0o755 });
    fs.writeFileSync(join(this.#folder, 'bin/postgres'), script, { mode: 0o755 });
    return Object.assign(postgres, { binaries: this.#folder });
  }
}
