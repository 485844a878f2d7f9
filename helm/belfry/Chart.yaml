apiVersion: v2
name: belfry
description: The Web Push service that you run yourself
type: application
version: 0.3.0
appVersion: 0.3.0
# The pause before a pod stops is a sleep action, which is on by default from 1.30.
kubeVersion: '>=1.30.0-0'
keywords: [web-push, rfc8030, unifiedpush, dav-push]
