# A feeder's rules drop the instance label, so that an alert goes on when its feeder moves to another instance.
groups:
  - name: gridgauge-grid
    rules:
      - alert: GridLimitViolated
        expr: max by (feeder, kind) (gridgauge_violations) > 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.feeder }}: {{ $labels.kind }} in {{ $value }} places"

  - name: gridgauge-data
    rules:
      - alert: GridgaugeEstimateStale
        expr: >
          min by (feeder) (gridgauge_estimate_age_seconds)
          > 2 * max by (feeder) (gridgauge_step_seconds) + 60
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.feeder }}: no estimate for over two steps"

      - alert: GridgaugeDataDropped
        expr: >
          max by (feeder) (gridgauge_data_available_ratio)
          < 0.5 * max by (feeder) (max_over_time(gridgauge_data_available_ratio[1d]))
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.feeder }}: under half of its usual readings arrive"

      - alert: GridgaugeReadingsRejected
        expr: >
          sum by (feeder, reason) (increase(gridgauge_readings_rejected_total[30m]))
          > on (feeder) group_left () (
            0.05 * sum by (feeder) (increase(gridgauge_readings_used_total[30m]))
            or 0 * sum by (feeder) (gridgauge_readings_rejected_total)
          )
        for: 35m
        labels:
          severity: warning
        annotations:
          summary: '{{ or $labels.feeder "No known feeder" }}: readings keep being rejected as {{ $labels.reason }}'

      - alert: GridgaugeSensorFaulty
        expr: sum by (feeder, reason) (increase(gridgauge_readings_suspect_total{reason=~"stuck|biased"}[1h])) > 0
        for: 2h
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.feeder }}: a sensor is {{ $labels.reason }}; the live page names it"

      - alert: GridgaugeFeederMisconfigured
        expr: max by (feeder, kind) (gridgauge_warnings{kind!="solver_failure"}) > 0
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.feeder }}: the readings and the model disagree ({{ $labels.kind }})"

  - name: gridgauge-service
    rules:
      - alert: GridgaugeDown
        expr: up{job="gridgauge"} == 0 or absent(up{job="gridgauge"})
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: '{{ or $labels.instance "gridgauge" }} does not answer'

      - alert: GridgaugeStepsFailing
        expr: >
          sum by (feeder) (increase(gridgauge_estimates_total{status=~"failed|not_converged"}[2h]))
          > 0.25 * sum by (feeder) (increase(gridgauge_estimates_total[2h]))
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.feeder }}: over a quarter of its steps fail or do not converge"

      - alert: GridgaugeFeederFaulted
        expr: gridgauge_feeders_faulted > 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} has set feeders aside after an error; its log names them"

      - alert: GridgaugeFallingBehind
        expr: gridgauge_pending_inputs > 1000 or max by (instance, job) (kafka_consumer_fetch_manager_records_lag_max) > 10000
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} does not keep up with its readings"
