# promtool test rules deploy/prometheus/alerts.test.yml
rule_files: [alerts.yml]
tests:
  - name: A violation alerts once it has lasted, also across a move to another instance
    interval: 1m
    input_series:
      - series: 'gridgauge_violations{feeder="f1", kind="undervoltage", instance="a"}'
        values: 0 3 3 3 stale
      - series: 'gridgauge_violations{feeder="f1", kind="undervoltage", instance="b"}'
        values: _ _ _ _ 3x9
      - series: 'gridgauge_violations{feeder="f2", kind="overload", instance="a"}'
        values: 0 1 1 0x9
    alert_rule_test:
      - eval_time: 4m
        alertname: GridLimitViolated
        exp_alerts: []
      - eval_time: 7m
        alertname: GridLimitViolated
        exp_alerts:
          - exp_labels: { severity: critical, feeder: f1, kind: undervoltage }
            exp_annotations: { summary: "f1: undervoltage in 3 places" }

  - name: Staleness is judged by each feeder's own step
    interval: 1m
    input_series:
      - series: 'gridgauge_estimate_age_seconds{feeder="fast"}'
        values: 0+60x20
      - series: 'gridgauge_step_seconds{feeder="fast"}'
        values: 60x20
      - series: 'gridgauge_estimate_age_seconds{feeder="slow"}'
        values: 0+60x20
      - series: 'gridgauge_step_seconds{feeder="slow"}'
        values: 900x20
    alert_rule_test:
      - eval_time: 3m
        alertname: GridgaugeEstimateStale
        exp_alerts: []
      - eval_time: 20m
        alertname: GridgaugeEstimateStale
        exp_alerts:
          - exp_labels: { severity: critical, feeder: fast }
            exp_annotations: { summary: "fast: no estimate for over two steps" }

  - name: A feeder that loses most of its data alerts, and one that never had much does not
    interval: 1m
    input_series:
      - series: 'gridgauge_data_available_ratio{feeder="f1"}'
        values: NaN 0.6x9 0.2x40
      - series: 'gridgauge_data_available_ratio{feeder="f2"}'
        values: 0.1x50
    alert_rule_test:
      - eval_time: 45m
        alertname: GridgaugeDataDropped
        exp_alerts:
          - exp_labels: { severity: warning, feeder: f1 }
            exp_annotations: { summary: "f1: under half of its usual readings arrive" }

  - name: Lasting rejections alert above one in twenty, and always for unknown feeders
    interval: 1m
    input_series:
      - series: 'gridgauge_readings_rejected_total{feeder="f1", reason="unknown_tag"}'
        values: 0+10x60
      - series: 'gridgauge_readings_used_total{feeder="f1"}'
        values: 0+100x60
      - series: 'gridgauge_readings_rejected_total{feeder="f2", reason="too_old"}'
        values: 0+1x60
      - series: 'gridgauge_readings_used_total{feeder="f2"}'
        values: 0+100x60
      - series: 'gridgauge_readings_rejected_total{reason="unreadable"}'
        values: 0+1x60
      - series: 'gridgauge_readings_rejected_total{reason="once"}'
        values: 0 1x60
    alert_rule_test:
      - eval_time: 40m
        alertname: GridgaugeReadingsRejected
        exp_alerts:
          - exp_labels: { severity: warning, feeder: f1, reason: unknown_tag }
            exp_annotations: { summary: "f1: readings keep being rejected as unknown_tag" }
          - exp_labels: { severity: warning, reason: unreadable }
            exp_annotations: { summary: "No known feeder: readings keep being rejected as unreadable" }

  - name: A sensor that stays stuck alerts, and spikes do not
    interval: 1m
    input_series:
      - series: 'gridgauge_readings_suspect_total{feeder="f1", reason="stuck"}'
        values: 0+1x130
      - series: 'gridgauge_readings_suspect_total{feeder="f1", reason="spike"}'
        values: 0+1x130
    alert_rule_test:
      - eval_time: 125m
        alertname: GridgaugeSensorFaulty
        exp_alerts:
          - exp_labels: { severity: warning, feeder: f1, reason: stuck }
            exp_annotations: { summary: "f1: a sensor is stuck; the live page names it" }

  - name: A lasting warning alerts with its kind
    interval: 1m
    input_series:
      - series: 'gridgauge_warnings{feeder="f1", kind="wrong_sign"}'
        values: 1x40
      - series: 'gridgauge_warnings{feeder="f1", kind="wrong_unit"}'
        values: 0x40
    alert_rule_test:
      - eval_time: 35m
        alertname: GridgaugeFeederMisconfigured
        exp_alerts:
          - exp_labels: { severity: warning, feeder: f1, kind: wrong_sign }
            exp_annotations: { summary: "f1: the readings and the model disagree (wrong_sign)" }

  - name: An instance that is down alerts, and so does having none
    interval: 1m
    input_series:
      - series: 'up{job="gridgauge", instance="a"}'
        values: 1 0 0 0 0 stale
    alert_rule_test:
      - eval_time: 2m
        alertname: GridgaugeDown
        exp_alerts: []
      - eval_time: 4m
        alertname: GridgaugeDown
        exp_alerts:
          - exp_labels: { severity: critical, job: gridgauge, instance: a }
            exp_annotations: { summary: "a does not answer" }
      - eval_time: 10m
        alertname: GridgaugeDown
        exp_alerts:
          - exp_labels: { severity: critical, job: gridgauge }
            exp_annotations: { summary: "gridgauge does not answer" }

  - name: Failing steps alert above a quarter
    interval: 1m
    input_series:
      - series: 'gridgauge_estimates_total{feeder="f1", status="failed"}'
        values: 0+1x30
      - series: 'gridgauge_estimates_total{feeder="f1", status="converged"}'
        values: 0+2x30
      - series: 'gridgauge_estimates_total{feeder="f2", status="not_converged"}'
        values: 0+1x30
      - series: 'gridgauge_estimates_total{feeder="f2", status="converged"}'
        values: 0+9x30
    alert_rule_test:
      - eval_time: 20m
        alertname: GridgaugeStepsFailing
        exp_alerts:
          - exp_labels: { severity: warning, feeder: f1 }
            exp_annotations: { summary: "f1: over a quarter of its steps fail or do not converge" }

  - name: A faulted feeder alerts
    interval: 1m
    input_series:
      - series: 'gridgauge_feeders_faulted{instance="a"}'
        values: 0 1x5
    alert_rule_test:
      - eval_time: 3m
        alertname: GridgaugeFeederFaulted
        exp_alerts:
          - exp_labels: { severity: critical, instance: a }
            exp_annotations: { summary: "a has set feeders aside after an error; its log names them" }

  - name: A lasting backlog alerts, in the journal or in Kafka, and a burst does not
    interval: 1m
    input_series:
      - series: 'gridgauge_pending_inputs{instance="a"}'
        values: 5000x20
      - series: 'gridgauge_pending_inputs{instance="b"}'
        values: 5000x5 0x15
      - series: 'kafka_consumer_fetch_manager_records_lag_max{job="gridgauge", instance="c"}'
        values: 20000x20
      - series: 'kafka_consumer_fetch_manager_records_lag_max{job="another-application", instance="d"}'
        values: 20000x20
    alert_rule_test:
      - eval_time: 16m
        alertname: GridgaugeFallingBehind
        exp_alerts:
          - exp_labels: { severity: warning, instance: a }
            exp_annotations: { summary: "a does not keep up with its readings" }
          - exp_labels: { severity: warning, job: gridgauge, instance: c }
            exp_annotations: { summary: "c does not keep up with its readings" }

  - name: An outage alerts at once, whether a switch or the voltages show it
    interval: 1m
    input_series:
      - series: 'gridgauge_outage_buses{feeder="f1"}'
        values: NaN 0 6
      - series: 'gridgauge_findings{feeder="f2", kind="outage"}'
        values: 0 0 1
      - series: 'gridgauge_buses{feeder="spare", basis="dead"}'
        values: 2x2
      - series: 'gridgauge_outage_buses{feeder="spare"}'
        values: 0x2
    alert_rule_test:
      - eval_time: 1m
        alertname: GridOutage
        exp_alerts: []
      - eval_time: 2m
        alertname: GridOutage
        exp_alerts:
          - exp_labels: { severity: critical, feeder: f1 }
            exp_annotations: { summary: "f1: customers are without supply" }
          - exp_labels: { severity: critical, feeder: f2 }
            exp_annotations: { summary: "f2: customers are without supply" }

  - name: An instance alerts when it is mostly not ready, and not for a rebalance
    interval: 1m
    input_series:
      - series: 'gridgauge_ready{instance="stuck"}'
        values: 0x15
      - series: 'gridgauge_ready{instance="looping"}'
        values: 0 0 0 1 0 0 0 1 0 0 0 1 0 0 0 1
      - series: 'gridgauge_ready{instance="rebalanced"}'
        values: 1x9 0 0 1x4
    alert_rule_test:
      - eval_time: 12m
        alertname: GridgaugeNotReady
        exp_alerts:
          - exp_labels: { severity: critical, instance: stuck }
            exp_annotations: { summary: "stuck is up but not ready; /health/ready says why" }
          - exp_labels: { severity: critical, instance: looping }
            exp_annotations: { summary: "looping is up but not ready; /health/ready says why" }

  - name: Fresh estimates of old readings alert, unless the grace period explains them or the feeder is stale
    interval: 1m
    input_series:
      - series: 'gridgauge_data_age_seconds{feeder="behind"}'
        values: 7200x20
      - series: 'gridgauge_grace_seconds{feeder="behind"}'
        values: 60x20
      - series: 'gridgauge_estimate_age_seconds{feeder="behind"}'
        values: 10x20
      - series: 'gridgauge_step_seconds{feeder="behind"}'
        values: 900x20
      - series: 'gridgauge_data_age_seconds{feeder="patient"}'
        values: 7200x20
      - series: 'gridgauge_grace_seconds{feeder="patient"}'
        values: 7000x20
      - series: 'gridgauge_estimate_age_seconds{feeder="patient"}'
        values: 10x20
      - series: 'gridgauge_step_seconds{feeder="patient"}'
        values: 900x20
      - series: 'gridgauge_data_age_seconds{feeder="stale"}'
        values: 7200x20
      - series: 'gridgauge_grace_seconds{feeder="stale"}'
        values: 60x20
      - series: 'gridgauge_estimate_age_seconds{feeder="stale"}'
        values: 7000x20
      - series: 'gridgauge_step_seconds{feeder="stale"}'
        values: 900x20
    alert_rule_test:
      - eval_time: 16m
        alertname: GridgaugeDataOld
        exp_alerts:
          - exp_labels: { severity: warning, feeder: behind }
            exp_annotations: { summary: "behind: its estimates are of readings that are over two steps old" }

  - name: A feeder that uses nothing alerts at its first rejections, and a working or restarted one does not
    interval: 1m
    input_series:
      - series: 'gridgauge_readings_used_total{feeder="unmapped"}'
        values: 18x40
      - series: 'gridgauge_readings_rejected_total{feeder="unmapped", reason="unknown_tag"}'
        values: _x30 18x10
      - series: 'gridgauge_readings_used_total{feeder="working"}'
        values: 0+6x40
      - series: 'gridgauge_readings_rejected_total{feeder="working", reason="unknown_tag"}'
        values: 0+1x40
      - series: 'gridgauge_readings_used_total{feeder="restarted"}'
        values: _x30 6x10
      - series: 'gridgauge_readings_rejected_total{feeder="restarted", reason="unknown_tag"}'
        values: _x30 1x10
    alert_rule_test:
      - eval_time: 34m
        alertname: GridgaugeAllReadingsRejected
        exp_alerts:
          - exp_labels: { severity: critical, feeder: unmapped }
            exp_annotations: { summary: "unmapped: readings arrive, and none is used; the live page says why" }

  - name: An open finding alerts with its kind, and lasting unbalance above 2%
    interval: 1m
    input_series:
      - series: 'gridgauge_findings{feeder="f1", kind="ratio"}'
        values: 1x40
      - series: 'gridgauge_findings{feeder="f1", kind="outage"}'
        values: 1x40
      - series: 'gridgauge_voltage_unbalance_max_ratio{feeder="f1"}'
        values: 0.025x40
      - series: 'gridgauge_voltage_unbalance_max_ratio{feeder="f2"}'
        values: 0.015x40
    alert_rule_test:
      - eval_time: 6m
        alertname: GridgaugeFindingOpen
        exp_alerts:
          - exp_labels: { severity: warning, feeder: f1, kind: ratio }
            exp_annotations: { summary: "f1: the network file or a meter is wrong (ratio); the live page names it" }
      - eval_time: 31m
        alertname: GridVoltageUnbalanced
        exp_alerts:
          - exp_labels: { severity: warning, feeder: f1 }
            exp_annotations: { summary: "f1: voltage unbalance of 2.5%" }
