{{- range $name, $service := include "belfry.services" . | fromJson }}
{{- $routed := or .proxied (eq .expose.by "TLSRoute") }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "belfry.metadata" (list $ $name) | nindent 2 }}
  {{- if and .expose.annotations (not $routed) }}
  annotations:
    {{- include "belfry.texts" .expose.annotations | nindent 4 }}
  {{- end }}
spec:
  type: {{ ternary "ClusterIP" .expose.by $routed }}
  {{- if eq .expose.by "LoadBalancer" }}
  {{- /* Keeps the client's address, by which subscribing is limited. */}}
  externalTrafficPolicy: {{ .expose.externalTrafficPolicy | default "Local" }}
  {{- with .expose.loadBalancerSourceRanges }}
  loadBalancerSourceRanges: {{ toJson . }}
  {{- end }}
  {{- with .expose.className }}
  loadBalancerClass: {{ toJson . }}
  {{- end }}
  {{- else if and (eq .expose.by "NodePort") .expose.externalTrafficPolicy }}
  externalTrafficPolicy: {{ .expose.externalTrafficPolicy }}
  {{- end }}
  selector:
    {{- include "belfry.selector" (list $ $name) | nindent 4 }}
  ports:
    {{- /* A service mesh takes the protocol from this name, and must not take it for HTTP. */}}
    - name: {{ ternary "http" (ternary "tls" "tcp" .tls) .proxied }}
      port: {{ .servicePort }}
      targetPort: public
      {{- if and (eq .expose.by "NodePort") (ge (int .servicePort) 30000) (le (int .servicePort) 32767) }}
      nodePort: {{ .servicePort }}
      {{- end }}
{{- end }}
---
{{- /* Apart from those above, so that no load balancer ever publishes the admin port. */}}
apiVersion: v1
kind: Service
metadata:
  {{- include "belfry.metadata" (list . "admin") | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "belfry.nodeSelector" . | nindent 4 }}
  ports:
    - { name: admin, port: 9464, targetPort: admin }
