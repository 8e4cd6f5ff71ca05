# Alerts for Prometheus, on the files of `iabc watch --metrics` and `iabc node --metrics`.
groups:
  - name: iabc
    rules:
      - alert: IabcNoResults
        expr: time() - iabc_fleet_period_start_timestamp_seconds > 3 * (iabc_fleet_period_length_seconds > 0) + 60
        labels: {severity: critical}
        annotations: {summary: "No period has been reported for three periods and a minute."}
      - alert: IabcNoAgreement
        expr: iabc_fleet_agreed == 0
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "The nodes do not agree."}
      - alert: IabcNoTolerance
        expr: iabc_fleet_tolerates == 0
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "As it stands, the network is not proved to tolerate f faults."}
      - alert: IabcSuspect
        expr: avg_over_time(iabc_fleet_node_suspect[15m]) > 0.5
        labels: {severity: warning}
        annotations: {summary: "More than f nodes keep speaking against {{ $labels.node }}."}
      - alert: IabcNodeMissing
        expr: iabc_fleet_node_missing == 1
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "No result comes from {{ $labels.node }}."}
      - alert: IabcLossyLink
        expr: avg_over_time(iabc_sender_delivery_ratio[1h]) < 0.5
        labels: {severity: info}
        annotations: {summary: "{{ $labels.node }} gets under half of the packets of {{ $labels.sender }}."}
