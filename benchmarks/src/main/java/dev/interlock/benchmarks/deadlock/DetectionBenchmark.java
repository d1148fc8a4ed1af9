package dev.interlock.benchmarks.deadlock;

import dev.interlock.DeadlockException;
import dev.interlock.deadlock.Deadlocks;
import dev.interlock.lock.Mutex;
import java.lang.management.ManagementFactory;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Logger;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The detector's delay and its CPU time, alone and with a crowd of virtual threads parked behind one live holder. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class DetectionBenchmark {
    @State(Scope.Thread)
    public static class Crowd {
        /** More than none needs virtual threads. */
        @Param("0")
        public int parked;

        private final Logger logger = Logger.getLogger("dev.interlock");
        private final Mutex gate = new Mutex("gate");
        private final AtomicInteger served = new AtomicInteger();

        /** Each deadlock is still described and logged, but not to the console. */
        @Setup
        public void keepTheConsoleClear() {
            logger.setUseParentHandlers(false);
        }

        @Setup
        @SuppressWarnings("LockNotBeforeTry") // held until the tear-down
        public void park() throws ReflectiveOperationException, InterruptedException {
            gate.lock();
            if (parked > 0) {
                ExecutorService threads = (ExecutorService) Executors.class
                        .getMethod("newVirtualThreadPerTaskExecutor")
                        .invoke(null);
                for (int i = 0; i < parked; i++) {
                    threads.execute(() -> holding(gate, served::incrementAndGet));
                }
                while (gate.getQueueLength() < parked) {
                    Thread.sleep(10);
                }
            }
        }

        @TearDown
        public void release() throws InterruptedException {
            int waiting = gate.getQueueLength();
            gate.unlock();
            if (waiting != parked) {
                throw new IllegalStateException("a false alarm ended " + (parked - waiting) + " waits");
            }
            while (served.get() < parked) {
                Thread.sleep(10);
            }
        }
    }

    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Load {
        private long cpuNanos;
        private long nanos;

        @Setup(Level.Iteration)
        public void reset() {
            cpuNanos = 0;
            nanos = 0;
        }

        public double percentOfACore() {
            return 100.0 * cpuNanos / nanos;
        }
    }

    @Benchmark
    public void watchTheCrowd(Crowd crowd, Load load) throws InterruptedException {
        long detector = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("interlock-deadlock-detector"))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalStateException("no detector runs: the response is " + Deadlocks.response()))
                .getId();
        long cpuBefore = ManagementFactory.getThreadMXBean().getThreadCpuTime(detector);
        long start = System.nanoTime();
        Thread.sleep(1_000);
        load.cpuNanos += ManagementFactory.getThreadMXBean().getThreadCpuTime(detector) - cpuBefore;
        load.nanos += System.nanoTime() - start;
    }

    /** From closing a cycle of two until both threads have finished. */
    @Benchmark
    public void breakACycle(Crowd crowd) throws InterruptedException {
        Mutex left = new Mutex();
        Mutex right = new Mutex();
        Thread other = new Thread(() -> holding(right, () -> holding(left, () -> {})));
        holding(left, () -> {
            other.start();
            while (!left.hasQueuedThreads()) {
                Thread.onSpinWait();
            }
            holding(right, () -> {});
        });
        other.join();
    }

    /** Does nothing if this thread is the victim. */
    private static void holding(Mutex mutex, Runnable action) {
        try {
            mutex.lock();
        } catch (DeadlockException victim) {
            return;
        }
        try {
            action.run();
        } finally {
            mutex.unlock();
        }
    }
}
