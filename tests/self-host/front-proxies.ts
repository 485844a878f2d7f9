// The real nginx and Caddy, on the configurations of docs/guides/self-host.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/belfry/command.ts';
import { runCaddy, runNginx } from '../support/servers/front.ts';
import { exampleOf } from '../support/manual.ts';

const page = 'self-host.md';

/** The directive that the page names in its running text. */
function directive(name) {
  return new RegExp(`\`(${name} [^\`]+)\``).exec(
    readFileSync(join(root, 'docs/guides', page), 'utf8'),
  )[1];
}

function swap(text, pairs) {
  return pairs.reduce((edited, [from, to]) => {
    const next = edited.replace(from, () => to);
    if (next === edited) throw new Error(`The recipe has no ${from}:\n${edited}`);
    return next;
  }, text);
}

/** `path` is `none`, `kept` or `stripped`. `around` is what the operator's other settings say. */
export function startNginx({ port, node, certificate, path, around = '' }) {
  const location =
    exampleOf(page, 'location ~') + (path === 'stripped' ? directive('rewrite') : '');
  const server = swap(exampleOf(page, 'proxy_pass'), [
    ['listen 443', `listen 127.0.0.1:${port}`],
    // Not every machine that runs the tests has IPv6.
    ['listen [::]:443', `listen 127.0.0.2:${port}`],
    ['server_name push.example.org', 'server_name localhost'],
    [/\S+fullchain.pem/, certificate.cert],
    [/\S+privkey.pem/, certificate.key],
    [':8443', `:${node.settings.port}`],
    ...(path === 'none' ? [] : [['location / {', location]]),
  ]);
  return runNginx(`gzip on; ${around}\n${server}`, [{ port }]);
}

export function startCaddy({ port, node, certificate, path, around = '' }) {
  const stripping = [['reverse_proxy', `${directive('uri')}\nreverse_proxy`]];
  const underPath = swap(exampleOf(page, '@belfry'), path === 'stripped' ? stripping : []);
  const own = `bind 127.0.0.1\ntls ${certificate.cert} ${certificate.key}\n${around}`;
  const site = swap(exampleOf(page, 'push.example.org {'), [
    ['push.example.org {', `localhost:${port} {\n${own}`],
    ...(path === 'none' ? [] : [[/reverse_proxy .*/, `${underPath}\nrespond "Another site" 404`]]),
    ['127.0.0.1:8443', `127.0.0.1:${node.settings.port}`],
  ]);
  return runCaddy(site, [{ port }]);
}
