{{- range $name, $service := include "belfry.services" . | fromJson }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "belfry.metadata" (list $ $name) | nindent 2 }}
spec:
  maxUnavailable: {{ toJson .maxUnavailable }}
  {{- /* Pods that cannot start must not hold up work on a machine. */}}
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "belfry.selector" (list $ $name) | nindent 6 }}
{{- end }}
