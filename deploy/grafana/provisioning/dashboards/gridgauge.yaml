apiVersion: 1
providers:
  - name: gridgauge
    folder: gridgauge
    type: file
    options:
      path: /etc/grafana/dashboards
