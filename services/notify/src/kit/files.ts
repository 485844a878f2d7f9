import { hash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { OutgoingHttpHeaders } from 'node:http';
import { extname } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Exchange } from '@belfry/listener';

interface File {
  plain: Buffer;
  gzipped: Buffer;
  etag: string;
}

const types: Partial<Record<string, string>> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.png': 'image/png',
};

/** What is built into dist/browser, beside the dist/lib that this code runs from. */
export class BrowserFiles {
  readonly #files = new Map<string, File>();

  /** A browser asks each time whether it has changed, so that an upgrade reaches it at once. */
  async send(exchange: Exchange, name: string, more: OutgoingHttpHeaders = {}): Promise<undefined> {
    const { plain, gzipped, etag } = this.#files.get(name) ?? (await this.#read(name));
    const headers = {
      ...more,
      'content-type': types[extname(name)],
      'x-content-type-options': 'nosniff',
      'cache-control': 'no-cache',
      vary: 'Accept-Encoding',
      etag: `W/${etag}`,
    };
    if (exchange.header('if-none-match')?.includes(etag)) exchange.respond(304, headers);
    else if (!takesGzip(exchange)) exchange.respond(200, headers, plain);
    else exchange.respond(200, { ...headers, 'content-encoding': 'gzip' }, gzipped);
  }

  async #read(name: string): Promise<File> {
    const plain = await readFile(new URL(`../browser/${name}`, import.meta.url));
    const etag = `"${hash('sha256', plain, 'base64url').slice(0, 22)}"`;
    const file = { plain, gzipped: gzipSync(plain), etag };
    this.#files.set(name, file);
    return file;
  }
}

function takesGzip(exchange: Exchange): boolean {
  return /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(exchange.header('accept-encoding') ?? '');
}
