import { minimal } from '../support/containers/chart-values.ts';
import { Helm } from '../support/containers/helm.ts';

const helm = new Helm();

function refusalOf(values, ...settings) {
  const flags = settings.flatMap((one) => ['--set', one]);
  return helm.render(values, { flags }).then(
    () => 'It rendered.',
    ({ message }) => message,
  );
}

test('with no values, the render names all that is missing, and the way to a trial', async () => {
  const refusal = await refusalOf([]);
  expect([...refusal.matchAll(/^Set (\S+) to .*\.$/gm)].map(([, value]) => value)).toEqual([
    'credentials.clusterToken.existingSecret',
    'credentials.databaseUrl.existingSecret',
    'credentials.natsUrl.existingSecret',
    'credentials.redisUrl.existingSecret',
    'tls.existingSecret',
    'services.connection.url',
    'services.ingress.url',
    'services.receipt.url',
  ]);
  expect(refusal).toContain('--set evaluation.enabled=true');
});

test.each([
  ['credentials.natsUrl.value=nats://a', 'or credentials.natsUrl.value, not both.'],
  ['tls.issuerRef.name=acme', 'Set tls.existingSecret or tls.issuerRef, not both.'],
  ['tls.existingSecret=,tls.issuerRef.kind=Issuer', 'Set tls.issuerRef.name to'],
  ['services.gateway.enabled=true', 'Set credentials.gatewayToken.existingSecret to'],
  ['services.notify.enabled=true', 'Set services.notify.url to'],
  ['serviceDefaults.settings.notifyUrl=https://a.example.org', 'and use services.notify.url.'],
  ['services.dav.enabled=true', 'Set services.dav.upstream to'],
  ['services.bridge.enabled=true', 'Set services.bridge.appsSecret to'],
  ['serviceDefaults.settings.bridgeApps=/apps.json', 'and use services.bridge.appsSecret.'],
  ['services.receipt.url=https://PUSH.example.org:443', 'services.ingress.url is the same.'],
  ['services.ingress.url=http://push.example.org', 'Set services.ingress.url to an https:// URL'],
  [
    'services.receipt.url=https://push.example.org,services.receipt.expose.by=Ingress',
    'To share it, expose both by Ingress',
  ],
  [
    'serviceDefaults.expose.by=Ingress,services.dav.enabled=true,services.dav.url=https://push.example.org',
    'services.dav.url is the same.',
  ],
  ['services.ingress.expose.by=HTTPRoute', 'Set services.ingress.expose.parentRefs to'],
  ['services.ingress.expose.by=Ingress,services.ingress.url=https://[::1]', 'with a DNS name'],
  ['services.connection.replicas=11', 'from 1 to its autoscaling.maxReplicas (10)'],
  ['services.connection.settings.proxyProtocol=true', 'connection.settings.trustedProxy to'],
  ['serviceDefaults.settings.clusterToken=a', 'and use credentials.clusterToken.'],
  ['serviceDefaults.settings.adminPort=1', 'Remove settings.adminPort, which the chart sets.'],
  ['serviceDefaults.settings.runtime=bun', 'and use runtime.'],
  ['serviceDefaults.env.BELFRY_DRAIN_SECONDS=900', 'Remove env.BELFRY_DRAIN_SECONDS'],
])('%s is refused with "%s"', async (setting, sentence) => {
  expect(await refusalOf(minimal, setting)).toContain(sentence);
});

test.each([
  ['evaluaton.enabled=true', 'evaluaton'],
  ['services.connection.replica=3', 'replica'],
  ['services.connection.runtime=deno', 'runtime'],
  ['services.ingress.enabled=false', 'enabled'],
  ['serviceDefaults.autoscaling.maxReplicas=many', 'maxReplicas'],
  ['services.ingress.url=https://example.org/push', 'url'],
])('the schema refuses %s', async (setting, name) => {
  expect(await refusalOf(minimal, setting)).toMatch(new RegExp(`the schema.*${name}`, 's'));
});
