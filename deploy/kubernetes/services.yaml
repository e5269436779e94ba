# The live page. Any pod shows every feeder.
apiVersion: v1
kind: Service
metadata:
  name: gridgauge
spec:
  selector:
    app.kubernetes.io/name: gridgauge
  sessionAffinity: ClientIP
  ports:
    - { name: http, port: 8080, targetPort: http }
---
# An address for each pod, which Prometheus can discover by DNS.
apiVersion: v1
kind: Service
metadata:
  name: gridgauge-pods
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: gridgauge
  ports:
    - { name: http, port: 8080, targetPort: http }
