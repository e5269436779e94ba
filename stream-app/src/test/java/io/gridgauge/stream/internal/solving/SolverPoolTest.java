package io.gridgauge.stream.internal.solving;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class SolverPoolTest {
    @Test
    void jobsThatDoNotEndCannotTakeUpAllTheThreads() throws InterruptedException {
        CompletableFuture<Void> endOfTest = new CompletableFuture<>();
        CountDownLatch ran = new CountDownLatch(1);
        try (SolverPool pool = new SolverPool(1)) {
            pool.execute(endOfTest::join);
            pool.execute(endOfTest::join);
            pool.execute(ran::countDown);
            assertThat(ran.await(1, TimeUnit.MINUTES)).isTrue();
        } finally {
            endOfTest.complete(null);
        }
    }
}
