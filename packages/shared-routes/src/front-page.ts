import { hash } from 'node:crypto';
import type { OutgoingHttpHeaders } from 'node:http';

interface Page {
  headers: OutgoingHttpHeaders;
  body: Buffer;
}

const icon =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" ' +
  'rx="7" fill="#b4530a"/><path fill="#fff" d="M16 5.5a1.6 1.6 0 0 1 1.6 1.7c3.4.8 5 3.6 5 7.3 0 ' +
  '3.6.9 5.2 2.6 6.5v1.5H6.8V21c1.7-1.3 2.6-2.9 2.6-6.5 0-3.7 1.6-6.5 5-7.3A1.6 1.6 0 0 1 16 ' +
  '5.5zM13.2 24h5.6a2.8 2.8 0 0 1-5.6 0z"/></svg>';

const style = `
:root { color-scheme: light dark; --page: #f5f4f1; --card: #fff; --rule: #e2dfd9; --text: #1f1d1a;
  --accent: #b4530a }
@media (prefers-color-scheme: dark) {
  :root { --page: #131416; --card: #1c1e21; --rule: #303338; --text: #e9e7e3; --accent: #f2a456 }
}
body { max-width: 40rem; margin: auto; padding: 1.5rem 1rem; background: var(--page);
  color: var(--text); font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { display: flex; align-items: center; gap: 0.6rem; margin: 0; font-size: 1.6rem }
h2 { margin: 0; font-size: 1.1rem }
p { margin: 0.5rem 0 0 }
section { margin-top: 1rem; padding: 1rem; border: 1px solid var(--rule); border-radius: 0.5rem;
  background: var(--card) }
code { font: 0.9em ui-monospace, monospace }
.notice { border-color: var(--accent) }
.url { display: block; margin-top: 0.5rem; padding: 0.6rem 0.75rem; border-radius: 0.35rem;
  background: var(--page); color: var(--accent); -webkit-user-select: all; user-select: all }
`;

const policy = [
  "default-src 'none'",
  `style-src 'sha256-${hash('sha256', style, 'base64')}'`,
  'img-src data:',
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const invitation = `<section class="notice">
<h2>You need an invitation</h2>
<p>This service is private. Ask whoever runs it for a link. It ends in <code>?token=</code> and a
secret, which goes in the place of <code>YOUR-TOKEN</code> below. If such a link brought you here,
it is in the address bar.</p>
</section>`;

const withoutTls = `<p>This address has no TLS, so also set
<code>dom.push.testing.allowInsecureServerURL</code> to true.</p>`;

/** What a browser is shown at `/`. It is made from settings alone, and so echoes no request. */
export function frontPage(connectionUrl: string, needsInvitation: boolean): Page {
  const url = escapeHtml(connectionUrl);
  const ending = needsInvitation ? '/?token=YOUR-TOKEN' : '/';
  const forApps = `<code class="url">${needsInvitation ? url + ending : url}</code>`;
  const iconUrl = `data:image/svg+xml,${encodeURIComponent(icon)}`;
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>Belfry push service</title>
<link rel="icon" href="${iconUrl}">
<style>${style}</style>
<main>
<h1><img src="${iconUrl}" alt="" width="36" height="36">Belfry</h1>
<p>This is a push service. Websites and apps send their notifications here, and it keeps each one
until your device has it or it expires.</p>
${needsInvitation ? invitation : ''}
<section>
<h2>Android</h2>
<p>Install Sunup, which passes notifications to apps that use UnifiedPush. Set its server to:</p>
${forApps}
</section>
<section>
<h2>Firefox on a computer</h2>
<p>Open <code>about:config</code>, and set <code>dom.push.serverURL</code> to:</p>
<code class="url">${url.replace(/^http/, 'ws')}${ending}</code>
${url.startsWith('http:') ? withoutTls : ''}
<p>Each site then has to subscribe again. Other browsers cannot change their push service.</p>
</section>
<section>
<h2>KDE Plasma</h2>
<p>In System Settings, choose the push provider “Mozilla WebPush”, and give it:</p>
${forApps}
</section>
</main>
</html>
`;
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': policy,
    'x-content-type-options': 'nosniff',
    // The address that opened it may hold an invitation.
    'referrer-policy': 'no-referrer',
    'cache-control': 'no-store',
    vary: 'Accept',
  };
  return { headers, body: Buffer.from(html) };
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
