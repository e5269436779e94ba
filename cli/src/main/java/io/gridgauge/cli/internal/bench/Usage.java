package io.gridgauge.cli.internal.bench;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/**
 * Running totals of {@link BrokerBench}.
 *
 * @param serviceCpuSeconds the whole process's, with its collector and compiler, less the threads that play the
 *     producer and the subscriber
 * @param changelogBytes like the other sizes, as sent: compressed, with Kafka's framing
 */
record Usage(
        double wallSeconds,
        double serviceCpuSeconds,
        double brokerCpuSeconds,
        double readingBytes,
        double routedBytes,
        double changelogBytes,
        double estimateBytes) {

    static Usage now(BrokerProcess broker) {
        return new Usage(
                System.nanoTime() / 1e9,
                Resources.processCpuSeconds() - Resources.threadCpuSeconds() - loadCpuSeconds(),
                broker.cpuSeconds(),
                bytesSentTo("*readings"),
                bytesSentTo("*-repartition"),
                bytesSentTo("*-changelog"),
                bytesSentTo("*estimates"));
    }

    Usage minus(Usage earlier) {
        return new Usage(
                wallSeconds - earlier.wallSeconds,
                serviceCpuSeconds - earlier.serviceCpuSeconds,
                brokerCpuSeconds - earlier.brokerCpuSeconds,
                readingBytes - earlier.readingBytes,
                routedBytes - earlier.routedBytes,
                changelogBytes - earlier.changelogBytes,
                estimateBytes - earlier.estimateBytes);
    }

    private static double loadCpuSeconds() {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        double seconds = 0;
        for (ThreadInfo thread : threads.getThreadInfo(threads.getAllThreadIds())) {
            if (thread != null && thread.getThreadName().endsWith(FleetLoad.NAME)) {
                seconds += threads.getThreadCpuTime(thread.getThreadId()) / 1e9;
            }
        }
        return seconds;
    }

    private static double bytesSentTo(String topicPattern) {
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        try {
            ObjectName pattern = new ObjectName("kafka.producer:type=producer-topic-metrics,*,topic=" + topicPattern);
            double bytes = 0;
            for (ObjectName producer : server.queryNames(pattern, null)) {
                bytes += (Double) server.getAttribute(producer, "byte-total");
            }
            return bytes;
        } catch (JMException e) {
            throw new IllegalStateException("cannot read the producers' metrics", e);
        }
    }
}
