{{- /* Renders nothing. It fails with a sentence for each value that is missing or cannot work. */}}
{{- $problems := include "belfry.refusedChanges" . | fromJsonArray }}
{{- $services := include "belfry.services" . | fromJson }}

{{- $needed := dict
  "databaseUrl" "the URL of PostgreSQL" "natsUrl" "the URL of NATS" "redisUrl" "the URL of Redis"
  "clusterToken" "a long random text" }}
{{- if $services.gateway }}{{ $_ := set $needed "gatewayToken" "the tokens of application servers" }}{{ end }}
{{- range $name, $given := .Values.credentials }}
  {{- if and $given.existingSecret $given.value }}
    {{- $problems = append $problems (printf "Set credentials.%s.existingSecret or credentials.%s.value, not both." $name $name) }}
  {{- else if and (hasKey $needed $name) (not (or $given.existingSecret $given.value $.Values.evaluation.enabled)) }}
    {{- $problems = append $problems (printf "Set credentials.%s.existingSecret to a Secret whose key %s holds %s, or set credentials.%s.value." $name $given.key (get $needed $name) $name) }}
  {{- end }}
{{- end }}

{{- $hosts := include "belfry.certifiedHosts" . | fromJson }}
{{- if and .Values.tls.existingSecret .Values.tls.issuerRef }}
  {{- $problems = append $problems "Set tls.existingSecret or tls.issuerRef, not both." }}
{{- else if and .Values.tls.issuerRef (not .Values.tls.issuerRef.name) }}
  {{- $problems = append $problems "Set tls.issuerRef.name to the name of the cert-manager issuer." }}
{{- else if and (or $hosts.names $hosts.addresses) (not (include "belfry.tlsSecret" .)) }}
  {{- $problems = append $problems "Set tls.existingSecret to a Secret with the certificate, or tls.issuerRef.name to a cert-manager issuer." }}
{{- end }}

{{- $instead := dict "tls" "expose.endsTls" "tlsCert" "tls" "tlsKey" "tls" "davUpstream" "services.dav.upstream" "runtime" "runtime" }}
{{- range list "host" "adminHost" "controlHost" "advertiseHost" }}{{ $_ := set $instead . "listenAddress" }}{{ end }}
{{- range list "port" "davPort" "publicUrl" }}{{ $_ := set $instead . "the url of each service" }}{{ end }}
{{- range list "adminPort" "controlPort" "nodeName" }}{{ $_ := set $instead . "" }}{{ end }}
{{- range keys .Values.services }}{{ $_ := set $instead (print . "Url") (print "services." . ".url") }}{{ end }}
{{- range keys .Values.credentials }}{{ $_ := set $instead . (print "credentials." .) }}{{ end }}
{{- $_ := set $instead "bridgeApps" "services.bridge.appsSecret" }}

{{- $owners := dict }}
{{- range $name, $service := $services }}
  {{- $at := print "services." $name }}
  {{- $by := .expose.by }}
  {{- $owner := get $owners .origin }}
  {{- if not .url }}
    {{- $problems = append $problems (printf "Set %s.url to where clients reach that service, such as https://%s.example.org." $at $name) }}
  {{- else if and $owner (or (eq $name "dav") (eq $owner.name "dav")) }}
    {{- $problems = append $problems (printf "Set %s.url to a host or port of its own: services.%s.url is the same." $at $owner.name) }}
  {{- else if and $owner (not (and .proxied (eq $by $owner.expose.by))) }}
    {{- $problems = append $problems (printf "Set %s.url to a host or port of its own: services.%s.url is the same. To share it, expose both by Ingress, or both by HTTPRoute." $at $owner.name) }}
  {{- else if and .needsCertificate (hasPrefix "http:" .url) }}
    {{- $problems = append $problems (printf "Set %s.url to an https:// URL: the service is reached with TLS." $at) }}
  {{- else if and (or .proxied (eq $by "TLSRoute")) (or .local .hostIsAddress) }}
    {{- $problems = append $problems (printf "Set %s.url to a URL with a DNS name, which the %s routes by." $at $by) }}
  {{- end }}
  {{- $_ := set $owners .origin $service }}
  {{- if and (hasSuffix "Route" $by) (not .expose.parentRefs) }}
    {{- $problems = append $problems (printf "Set %s.expose.parentRefs to the Gateway that its %s attaches to." $at $by) }}
  {{- end }}
  {{- if and .autoscaling.enabled (or (lt (int .replicas) 1) (gt (int .replicas) (int .autoscaling.maxReplicas))) }}
    {{- $problems = append $problems (printf "Set %s.replicas from 1 to its autoscaling.maxReplicas (%d), or turn its autoscaling off." $at (int .autoscaling.maxReplicas)) }}
  {{- end }}
  {{- if and (eq $name "dav") (not .upstream) }}
    {{- $problems = append $problems "Set services.dav.upstream to the CalDAV or CardDAV server, such as http://radicale:5232." }}
  {{- end }}
  {{- if and (eq $name "bridge") (not .appsSecret) }}
    {{- $problems = append $problems "Set services.bridge.appsSecret to a Secret that holds apps.json and the key files that it names." }}
  {{- end }}
  {{- if and .settings.proxyProtocol (not .settings.trustedProxy) }}
    {{- $problems = append $problems (printf "Set %s.settings.trustedProxy to the addresses that send the PROXY protocol." $at) }}
  {{- end }}
  {{- range $setting, $_ := .settings }}
    {{- if hasKey $instead $setting }}
      {{- $other := get $instead $setting }}
      {{- $problems = append $problems (printf "Remove settings.%s, which the chart sets%s." $setting (and $other (print ", and use " $other))) }}
    {{- end }}
  {{- end }}
  {{- range $variable, $_ := .env }}
    {{- if hasPrefix "BELFRY_" $variable }}
      {{- $problems = append $problems (printf "Remove env.%s, and use settings or credentials." $variable) }}
    {{- end }}
  {{- end }}
{{- end }}

{{- with $problems }}
  {{- $trial := ternary "" "\n\nFor a trial, --set evaluation.enabled=true needs no other value." (or $.Values.evaluation.enabled (not (empty $services.ingress.url))) }}
  {{- fail (print "\n\n" (uniq . | join "\n") $trial) }}
{{- end }}
