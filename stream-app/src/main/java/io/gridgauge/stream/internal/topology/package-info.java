/**
 * The Kafka Streams topology.
 *
 * <pre>
 * readings ─┐                                  ┌─▶ estimates, phases, findings
 *           ├─▶ Router ─▶ by-feeder ─▶ FeederProcessor ◀─▶ solver threads
 * feeders ──┘     └─▶ rejected ◀───────────────┘
 * </pre>
 *
 * It uses neither stream time nor the DSL's windows, because both belong to a task and a feeder needs a clock of its
 * own. Uses {@code solving}, {@code store}, {@code progress}, {@code wire} and {@code metrics}.
 */
package io.gridgauge.stream.internal.topology;
