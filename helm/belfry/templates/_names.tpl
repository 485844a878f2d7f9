{{/* At most 40 characters, so that every suffix fits; a longer one keeps a digest of the whole. */}}
{{- define "belfry.name" -}}
{{- $name := ternary .Release.Name (print .Release.Name "-belfry") (contains "belfry" .Release.Name) -}}
{{- /* The name of a Service has to begin with a letter. */ -}}
{{- if regexMatch "^[0-9]" $name }}{{ $name = print "belfry-" .Release.Name }}{{ end -}}
{{- $name = .Values.fullnameOverride | default $name | replace "." "-" -}}
{{- if gt (len $name) 40 -}}
{{- $name = print (trunc 31 $name) "-" (sha256sum $name | trunc 8) -}}
{{- end -}}
{{- $name -}}
{{- end }}

{{- define "belfry.image" -}}
{{- print .Values.image.repository ":" (.Values.image.tag | default .Chart.AppVersion) -}}
{{- end }}

{{- define "belfry.tlsSecret" -}}
{{- if .Values.tls.existingSecret -}}
{{- .Values.tls.existingSecret -}}
{{- else if .Values.tls.issuerRef -}}
{{- include "belfry.name" . }}-tls
{{- else if .Values.evaluation.enabled -}}
{{- include "belfry.name" . }}-evaluation-tls
{{- end -}}
{{- end }}

{{/* Takes (list $ component). */}}
{{- define "belfry.selector" -}}
app.kubernetes.io/name: belfry
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{/* The labels of the pods that run `belfry serve`, whichever service. */}}
{{- define "belfry.nodeSelector" -}}
app.kubernetes.io/name: belfry
app.kubernetes.io/instance: {{ .Release.Name | quote }}
belfry-node: "true"
{{- end }}

{{/* Takes (list $ component), and perhaps further labels. Of two with one key, the earlier holds. */}}
{{- define "belfry.podLabels" -}}
{{- $labels := include "belfry.selector" (slice . 0 2) | fromYaml -}}
{{- range append (slice . 2) (first .).Values.commonLabels }}{{ $labels = merge $labels (. | default dict) }}{{ end -}}
{{- include "belfry.texts" $labels -}}
{{- end }}

{{/* Takes (list $ component), and perhaps further labels. The object is <name>-<component>. */}}
{{- define "belfry.metadata" -}}
{{- $ := first . -}}
{{- $component := index . 1 -}}
{{- $labels := include "belfry.selector" (list $ $component) | fromYaml -}}
{{- $_ := set $labels "app.kubernetes.io/version" $.Chart.AppVersion -}}
{{- $_ = set $labels "app.kubernetes.io/managed-by" $.Release.Service -}}
{{- $_ = set $labels "helm.sh/chart" (print $.Chart.Name "-" $.Chart.Version | replace "+" "_") -}}
{{- range append (slice . 2) $.Values.commonLabels }}{{ $labels = merge $labels (. | default dict) }}{{ end -}}
name: {{ include "belfry.name" $ }}-{{ $component }}
namespace: {{ $.Release.Namespace | quote }}
labels:
  {{- include "belfry.texts" $labels | nindent 2 }}
{{- end }}
