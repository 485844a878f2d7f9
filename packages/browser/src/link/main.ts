import { LinkPage } from './link-page.ts';

interface TrustedTypes {
  createPolicy(name: string, rules: { createScriptURL(url: string): string | null }): unknown;
}

// The content policy lets no text become a script, so the worker's URL has to be vouched for.
const worker = new URL('worker.js', location.href).href;
(window as { trustedTypes?: TrustedTypes }).trustedTypes?.createPolicy('default', {
  createScriptURL: (url) => (url === worker ? url : null),
});

void new LinkPage().open();
