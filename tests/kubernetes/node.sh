#!/bin/bash
# Process 1 of the test's Kubernetes. $1 is the folder that cluster.ts has filled with its settings.
set -euo pipefail
[[ $$ == 1 ]]
cd "$1"
hostname node

# The kubelet, containerd and the network plugins write at fixed paths.
mkdir lib log
mount --bind lib /var/lib
mount --bind log /var/log
mount --bind -o ro resolv.conf /etc/resolv.conf

# A kubelet wants these values, which hold for the whole machine. It is shown copies, and is told
# not to write.
while read -r name value; do
  echo "$value" >"/run/${name#*/}"
  mount --bind -o ro "/run/${name#*/}" "/proc/sys/$name"
done <<<$'vm/overcommit_memory 1\nkernel/panic 10\nkernel/panic_on_oops 1'
mount --make-rshared /

ip link set lo up
# A bridge without an address of its own takes that of a pod, and changes it as pods come and go.
ip link add pods address 02:00:00:00:00:01 type bridge
ip address add "$NODE_ADDRESS/24" dev pods
ip link set pods up
ip route add default dev pods
# These two belong to the network namespace.
echo 1 >/proc/sys/net/ipv4/ip_forward
echo 1 >/proc/sys/net/bridge/bridge-nf-call-iptables

start() { "$@" >"log/$1.log" 2>&1 & }
start etcd --data-dir /run/etcd
start containerd --config containerd.toml
start kube-apiserver --etcd-servers http://127.0.0.1:2379 --advertise-address "$NODE_ADDRESS" \
  --tls-cert-file api.pem --tls-private-key-file api.key --token-auth-file tokens.csv \
  --authorization-mode RBAC --service-cluster-ip-range 10.96.0.0/16 \
  --service-account-issuer https://kubernetes.default.svc \
  --service-account-key-file accounts.key --service-account-signing-key-file accounts.key \
  --kubelet-preferred-address-types InternalIP
until kubectl get --raw /readyz &>/dev/null; do sleep 0.5; done
start kube-controller-manager --kubeconfig kubeconfig --leader-elect=false --secure-port 0 \
  --service-account-private-key-file accounts.key --root-ca-file ca.pem \
  --flex-volume-plugin-dir /run/volume-plugins
start kube-scheduler --kubeconfig kubeconfig --leader-elect=false --secure-port 0
start kubelet --kubeconfig kubeconfig --config kubelet.yaml --node-ip "$NODE_ADDRESS"
start kube-proxy --config kube-proxy.yaml
start coredns -conf Corefile
start traefik --entrypoints.tls.address="$NODE_ADDRESS:443" --entrypoints.tls.http.tls=true \
  --providers.kubernetesingress --global.checknewversion=false --global.sendanonymoususage=false
echo Started
wait
