{{/* Takes (list $ service). */}}
{{- define "belfry.environment" -}}
{{- $ := first . -}}
{{- $service := last . -}}
{{- $services := include "belfry.services" $ | fromJson -}}
- name: BELFRY_NODE_NAME
  valueFrom: { fieldRef: { fieldPath: metadata.name } }
- name: BELFRY_ADVERTISE_HOST
  valueFrom: { fieldRef: { fieldPath: status.podIP } }

{{- range include "belfry.credentialsOf" $service.name | splitList " " }}{{ include "belfry.credentialVariable" (list $ .) }}{{ end }}

{{- $address := $service.listenAddress }}
{{- $settings := dict "host" $address "adminHost" $address "controlHost" $address }}
{{- $settings = merge $settings (dict "port" 8443 "adminPort" 9464 "controlPort" 9465) }}
{{- $_ := set $settings "publicUrl" $services.connection.url }}
{{- /* So that turning on an optional service does not replace the other pods. */}}
{{- if ne $service.name "notify" }}{{ $services = omit $services "notify" }}{{ end }}
{{- if eq $service.name "bridge" }}
  {{- $_ = set $settings "bridgeApps" "/etc/belfry/bridge-apps/apps.json" }}
{{- else }}
  {{- $services = omit $services "bridge" }}
{{- end }}
{{- if not (has $service.name (list "gateway" "dav")) }}{{ $services = omit $services "gateway" "dav" }}{{ end }}
{{- range $services }}{{ $_ = set $settings (print .name "Url") .url }}{{ end }}
{{- if $service.tls }}
  {{- $settings = merge $settings (dict "tlsCert" "/etc/belfry-tls/tls.crt" "tlsKey" "/etc/belfry-tls/tls.key") }}
{{- else }}
  {{- $_ = set $settings "tls" "off" }}
{{- end }}
{{- if eq $service.name "dav" }}
  {{- $settings = merge $settings (dict "davPort" 8444 "davUpstream" $service.upstream) }}
{{- end }}
{{- if and (eq $service.name "connection") (not (hasKey $service.settings "rebalance")) }}
  {{- $_ = set $settings "rebalance" true }}
{{- end }}
{{- with $service.runtime }}{{ $_ = set $settings "runtime" . }}{{ end }}
{{- range $name, $value := merge $settings $service.settings }}
- name: {{ include "belfry.variable" $name }}
  value: {{ include "belfry.literal" $value }}
{{- end }}
{{- include "belfry.otherVariables" (mergeOverwrite (dict "OTEL_SERVICE_NAME" (print "belfry-" $service.name)) ($service.env | default dict)) }}
{{- end }}

{{- define "belfry.otherVariables" -}}
{{- range $name, $value := . }}
- name: {{ toJson $name }}
  {{- if kindIs "map" $value }}
  valueFrom: {{ toJson $value.valueFrom }}
  {{- else }}
  value: {{ include "belfry.literal" $value }}
  {{- end }}
{{- end }}
{{- end }}

{{/* The credentials that the named service is given. The gateway and the DAV front both relay. */}}
{{- define "belfry.credentialsOf" -}}
databaseUrl natsUrl redisUrl clusterToken subscribeToken broadcastSource
{{- if eq . "gateway" }} gatewayToken{{ end }}
{{- if has . (list "gateway" "dav") }} gatewayUpstream{{ end }}
{{- end }}

{{/* Takes (list $ name). The `secret` and `key` that hold a credential, as JSON; empty if none does. */}}
{{- define "belfry.credential" -}}
{{- $ := first . -}}
{{- $name := last . -}}
{{- /* With --reuse-values, a credential that the previous chart did not have is absent. */ -}}
{{- $given := get $.Values.credentials $name | default dict -}}
{{- if $given.existingSecret -}}
  {{- dict "secret" $given.existingSecret "key" $given.key | toJson -}}
{{- else if $given.value -}}
  {{- dict "secret" (print (include "belfry.name" $) "-credentials") "key" (kebabcase $name) | toJson -}}
{{- else if and $.Values.evaluation.enabled (has $name (list "clusterToken" "gatewayToken")) -}}
  {{- dict "secret" (print (include "belfry.name" $) "-evaluation") "key" (kebabcase $name) | toJson -}}
{{- end -}}
{{- end }}

{{/* Takes (list $ name). The variable that gives a credential to a node, if there is one to give. */}}
{{- define "belfry.credentialVariable" -}}
{{- $ := first . -}}
{{- $name := last . -}}
{{- $variable := include "belfry.variable" $name -}}
{{- $prefix := include "belfry.name" $ -}}
{{- $backEnds := dict
  "databaseUrl" (list "postgres" "postgres://belfry:$(%s)@%s-postgres:5432/belfry")
  "natsUrl" (list "nats" "nats://belfry:$(%s)@%s-nats:4222")
  "redisUrl" (list "redis" "redis://:$(%s)@%s-redis:6379") }}
{{- if include "belfry.credential" . }}
- name: {{ $variable }}_FILE
  value: /etc/belfry-credentials/{{ kebabcase $name }}
{{- else if $.Values.evaluation.enabled }}
  {{- with get $backEnds $name }}
    {{- $password := print (first . | upper) "_PASSWORD" }}
    {{- include "belfry.fromSecret" (list $password (print $prefix "-evaluation") (print (first .) "-password")) }}
- name: {{ $variable }}
  value: {{ printf (last .) $password $prefix | quote }}
  {{- end }}
{{- end }}
{{- end }}

{{/* Takes (list $ service's name). Files, since a running pod is never given a new variable. */}}
{{- define "belfry.credentialsVolume" -}}
name: credentials
projected:
  sources:
    {{- range $name := include "belfry.credentialsOf" (last .) | splitList " " }}
    {{- with include "belfry.credential" (list (first $) $name) }}
    {{- $source := fromJson . }}
    - secret:
        name: {{ toJson $source.secret }}
        items: [{ key: {{ toJson $source.key }}, path: {{ kebabcase $name }} }]
    {{- end }}
    {{- end }}
{{- end }}

{{/* Takes (list variable secret key). */}}
{{- define "belfry.fromSecret" }}
- name: {{ first . }}
  valueFrom:
    secretKeyRef: { name: {{ index . 1 | toJson }}, key: {{ last . | toJson }} }
{{- end }}
