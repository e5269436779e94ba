global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # List every instance: each exports only the feeders that it holds.
  - job_name: gridgauge
    static_configs:
      - targets: ["estimator:8080"]
