{{- $pathsOf := dict
  "ingress" (list "/push" "/message" "/_matrix/push") "receipt" (list "/receipt-subscription")
  "notify" (list "/api/v1") "bridge" (list "/v1") "gateway" (list "/gateway") }}
{{- range $name, $members := include "belfry.sites" . | fromJson }}
{{- with first $members }}
{{- $by := .expose.by }}
{{- $backends := list }}
{{- $annotations := dict }}
{{- range $members }}
  {{- $streams := has .name (list "connection" "receipt") }}
  {{- $paths := ternary (list "/") (get $pathsOf .name | default list) (eq .name $name) }}
  {{- $backends = append $backends (dict "name" (print (include "belfry.name" $) "-" .name) "port" .servicePort "paths" $paths "streams" $streams) }}
  {{- $annotations = merge $annotations (.expose.annotations | default dict) }}
{{- end }}
{{- /* Pings come every 45 s, within nginx's default of 60 s. This leaves room for a longer interval. */}}
{{- if and (eq $by "Ingress") (has $name (list "connection" "receipt")) }}
  {{- $annotations = merge $annotations (dict "nginx.ingress.kubernetes.io/proxy-read-timeout" "3600" "nginx.ingress.kubernetes.io/proxy-send-timeout" "3600") }}
{{- end }}
{{- if has $by (list "Ingress" "HTTPRoute" "TLSRoute") }}
---
{{- if eq $by "Ingress" }}
apiVersion: networking.k8s.io/v1
{{- else if and (eq $by "TLSRoute") (not ($.Capabilities.APIVersions.Has "gateway.networking.k8s.io/v1/TLSRoute")) ($.Capabilities.APIVersions.Has "gateway.networking.k8s.io/v1alpha2/TLSRoute") }}
apiVersion: gateway.networking.k8s.io/v1alpha2
{{- else }}
apiVersion: gateway.networking.k8s.io/v1
{{- end }}
kind: {{ $by }}
metadata:
  {{- include "belfry.metadata" (list $ $name) | nindent 2 }}
  {{- with $annotations }}
  annotations:
    {{- include "belfry.texts" . | nindent 4 }}
  {{- end }}
spec:
  {{- if eq $by "Ingress" }}
  {{- with .expose.className }}
  ingressClassName: {{ toJson . }}
  {{- end }}
  tls:
    - hosts: [{{ quote .host }}]
      secretName: {{ include "belfry.tlsSecret" $ | toJson }}
  rules:
    - host: {{ quote .host }}
      http:
        paths:
          {{- range $backend := $backends }}
          {{- range .paths }}
          - path: {{ . }}
            pathType: Prefix
            backend:
              service:
                name: {{ $backend.name }}
                port: { number: {{ $backend.port }} }
          {{- end }}
          {{- end }}
  {{- else }}
  parentRefs:
    {{- toYaml .expose.parentRefs | nindent 4 }}
  hostnames: [{{ quote .host }}]
  rules:
    {{- range $backends }}
    - backendRefs:
        - { name: {{ .name }}, port: {{ .port }} }
      {{- if gt (len $backends) 1 }}
      matches:
        {{- range .paths }}
        - path: { type: PathPrefix, value: {{ . }} }
        {{- end }}
      {{- end }}
      {{- if and .streams (eq $by "HTTPRoute") }}
      {{- /* An event stream is one response that never ends. */}}
      timeouts: { request: 0s }
      {{- end }}
    {{- end }}
  {{- end }}
{{- end }}
{{- end }}
{{- end }}
