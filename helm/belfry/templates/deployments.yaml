{{- /* A stopping pod is still sent new connections until every proxy has heard of it. */}}
{{- $pause := 5 }}
{{- range $name, $service := include "belfry.services" . | fromJson }}
{{- $selector := include "belfry.selector" (list $ $name) | fromYaml }}
{{- $drain := dig "drainSeconds" 30 .settings | ceil | int }}
{{- $requests := add (dig "requestTimeout" 10 .settings | ceil | int) 10 }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "belfry.metadata" (list $ $name) | nindent 2 }}
spec:
  {{- if not .autoscaling.enabled }}
  replicas: {{ int .replicas }}
  {{- end }}
  strategy:
    type: RollingUpdate
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  {{- if eq $name "connection" }}
  {{- /* A rollout does not wait for old pods to end, and would have them all drain at once. */}}
  minReadySeconds: {{ $drain }}
  progressDeadlineSeconds: {{ add $drain 600 }}
  {{- end }}
  selector:
    matchLabels:
      {{- toYaml $selector | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "belfry.texts" (merge (include "belfry.nodeSelector" $ | fromYaml) $selector (.podLabels | default dict)) | nindent 8 }}
      annotations:
        {{- $given := list }}
        {{- range include "belfry.credentialsOf" $name | splitList " " }}{{ $given = append $given (get $.Values.credentials .) }}{{ end }}
        {{- $checksum := dict "checksum/credentials" (toJson $given | sha256sum) }}
        {{- include "belfry.texts" (merge $checksum (.podAnnotations | default dict)) | nindent 8 }}
    spec:
      {{- include "belfry.pod" (list $ .) | nindent 6 }}
      automountServiceAccountToken: false
      {{- /* The last 10 seconds are for closing the back ends and flushing telemetry. */}}
      terminationGracePeriodSeconds: {{ add $pause $drain $requests 10 }}
      {{- range $key, $value := pick . "affinity" "priorityClassName" "serviceAccountName" }}
      {{- with $value }}
      {{ $key }}: {{ toJson . }}
      {{- end }}
      {{- end }}
      {{- with .topologySpreadConstraints }}
      topologySpreadConstraints:
        {{- range . }}
        {{- $own := dict "labelSelector" (dict "matchLabels" $selector) "matchLabelKeys" (list "pod-template-hash") }}
        - {{ toYaml (ternary . (merge (deepCopy .) $own) (hasKey . "labelSelector")) | indent 10 | trim }}
        {{- end }}
      {{- end }}
      {{- with include "belfry.awaitedBackEnds" $ }}
      initContainers:
        - {{ include "belfry.script" (list $ "await-back-ends") | indent 10 | trim }}
          env:
            - name: BACK_ENDS
              value: {{ quote . }}
      {{- end }}
      containers:
        - name: belfry
          {{- include "belfry.container" $ | nindent 10 }}
          args: [serve, {{ $name }}]
          env:
            {{- include "belfry.environment" (list $ .) | nindent 12 }}
          ports:
            - { name: public, containerPort: {{ ternary 8444 8443 (eq $name "dav") }} }
            - { name: admin, containerPort: 9464 }
            - { name: control, containerPort: 9465 }
          startupProbe:
            httpGet: { path: /healthz, port: admin }
            periodSeconds: 2
            failureThreshold: 60
          readinessProbe:
            {{- /* A cloud balancer may cut the connections of a pod that is not ready. */}}
            {{- if has $name (list "connection" "receipt") }}
            httpGet: { path: '/readyz?exclude=postgres', port: admin }
            {{- else }}
            httpGet: { path: /readyz, port: admin }
            {{- end }}
            periodSeconds: 5
            timeoutSeconds: 3
          {{- /* Patient: to restart a node that is only busy sends its clients to the others. */}}
          livenessProbe:
            httpGet: { path: /healthz, port: admin }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            preStop:
              sleep: { seconds: {{ $pause }} }
          resources:
            {{- toYaml (.resources | default dict) | nindent 12 }}
          {{- if or .tls .mounts }}
          volumeMounts:
            {{- if .tls }}
            - { name: tls, mountPath: /etc/belfry-tls, readOnly: true }
            {{- end }}
            {{- range $mount, $_ := .mounts }}
            - { name: mount-{{ $mount }}, mountPath: /etc/belfry/{{ $mount }}, readOnly: true }
            {{- end }}
      volumes:
        {{- if .tls }}
        - name: tls
          secret: { secretName: {{ include "belfry.tlsSecret" $ | toJson }} }
        {{- end }}
        {{- range $mount, $source := .mounts }}
        - name: mount-{{ $mount }}
          {{- toYaml $source | nindent 10 }}
        {{- end }}
          {{- end }}
{{- end }}
