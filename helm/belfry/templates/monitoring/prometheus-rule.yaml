{{- with .Values.monitoring.prometheusRule }}
{{- if .enabled }}
{{- $values := . }}
{{- $name := include "belfry.name" $ }}
{{- $selector := .selector | default (ternary (printf "job=\"%s/%s\"" $.Release.Namespace $name) "" $.Values.monitoring.serviceMonitor.enabled) }}
{{- $autoscalers := printf "namespace=\"%s\", horizontalpodautoscaler=~\"%s-(%s)\"" $.Release.Namespace $name (include "belfry.services" $ | fromJson | keys | sortAlpha | join "|") }}
{{- $unused := deepCopy (.alerts | default dict) }}
{{- $groups := list }}
{{- range ($.Files.Get "alerts/belfry.rules.yml" | fromYaml).groups }}
  {{- $rules := list }}
  {{- range $rule := .rules }}
    {{- $own := get $unused .alert | default dict }}
    {{- $_ := unset $unused .alert }}
    {{- $expr := .expr }}
    {{- if hasKey $own "threshold" }}
      {{- if not (regexMatch `\([0-9.]+\)` $expr) }}
        {{- fail (printf "Remove monitoring.prometheusRule.alerts.%s.threshold: that alert has none." .alert) }}
      {{- end }}
      {{- $expr = regexReplaceAllLiteral `\([0-9.]+\)` $expr (printf "(%s)" (toJson $own.threshold)) }}
    {{- end }}
    {{- if $selector }}
      {{- $expr = regexReplaceAll `\b(belfry_\w+|up)\{` $expr `${1}{@, ` }}
      {{- $expr = regexReplaceAll `\b(belfry_\w+|up)([^\w{]|$)` $expr `${1}{@}${2}` | replace "@" $selector }}
    {{- end }}
    {{- $_ = set . "expr" (replace `horizontalpodautoscaler=~".*belfry.*"` $autoscalers $expr) }}
    {{- with $own.for }}{{ $_ = set $rule "for" . }}{{ end }}
    {{- with $own.severity }}{{ $_ = set $rule.labels "severity" . }}{{ end }}
    {{- $_ = set .annotations "runbook_url" (replace "docs/operating/monitoring.md" $values.runbookUrl .annotations.runbook_url) }}
    {{- if dig "enabled" true $own }}{{ $rules = append $rules . }}{{ end }}
  {{- end }}
  {{- if $rules }}{{ $groups = append $groups (set . "rules" $rules) }}{{ end }}
{{- end }}
{{- range $alert, $_ := $unused }}
  {{- fail (printf "Remove monitoring.prometheusRule.alerts.%s: there is no such alert." $alert) }}
{{- end }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "belfry.metadata" (list $ "alerts" .labels) | nindent 2 }}
spec:
  groups:
    {{- toYaml $groups | nindent 4 }}
{{- end }}
{{- end }}
