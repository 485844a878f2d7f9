// Imports run one way. Each part is listed with all that it may import.
const base = ['protocol', 'tasks'];
const serving = ['protocol', 'settings', 'listener', 'delivery', 'shared-routes'];
const allowed = {
  'packages/protocol': [],
  'packages/file-owner': [],
  'packages/signals': [],
  'packages/browser': [],
  'packages/tasks': ['protocol'],
  'packages/settings': ['protocol'],
  'packages/client': ['protocol'],
  'packages/bench': ['protocol'],
  'packages/store': base,
  'packages/cluster': base,
  'packages/telemetry': ['protocol', 'settings'],
  'packages/certificates': [...base, 'file-owner', 'settings'],
  'packages/listener': [...base, 'settings', 'certificates'],
  'packages/embedded-postgres': [...base, 'file-owner', 'store'],
  'packages/delivery': [...base, 'store', 'cluster'],
  'packages/broadcasts': [...base, 'store', 'cluster'],
  'packages/outbound': [...base, 'store', 'delivery'],
  'packages/fanout': [...base, 'store', 'delivery', 'outbound'],
  'packages/console': ['protocol', 'settings', 'certificates', 'listener', 'delivery'],
  'packages/shared-routes': [...serving, 'broadcasts'],
  'services/bridge': [...serving, 'tasks', 'store', 'outbound'],
  'services/notify': [...serving, 'tasks', 'store', 'cluster', 'outbound'],
  'services/(?!bridge|notify)[^/]+': [...serving, 'fanout'],
};

export default {
  forbidden: [
    ...Object.entries(allowed).map(([part, imports]) => ({
      name: `layer of ${part}`,
      severity: 'error',
      from: { path: `^(${part})/src/` },
      to: {
        path: '^(packages|services|tests|tools)/',
        pathNot: ['^$1/', ...imports.map((name) => `^packages/${name}/src/index\\.ts$`)],
      },
    })),
    {
      name: 'protocol does no I/O',
      severity: 'error',
      from: { path: '^packages/protocol/src/' },
      to: { dependencyTypes: ['core'], pathNot: '^(crypto|util)$' },
    },
    { name: 'no circles, not even of types', severity: 'error', from: {}, to: { circular: true } },
    // Jest gives tests that one itself.
    {
      name: 'resolvable',
      severity: 'error',
      from: {},
      to: { couldNotResolve: true, pathNot: '^@jest/globals$' },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '(^|/)(generated|dist)/' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default'],
    },
  },
};
