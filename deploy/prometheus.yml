# For docker-compose.yml.
global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files: [/etc/belfry/alerts/belfry.rules.yml]

scrape_configs:
  - job_name: belfry
    static_configs:
      - targets: ['connection:9464', 'ingress:9464', 'receipt:9464', 'notify:9464']
      # Down unless their profiles are on. No alert is about a node that was never up.
      - targets: ['gateway:9464', 'dav:9464', 'bridge:9464']
