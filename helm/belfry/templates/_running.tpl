{{/*
What the release that is running has to say. `helm template` sees no cluster, so there these are empty.
*/}}

{{/* Takes (list $ apiVersion kind component). The object as JSON, which is {} if there is none. */}}
{{- define "belfry.running" -}}
{{- $ := first . -}}
{{- lookup (index . 1) (index . 2) $.Release.Namespace (print (include "belfry.name" $) "-" (last .)) | toJson -}}
{{- end }}

{{/*
Takes (list $ service). A Deployment that loses its `replicas` falls to one pod. So one that had them
before it had an autoscaler is given the number that it has now, in this upgrade and each later one.
*/}}
{{- define "belfry.keptReplicas" -}}
{{- $ := first . -}}
{{- $service := last . -}}
{{- with include "belfry.running" (list $ "apps/v1" "Deployment" $service.name) | fromJson -}}
  {{- $autoscaler := include "belfry.running" (list $ "autoscaling/v2" "HorizontalPodAutoscaler" $service.name) | fromJson -}}
  {{- if or (not $autoscaler) (dig "annotations" "belfry/keeps-replicas" "" .metadata) -}}
    {{- .spec.replicas | default $service.replicas | int -}}
  {{- end -}}
{{- end -}}
{{- end }}

{{/* A sentence for each change that Kubernetes would refuse in the middle of the upgrade, as JSON. */}}
{{- define "belfry.refusedChanges" -}}
{{- $problems := list -}}
{{- $kubectl := print "kubectl -n " .Release.Namespace -}}
{{- range $name, $service := include "belfry.services" . | fromJson -}}
  {{- $running := include "belfry.running" (list $ "v1" "Service" $name) | fromJson -}}
  {{- if and (eq .expose.by "LoadBalancer") (eq (dig "spec" "type" "" $running) "LoadBalancer") -}}
    {{- $class := $running.spec.loadBalancerClass | default "" -}}
    {{- /* A cloud's controller may have filled it in. */ -}}
    {{- $wasGiven := contains "f:loadBalancerClass" (toJson $running.metadata.managedFields) -}}
    {{- if and (ne $class (.expose.className | default "")) (or .expose.className $wasGiven) -}}
      {{- $problems = append $problems (printf "A load balancer cannot change its class. Set services.%s.expose.className back to %q. Or run \"%s delete service %s\" first, which drops its connections and may change its address." $name $class $kubectl $running.metadata.name) -}}
    {{- end -}}
  {{- end -}}
{{- end -}}
{{- if hasKey (include "belfry.backEnds" . | fromJson) "postgres" -}}
{{- with include "belfry.running" (list . "apps/v1" "StatefulSet" "postgres") | fromJson -}}
  {{- $claim := (first .spec.volumeClaimTemplates).spec -}}
  {{- $size := $claim.resources.requests.storage -}}
  {{- if ne (include "belfry.bytes" $size) (include "belfry.bytes" $.Values.evaluation.storageSize) -}}
    {{- $problems = append $problems (printf "A StatefulSet cannot change the size of its volume. Set evaluation.storageSize back to %s. Or enlarge the claim data-%s-0 yourself, and run \"%s delete statefulset %s --cascade=orphan\" first, which keeps the pod and the data." $size .metadata.name $kubectl .metadata.name) -}}
  {{- end -}}
  {{- $class := $claim.storageClassName | default "" -}}
  {{- if ne $class ($.Values.evaluation.storageClassName | default "") -}}
    {{- $problems = append $problems (printf "A volume cannot change its class. Set evaluation.storageClassName back to %q." $class) -}}
  {{- end -}}
{{- end -}}
{{- end -}}
{{- toJson $problems -}}
{{- end }}

{{/* Kubernetes stores 1024Mi as 1Gi. */}}
{{- define "belfry.bytes" -}}
{{- $units := dict "k" 1e3 "M" 1e6 "G" 1e9 "T" 1e12 "Ki" 1024 "Mi" 1048576 "Gi" 1073741824 "Ti" 1099511627776 -}}
{{- $unit := regexFind "[A-Za-z]*$" . -}}
{{- mulf (trimSuffix $unit . | float64) (get $units $unit | default 1) | printf "%.0f" -}}
{{- end }}
