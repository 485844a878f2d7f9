import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const nodeAddress = '10.244.0.1';
const podRange = '10.244.0.0/24';

/** The files that node.sh starts its programs with. `hosts` are the names of the world outside. */
export function nodeSettings(folder, authority, hosts) {
  const token = randomUUID();
  const { cert, key } = authority.issue(`IP:127.0.0.1,IP:${nodeAddress},IP:10.96.0.1`);
  const kubeconfig = join(folder, 'kubeconfig');
  const pem = { type: 'pkcs1', format: 'pem' };
  return {
    'ca.pem': authority.ca,
    'api.pem': readFileSync(cert, 'utf8'),
    'api.key': readFileSync(key, 'utf8'),
    'accounts.key': generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export(pem),
    'tokens.csv': `${token},admin,admin,system:masters\n`,
    'resolv.conf': `nameserver ${nodeAddress}\n`,
    kubeconfig: {
      apiVersion: 'v1',
      kind: 'Config',
      'current-context': 'test',
      contexts: [{ name: 'test', context: { cluster: 'test', user: 'admin' } }],
      users: [{ name: 'admin', user: { token } }],
      clusters: [
        {
          name: 'test',
          cluster: { server: 'https://127.0.0.1:6443', 'certificate-authority': authority.caPath },
        },
      ],
    },
    'kubelet.yaml': {
      apiVersion: 'kubelet.config.k8s.io/v1beta1',
      kind: 'KubeletConfiguration',
      authentication: { anonymous: { enabled: true }, webhook: { enabled: false } },
      authorization: { mode: 'AlwaysAllow' },
      clusterDNS: [nodeAddress],
      clusterDomain: 'cluster.local',
      // So that a changed Secret soon reaches its files.
      syncFrequency: '3s',
      volumePluginDir: '/run/volume-plugins',
      failCgroupV1: false,
      failSwapOn: false,
      // The rest keeps it from changing the machine, and from judging the machine's disk and memory.
      protectKernelDefaults: true,
      oomScoreAdj: 0,
      makeIPTablesUtilChains: false,
      imageGCHighThresholdPercent: 100,
      evictionHard: { 'memory.available': '1Mi' },
    },
    'kube-proxy.yaml': {
      apiVersion: 'kubeproxy.config.k8s.io/v1alpha1',
      kind: 'KubeProxyConfiguration',
      clientConnection: { kubeconfig },
      mode: 'nftables',
      clusterCIDR: podRange,
      oomScoreAdj: 0,
      // With zeros it leaves the machine's table of connections as it is.
      conntrack: { maxPerCore: 0, tcpEstablishedTimeout: '0s', tcpCloseWaitTimeout: '0s' },
    },
    'containerd.toml': `version = 2
      [plugins."io.containerd.internal.v1.opt"]
      path = "/run/containerd-opt"
      [plugins."io.containerd.grpc.v1.cri"]
      sandbox_image = "docker.io/library/pause:test"
      restrict_oom_score_adj = true
      disable_apparmor = true
      disable_hugetlb_controller = true
      cni = { bin_dir = "/usr/lib/cni", conf_dir = "${folder}" }`,
    'pods.conflist': {
      cniVersion: '1.0.0',
      name: 'pods',
      plugins: [
        {
          type: 'bridge',
          bridge: 'pods',
          isDefaultGateway: true,
          hairpinMode: true,
          ipam: { type: 'host-local', subnet: podRange },
        },
      ],
    },
    Corefile: `. {
      bind ${nodeAddress}
      kubernetes cluster.local {
        kubeconfig ${kubeconfig} test
      }
      hosts /dev/null example.org {
        ${Object.entries(hosts)
          .map(([name, address]) => `${address} ${name}`)
          .join('\n')}
      }
    }`,
  };
}
