{{- if .Values.monitoring.dashboards.enabled }}
{{- range $path, $_ := .Files.Glob "dashboards/*.json" }}
{{- $name := base $path | trimSuffix ".json" }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "belfry.metadata" (list $ (print "dashboard-" $name) $.Values.monitoring.dashboards.labels) | nindent 2 }}
data:
  {{- /* The sidecar writes the keys of all ConfigMaps into one folder. */}}
  belfry-{{ $name }}.json: |
    {{- $.Files.Get $path | trim | nindent 4 }}
{{- end }}
{{- end }}
