{{- /* A stopping pod is still sent new connections until every proxy has heard of it. */}}
{{- $pause := 5 }}
{{- range $name, $service := include "belfry.services" . | fromJson }}
{{- $selector := include "belfry.selector" (list $ $name) | fromYaml }}
{{- $drain := dig "drainSeconds" 30 .settings | ceil | int }}
{{- $requests := add (dig "requestTimeout" 10 .settings | ceil | int) 10 }}
{{- $kept := and .autoscaling.enabled (include "belfry.keptReplicas" (list $ .)) }}
{{- $probes := .probes | default dict }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "belfry.metadata" (list $ $name) | nindent 2 }}
  {{- if $kept }}
  annotations: { belfry/keeps-replicas: "true" }
  {{- end }}
spec:
  {{- if or $kept (not .autoscaling.enabled) }}
  replicas: {{ $kept | default .replicas | int }}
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
        {{- include "belfry.podLabels" (list $ $name (include "belfry.nodeSelector" $ | fromYaml) .podLabels) | nindent 8 }}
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
      {{- $awaited := include "belfry.awaitedBackEnds" $ }}
      {{- if or $awaited .initContainers }}
      initContainers:
      {{- end }}
      {{- range .initContainers }}
        - {{ toJson . }}
      {{- end }}
      {{- with $awaited }}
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
            {{- merge dict ($probes.startup | default dict) (dict "periodSeconds" 2 "failureThreshold" 60) | toYaml | nindent 12 }}
          {{- /*
          A pod stays ready without the database, so that it can answer 503. A proxy with no pod left
          may answer 404, which makes senders delete subscriptions. One that has not started is not ready.
          */}}
          readinessProbe:
            httpGet: { path: '/readyz?exclude=postgres', port: admin }
            {{- merge dict ($probes.readiness | default dict) (dict "periodSeconds" 5 "timeoutSeconds" 3) | toYaml | nindent 12 }}
          {{- /* Patient: to restart a node that is only busy sends its clients to the others. */}}
          livenessProbe:
            httpGet: { path: /healthz, port: admin }
            {{- merge dict ($probes.liveness | default dict) (dict "periodSeconds" 10 "timeoutSeconds" 5 "failureThreshold" 6) | toYaml | nindent 12 }}
          lifecycle:
            preStop:
              sleep: { seconds: {{ $pause }} }
          resources:
            {{- toYaml (.resources | default dict) | nindent 12 }}
          volumeMounts:
            {{- if .tls }}
            - { name: tls, mountPath: /etc/belfry-tls, readOnly: true }
            {{- end }}
            {{- range $mount, $_ := .mounts }}
            - { name: mount-{{ $mount }}, mountPath: /etc/belfry/{{ $mount }}, readOnly: true }
            {{- end }}
            - { name: credentials, mountPath: /etc/belfry-credentials, readOnly: true }
        {{- range .sidecars }}
        - {{ toJson . }}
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
        - {{ include "belfry.credentialsVolume" (list $ $name) | indent 10 | trim }}
{{- end }}
