# kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - statefulset.yaml
  - services.yaml
  - disruption-budget.yaml
images:
  # Set newName to where you pushed the image.
  - name: gridgauge
    newTag: 0.1.0
configMapGenerator:
  # A change here rolls the pods. Secrets go in a Secret named gridgauge, with keys of the same form.
  - name: gridgauge
    literals:
      - GRIDGAUGE_KAFKA_BOOTSTRAP_SERVERS=kafka:9092
      - GRIDGAUGE_STANDBYS=1
