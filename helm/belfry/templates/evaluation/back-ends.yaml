{{- $users := dict "postgres" 70 "nats" 1000 "redis" 999 }}
{{- range $name, $port := include "belfry.backEnds" . | fromJson }}
{{- $selector := include "belfry.selector" (list $ $name) }}
{{- $stores := eq $name "postgres" }}
---
apiVersion: apps/v1
kind: {{ ternary "StatefulSet" "Deployment" $stores }}
metadata:
  {{- include "belfry.metadata" (list $ $name) | nindent 2 }}
spec:
  replicas: 1
  selector:
    matchLabels:
      {{- $selector | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "belfry.podLabels" (list $ $name) | nindent 8 }}
    spec:
      {{- include "belfry.pod" (list $ $.Values.serviceDefaults (get $users $name)) | nindent 6 }}
      automountServiceAccountToken: false
      containers:
        - name: {{ $name }}
          image: {{ get $.Values.evaluation.images $name | toJson }}
          {{- include "belfry.confinement" $ | nindent 10 }}
          {{- include (print "belfry.backEnd." $name) $ | nindent 10 }}
          ports:
            - { name: client, containerPort: {{ $port }} }
          resources:
            requests: { cpu: 50m, memory: {{ ternary "256Mi" "64Mi" $stores }} }
  {{- if $stores }}
      volumes:
        - { name: sockets, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
  serviceName: {{ include "belfry.name" $ }}-{{ $name }}
  volumeClaimTemplates:
    - apiVersion: v1
      kind: PersistentVolumeClaim
      metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $.Values.evaluation.storageClassName }}
        storageClassName: {{ toJson . }}
        {{- end }}
        resources:
          requests: { storage: {{ toJson $.Values.evaluation.storageSize }} }
  {{- else }}
  {{- /* Two at once would be two servers that know nothing of each other. */}}
  strategy: { type: Recreate }
  {{- end }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "belfry.metadata" (list $ $name) | nindent 2 }}
spec:
  selector:
    {{- $selector | nindent 4 }}
  ports:
    - { name: tcp, port: {{ $port }}, targetPort: client }
{{- if $.Values.networkPolicy.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "belfry.metadata" (list $ $name) | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- $selector | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: {{ $port }} }]
      from:
        - podSelector:
            matchLabels:
              {{- include "belfry.nodeSelector" $ | nindent 14 }}
{{- end }}
{{- end }}
