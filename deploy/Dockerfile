# From the project's root: docker build -f deploy/Dockerfile -t gridgauge:0.1.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn --batch-mode --quiet -Dquick -Dmaven.test.skip -Dmaven.javadoc.skip -Prelease package \
    && mkdir /opt/gridgauge \
    && tar -xzf cli/target/gridgauge-*.tar.gz -C /opt/gridgauge --strip-components 1

FROM eclipse-temurin:17-jre
COPY --from=build /opt/gridgauge /opt/gridgauge
RUN useradd --uid 10001 --user-group --home-dir /var/lib/gridgauge --create-home gridgauge
USER 10001:10001
WORKDIR /var/lib/gridgauge

# The container's own loopback is out of reach, so the service listens on all of its interfaces. The rest of the
# memory is left to RocksDB, which allocates outside the heap.
ENV PATH=/opt/gridgauge/bin:$PATH \
    GRIDGAUGE_HOST=0.0.0.0 \
    GRIDGAUGE_STATE_DIR=/var/lib/gridgauge/state \
    JAVA_OPTS="-XX:MaxRAMPercentage=60 -XX:+ExitOnOutOfMemoryError"
EXPOSE 8080
ENTRYPOINT ["gridgauge"]
CMD ["run"]
