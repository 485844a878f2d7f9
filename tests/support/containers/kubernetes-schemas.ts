const packages = {
  'cert-manager.io': '@kubernetes-models/cert-manager',
  'gateway.networking.k8s.io': '@kubernetes-models/gateway-api',
  'monitoring.coreos.com': '@kubernetes-models/prometheus-operator',
};

/** What the schema of its kind has against an object, unknown fields included. */
export async function schemaProblems(object) {
  const { apiVersion, kind, metadata } = object;
  const from = packages[apiVersion.split('/')[0]] ?? 'kubernetes-models';
  const { [kind]: Model } = await import(`${from}/${apiVersion}/${kind}`);
  // The schemas let unknown fields pass. But a field that the validator never reads is one.
  const unread = new Set();
  const problems = [];
  try {
    Model.prototype.validate.call(watched(object, '', unread));
  } catch (error) {
    problems.push(error.message);
  }
  problems.push(...[...unread].map((path) => `${path} is unknown`));
  return problems.map((problem) => `${kind} ${metadata.name}: ${problem}`);
}

function watched(value, path, unread) {
  if (typeof value !== 'object' || value === null) return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [key, inner] of Object.entries(value)) {
    unread.add(`${path}/${key}`);
    copy[key] = watched(inner, `${path}/${key}`, unread);
  }
  return new Proxy(copy, {
    get: (target, key) => (unread.delete(`${path}/${String(key)}`), target[key]),
  });
}
