apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: gridgauge
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: gridgauge
