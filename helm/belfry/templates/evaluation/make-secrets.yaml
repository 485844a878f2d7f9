{{- define "belfry.hookMetadata" -}}
{{ include "belfry.metadata" (list (first .) "make-secrets") }}
annotations:
  helm.sh/hook: pre-install,pre-upgrade
  helm.sh/hook-weight: {{ last . | quote }}
  helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
{{- end }}

{{- if .Values.evaluation.enabled }}
{{- $name := include "belfry.name" . }}
{{- $hosts := include "belfry.certifiedHosts" . | fromJson }}
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "belfry.hookMetadata" (list . 0) | nindent 2 }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  {{- include "belfry.hookMetadata" (list . 0) | nindent 2 }}
rules:
  - { apiGroups: [""], resources: [secrets], verbs: [create] }
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  {{- include "belfry.hookMetadata" (list . 1) | nindent 2 }}
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: Role, name: {{ $name }}-make-secrets }
subjects:
  - { kind: ServiceAccount, name: {{ $name }}-make-secrets, namespace: {{ quote .Release.Namespace }} }
---
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "belfry.hookMetadata" (list . 2) | nindent 2 }}
spec:
  backoffLimit: 3
  template:
    metadata:
      labels:
        {{- /* A sidecar would keep the Job from ending. */}}
        {{- include "belfry.podLabels" (list . "make-secrets" (dict "sidecar.istio.io/inject" "false")) | nindent 8 }}
    spec:
      {{- include "belfry.pod" (list . .Values.serviceDefaults) | nindent 6 }}
      restartPolicy: Never
      serviceAccountName: {{ $name }}-make-secrets
      containers:
        - {{ include "belfry.script" (list . "make-secrets") | indent 10 | trim }}
          env:
            - { name: NODE_EXTRA_CA_CERTS, value: /var/run/secrets/kubernetes.io/serviceaccount/ca.crt }
            - { name: TOKEN_FILE, value: /var/run/secrets/kubernetes.io/serviceaccount/token }
            - { name: TMPDIR, value: /scratch }
            - { name: NAMESPACE, value: {{ quote .Release.Namespace }} }
            - { name: LABELS, value: {{ include "belfry.podLabels" (list . "evaluation") | fromYaml | toJson | quote }} }
            - { name: CREDENTIALS_SECRET, value: {{ $name }}-evaluation }
            {{- if not (or .Values.tls.existingSecret .Values.tls.issuerRef) }}
            - { name: TLS_SECRET, value: {{ include "belfry.tlsSecret" . }} }
            - { name: TLS_HOSTS, value: {{ concat $hosts.names $hosts.addresses | toJson | quote }} }
            {{- end }}
          volumeMounts:
            - { name: scratch, mountPath: /scratch }
      volumes:
        - name: scratch
          emptyDir: { medium: Memory }
{{- end }}
