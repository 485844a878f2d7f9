# For CloudNativePG 1.28 or later: kubectl -n belfry apply -f postgres.yaml
apiVersion: postgresql.cnpg.io/v1
kind: Cluster
metadata:
  name: belfry-db
spec:
  # With two standbys, commits go on while one of them is away.
  instances: 3
  primaryUpdateMethod: switchover
  postgresql:
    # A commit, and so a 201, waits until a standby has the message.
    synchronous:
      method: any
      number: 1
      dataDurability: required
      # A standby is promoted only if it is sure to have every such commit.
      failoverQuorum: true
    parameters:
      # At most 11 for each node: 30 at the autoscalers' limits, and those of a rollout.
      max_connections: '400'
  bootstrap:
    initdb: { database: belfry, owner: belfry }
  storage:
    size: 50Gi
  # Snapshots of a standby's volume, in the default VolumeSnapshotClass. It is stopped for the moment,
  # so each is whole without an archive of the log.
  backup:
    target: prefer-standby
    volumeSnapshot: { online: false }
---
# A standby covers a lost machine. This covers a mistake, or the loss of them all. The subscriptions
# are what matters: no device notices that its own is gone. Old snapshots are yours to delete.
apiVersion: postgresql.cnpg.io/v1
kind: ScheduledBackup
metadata:
  name: belfry-db
spec:
  cluster: { name: belfry-db }
  method: volumeSnapshot
  # The first field is the second.
  schedule: '0 0 3 * * *'
  immediate: true
  # So that they outlive the Cluster.
  backupOwnerReference: none
