package dev.interlock.benchmarks.programs;

import dev.interlock.benchmarks.threads.OneCpu;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Control;
import org.openjdk.jmh.infra.IterationParams;

/**
 * A program runs on threads of its own, without a break from the first iteration to the last. JMH's one thread sleeps
 * through each iteration and reads the counters at both ends, so the scores are the secondary ones.
 *
 * <p>JMH's threads would meet at a barrier after every iteration. That dissolves the lines of waiters which a real program
 * keeps, and strands a consumer whose producer has stopped.
 *
 * <p>The young generation is small so that the warm-up touches all of it, and no page fault is measured. There is one fork
 * of one iteration because JMH's summary adds up the {@link Costs} of several.
 */
@State(Scope.Thread)
@Fork(value = 1, jvmArgsAppend = "-Xmn16m")
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 1, time = 2)
@SuppressWarnings("NullAway.Init") // JMH runs the set-up first
public abstract class Program {
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.OPERATIONS)
    public static class Throughput {
        public long operations;
    }

    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Costs {
        public double cpuNanosPerOperation;
        public double percentOfLimit;
    }

    @Param
    public Side side;

    @Param("ALONE")
    public Setting setting;

    /** How many threads the program starts. */
    @Param("4")
    public int threads;

    /** The microseconds of work in each operation that need no primitive. */
    @Param("1")
    public double work;

    private Workers workers;
    private Workers bystanders;
    private CpuClock cpu;

    /** Creates the shared objects, and adds the threads that use them. */
    abstract void build(Workers workers, Work outside);

    /** Ends whatever threads the program has besides its workers. */
    void close() {}

    /** The most operations a second that a primitive without any cost would allow on these cores. Infinite if unknown. */
    double limit(int cores) {
        return Double.POSITIVE_INFINITY;
    }

    /** A number below the bound, from the upper half of a seed. */
    static int pick(long seed, int bound) {
        return (int) (((seed >>> 32) * bound) >>> 32);
    }

    @Setup
    public void start() throws IOException, InterruptedException {
        if (setting == Setting.ONE_CPU) {
            OneCpu.pin();
        }
        bystanders = new Workers(false);
        if (setting == Setting.BUSY) {
            bystanders.add(Runtime.getRuntime().availableProcessors(), 0, Work.ofMicros(10)::on);
        }
        workers = new Workers(setting == Setting.VIRTUAL);
        build(workers, Work.ofMicros(work));
        cpu = new CpuClock(bystanders.threads());
        workers.start();
        bystanders.start();
        Jit.awaitQuiet();
    }

    @Benchmark
    public void run(Throughput throughput, Costs costs, IterationParams iteration, Control control)
            throws InterruptedException {
        long start = System.nanoTime();
        long before = workers.operations();
        long cpuBefore = cpu.nanos();
        TimeUnit.NANOSECONDS.sleep(iteration.getTime().convertTo(TimeUnit.NANOSECONDS));
        while (!control.stopMeasurement) {
            Thread.sleep(1);
        }
        long cpuUsed = cpu.nanos() - cpuBefore;
        long done = workers.operations() - before;
        double perSecond = done * 1e9 / (System.nanoTime() - start);
        throughput.operations = done;
        costs.cpuNanosPerOperation = (double) cpuUsed / Math.max(1, done);
        costs.percentOfLimit =
                100 * perSecond / limit(Math.min(threads, Runtime.getRuntime().availableProcessors()));
    }

    @TearDown
    public void stop() throws InterruptedException {
        try {
            bystanders.stop();
            workers.stop();
        } finally {
            close();
        }
    }
}
