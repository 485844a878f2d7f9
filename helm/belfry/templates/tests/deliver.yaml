{{- $services := include "belfry.services" . | fromJson }}
{{- $forwards := dict }}
{{- range pick $services "ingress" "connection" "receipt" }}
  {{- if .local }}{{ $_ := set $forwards .url (printf "%s-%s:%s" (include "belfry.name" $) .name .servicePort) }}{{ end }}
{{- end }}
apiVersion: v1
kind: Pod
metadata:
  {{- include "belfry.metadata" (list . "test" (dict "sidecar.istio.io/inject" "false")) | nindent 2 }}
  annotations:
    helm.sh/hook: test
    {{- /* Kept after a success too, or `helm test --logs` would find nothing. */}}
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  {{- include "belfry.pod" (list . .Values.serviceDefaults) | nindent 2 }}
  automountServiceAccountToken: false
  restartPolicy: Never
  containers:
    - {{ include "belfry.script" (list . "deliver") | indent 6 | trim }}
      env:
        - { name: BELFRY_URL, value: {{ quote $services.connection.url }} }
        - { name: FORWARDS, value: {{ toJson $forwards | quote }} }
        {{- with include "belfry.credential" (list . "subscribeToken") }}
        {{- include "belfry.fromSecret" (list "BELFRY_SUBSCRIBE_TOKEN" (fromJson .).secret (fromJson .).key) | indent 8 }}
        {{- end }}
        {{- with include "belfry.tlsSecret" . }}
        - name: CA
          valueFrom:
            secretKeyRef: { name: {{ toJson . }}, key: ca.crt, optional: true }
        {{- end }}
