import { flagOf, letsEncrypt, serveSchema, UsageError, type Settings } from '@belfry/settings';

/** The port on which a CA checks that a name is ours (RFC 8737 section 3). */
export const challengePort = 443;

/** The settings of `belfry serve`, with the defaults that `--domain` brings. */
export function schemaFor(domain: string | undefined): typeof serveSchema {
  if (domain === undefined) return serveSchema;
  const { host, port } = serveSchema;
  return {
    ...serveSchema,
    host: { ...host, default: '::' },
    port: { ...port, default: String(challengePort) },
  };
}

export function directoryOf({ acmeDirectory }: Settings): string {
  return acmeDirectory ?? letsEncrypt;
}

export function checkDomain(settings: Settings, clustered: boolean): void {
  const mistake = mistakeIn(settings, clustered);
  if (mistake) throw new UsageError(mistake);
}

function mistakeIn(settings: Settings, clustered: boolean): string | undefined {
  const { domain } = settings;
  if (domain === undefined) {
    const idle = (['acmeEmail', 'acmeDirectory', 'acmeEab'] as const).find(
      (name) => settings[name],
    );
    return idle && `${flagOf(idle)} has no use without --domain.`;
  }
  const instead = `Give --public-url https://${domain} in place of --domain`;
  if (settings.tls === 'off') {
    return `--domain gets a certificate, which has no use with --tls off. ${instead}.`;
  }
  if (settings.tlsCert) {
    return `--domain gets a certificate, and --tls-cert gives one. ${instead}, or leave out --tls-cert and --tls-key.`;
  }
  if (clustered) {
    return `--domain is for one process alone: in a cluster, the CA's challenge may reach any node. ${instead}, with --tls-cert.`;
  }
  const isPrivate = /^[^.]+$|\.(localhost|local|lan|internal|test|invalid|home\.arpa)$/.test(
    domain,
  );
  if (isPrivate && !settings.acmeDirectory) {
    return `Let's Encrypt issues no certificate for ${domain}, which is not a public name. Give a public one, or your own CA with --acme-directory.`;
  }
  return undefined;
}
