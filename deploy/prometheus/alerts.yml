# A feeder's rules drop the instance label, so that an alert goes on when its feeder moves to another instance.
groups:
  - name: gridgauge-grid
    rules:
      - alert: GridOutage
        expr: >
          max by (feeder) (gridgauge_outage_buses) > 0
          or max by (feeder) (gridgauge_findings{kind="outage"}) > 0
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.feeder }}: customers are without supply"

      - alert: GridLimitViolated
        expr: max by (feeder, kind) (gridgauge_violations) > 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.feeder }}: {{ $labels.kind }} in {{ $value }} places"

      - alert: GridVoltageUnbalanced
        expr: max by (feeder) (gridgauge_voltage_unbalance_max_ratio) > 0.02
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.feeder }}: voltage unbalance of {{ $value | humanizePercentage }}"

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

      # Estimates keep coming, so the feeder is not stale, but they are of the past.
      - alert: GridgaugeDataOld
        expr: >
          min by (feeder) (gridgauge_data_age_seconds - gridgauge_grace_seconds)
          > 2 * max by (feeder) (gridgauge_step_seconds) + 60
          and min by (feeder) (gridgauge_estimate_age_seconds)
          <= 2 * max by (feeder) (gridgauge_step_seconds) + 60
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.feeder }}: its estimates are of readings that are over two steps old"

      - alert: GridgaugeDataDropped
        expr: >
          max by (feeder) (gridgauge_data_available_ratio)
          < 0.5 * max by (feeder) (max_over_time(gridgauge_data_available_ratio[1d]))
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.feeder }}: under half of its usual readings arrive"

      # A reason's counter appears with its first rejection, which increase() alone would miss.
      - alert: GridgaugeAllReadingsRejected
        expr: >
          count by (feeder) (
            increase(gridgauge_readings_rejected_total[20m]) > 0
            or gridgauge_readings_rejected_total unless gridgauge_readings_rejected_total offset 20m
          )
          and on (feeder) (gridgauge_readings_used_total == gridgauge_readings_used_total offset 20m)
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.feeder }}: readings arrive, and none is used; the live page says why"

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

      - alert: GridgaugeFindingOpen
        expr: max by (feeder, kind) (gridgauge_findings{kind!="outage"}) > 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.feeder }}: the network file or a meter is wrong ({{ $labels.kind }}); the live page names it"

  - name: gridgauge-service
    rules:
      - alert: GridgaugeDown
        expr: up{job="gridgauge"} == 0 or absent(up{job="gridgauge"})
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: '{{ or $labels.instance "gridgauge" }} does not answer'

      # An average, so that an instance which is ready for a moment between its failures does not escape.
      - alert: GridgaugeNotReady
        expr: avg_over_time(gridgauge_ready[5m]) < 0.5
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} is up but not ready; /health/ready says why"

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
        expr: >
          gridgauge_pending_inputs > 1000
          or max by (instance, job) (kafka_consumer_fetch_manager_records_lag_max{job="gridgauge"}) > 10000
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} does not keep up with its readings"
