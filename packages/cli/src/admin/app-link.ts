import { UsageError } from '@belfry/settings';
import type { Command } from 'commander';
import type { Ask } from './ask.ts';
import { timeOf, warningLine } from './format.ts';
import { qrCode } from './qr-code.ts';

interface Link {
  url: string;
  /** In RFC 3339, as for a user's token. */
  expiresAt: string;
  warnings: string[];
}

export function addLinkCommand(app: Command, ask: Ask): void {
  app
    .command('link')
    .description("Print a URL, with its QR code, whose page turns on a user's notifications")
    .argument('<name>', 'The app')
    .argument('<user>', 'Any id; notifications to it reach each browser that has used the link')
    .option('--ttl <seconds>', 'How long the link can be used', '86400')
    .action((name: string, user: string, options: { ttl: string }) => {
      if (!/^\d{1,9}$/.test(options.ttl)) {
        throw new UsageError('--ttl must be a whole number of seconds.');
      }
      return ask(async (call): Promise<Link> => {
        const { url, expiresAt } = await call('MakeLink', { name, user, ttl: Number(options.ttl) });
        return { url, expiresAt: timeOf(expiresAt), warnings: warningsAbout(new URL(url)) };
      }, formatLink);
    });
}

function warningsAbout({ protocol, hostname }: URL): string[] {
  const remedy = 'Start Belfry with --domain, or with an https: --public-url.';
  if (/^((.+\.)?localhost|127\.[\d.]+|\[::1\])$/.test(hostname)) {
    return [`Only a browser on Belfry's own machine can open this. ${remedy}`];
  }
  return protocol === 'https:' ? [] : [`Browsers allow notifications only over HTTPS. ${remedy}`];
}

function formatLink({ url, expiresAt, warnings }: Link): string {
  return [
    `Open this on each device. Until ${expiresAt}, whoever has it can subscribe as this user.`,
    '',
    url,
    '',
    qrCode(url, process.stdout.isTTY),
    ...warnings.map(warningLine),
  ].join('\n');
}
