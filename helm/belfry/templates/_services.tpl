{{/*
The enabled services by name, as JSON: serviceDefaults, the service's own values over them, and what
follows from those. Every template reads services from here.
*/}}
{{- define "belfry.services" -}}
{{- $evaluation := .Values.evaluation.enabled -}}
{{- $localPorts := dict "connection" 8443 "dav" 8444 "ingress" 8445 "receipt" 8446 "gateway" 8447 "notify" 8448 "bridge" 8449 -}}
{{- $services := dict -}}
{{- range $name, $own := .Values.services -}}
{{- if dig "enabled" true $own -}}
  {{- $service := mergeOverwrite (deepCopy $.Values.serviceDefaults) (deepCopy $own) -}}
  {{- $local := and $evaluation (not $service.url) -}}
  {{- $url := ternary (print "https://localhost:" (get $localPorts $name)) ($service.url | default "") $local | trimSuffix "/" | lower -}}
  {{- $urlPort := regexFind ":[0-9]+$" $url | trimPrefix ":" | default (ternary 80 443 (hasPrefix "http:" $url)) -}}
  {{- $by := $service.expose.by | default (ternary "ClusterIP" "LoadBalancer" $evaluation) -}}
  {{- $proxied := has $by (list "Ingress" "HTTPRoute") -}}
  {{- $_ := set $service.expose "by" $by -}}
  {{- $_ = set $service "name" $name -}}
  {{- with $service.appsSecret -}}
    {{- $_ = set $service "mounts" (set ($service.mounts | default dict) "bridge-apps" (dict "secret" (dict "secretName" .))) -}}
  {{- end -}}
  {{- $_ = set $service "url" $url -}}
  {{- $_ = set $service "origin" (trimSuffix ":443" $url) -}}
  {{- $_ = set $service "local" $local -}}
  {{- $_ = set $service "host" (urlParse $url).hostname -}}
  {{- $_ = set $service "hostIsAddress" (regexMatch "^[0-9.]+$|:" $service.host) -}}
  {{- $_ = set $service "proxied" $proxied -}}
  {{- $_ = set $service "tls" (not (or $proxied $service.expose.endsTls)) -}}
  {{- $_ = set $service "needsCertificate" (or $service.tls (eq $by "Ingress")) -}}
  {{- $_ = set $service "servicePort" (ternary 80 $urlPort $proxied | toString) -}}
  {{- $_ = set $service "replicas" (dig "replicas" (ternary 1 2 $evaluation) $service) -}}
  {{- $_ = set $services $name $service -}}
{{- end -}}
{{- end -}}
{{- toJson $services -}}
{{- end }}

{{/*
The services of each origin, as JSON: a list under the name of the first. That one gives the origin's
route its name and settings, and takes every path that no other does.
*/}}
{{- define "belfry.sites" -}}
{{- $services := include "belfry.services" . | fromJson -}}
{{- $firsts := dict -}}
{{- $sites := dict -}}
{{- range list "connection" "ingress" "receipt" "notify" "bridge" "gateway" "dav" -}}
{{- with get $services . -}}
  {{- $first := get $firsts .origin | default .name -}}
  {{- $_ := set $firsts .origin $first -}}
  {{- $_ = set $sites $first (append (get $sites $first | default list) .) -}}
{{- end -}}
{{- end -}}
{{- toJson $sites -}}
{{- end }}

{{/* What the certificate has to cover, as JSON: `names` and `addresses`. */}}
{{- define "belfry.certifiedHosts" -}}
{{- $hosts := dict "names" list "addresses" list -}}
{{- range include "belfry.services" . | fromJson -}}
{{- if .needsCertificate -}}
  {{- $kind := ternary "addresses" "names" .hostIsAddress -}}
  {{- $_ := set $hosts $kind (append (get $hosts $kind) .host | uniq) -}}
{{- end -}}
{{- end -}}
{{- toJson $hosts -}}
{{- end }}
