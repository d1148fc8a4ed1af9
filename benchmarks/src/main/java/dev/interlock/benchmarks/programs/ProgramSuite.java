package dev.interlock.benchmarks.programs;

import static dev.interlock.benchmarks.programs.BufferKind.CONDITIONS;
import static dev.interlock.benchmarks.programs.BufferKind.GUARDED;
import static dev.interlock.benchmarks.programs.BufferKind.MAILBOX;
import static dev.interlock.benchmarks.programs.BufferKind.MONITOR;
import static dev.interlock.benchmarks.programs.BufferKind.RENDEZVOUS;

import dev.interlock.benchmarks.compare.Comparison;
import dev.interlock.benchmarks.compare.Family;
import dev.interlock.benchmarks.compare.Suite;
import dev.interlock.benchmarks.threads.OneCpu;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The programs, in families. */
public final class ProgramSuite implements Suite {
    private static final double LEAST_ROW = 0.9;
    private static final double MOST_CPU = 1.25;
    private static final int CROWD = 1_000;

    private static final Family LOCKS = new Family("locks", "Locks", 1.5, MOST_CPU);
    private static final Family READ_WRITE = new Family("read-write", "RwLock", 1.5, MOST_CPU);
    private static final Family SEMAPHORES = new Family("semaphores", "Semaphores", 1, MOST_CPU);
    private static final Family MESSAGES =
            new Family("messages", "Conditions, monitors, mailboxes and executors", 2, MOST_CPU);
    private static final Family EXECUTORS = new Family("executors", "Executors alone", 1.1, MOST_CPU);
    private static final Family BUSY = new Family("busy", "Beside CPU-bound threads", 1.3, MOST_CPU);
    private static final Family ONE_CPU = new Family("one-cpu", "On one CPU", LEAST_ROW, MOST_CPU);
    private static final Family VIRTUAL = new Family("virtual", "On virtual threads", 1.3, MOST_CPU);
    private static final Family TWO_STEP =
            new Family("two-step", "Allocator, two-step jobs", 0.6, Double.POSITIVE_INFINITY);
    private static final Family LATE = new Family("late", "Allocator, second unit late", 1.6, MOST_CPU);

    @Override
    public String id() {
        return "programs";
    }

    @Override
    public String title() {
        return "Programs";
    }

    @Override
    public String method() {
        return "Work is a fixed amount of arithmetic, calibrated once for both sides: 1 µs an operation outside the primitive"
                + " unless the row gives another time, 0.2 µs beside a `TreeMap`, and 2 µs under a permit or in a step of a"
                + " job. Work under a lock reads and writes shared data, and I/O is a sleep of 1 ms. `4:4` is four"
                + " producers and four consumers, which both work on each message; a queue holds 256 messages and a"
                + " monitor 16. A fixed pool has four threads. A job takes its two units one by one from the allocator, but"
                + " both at its start from the `Semaphore`. The pool has 4 units, or 8 where the first step is I/O and the"
                + " second unit so comes late. \"Busy\" adds a CPU-bound thread for each core. Virtual threads yield after"
                + " every 64 operations. The warm-up starts once the JIT compiler has been all but idle for 0.4 s, or after 5 s.";
    }

    @Override
    public List<String> jvmArgs() {
        return List.of(Work.jvmArg());
    }

    @Override
    public List<Comparison> comparisons() {
        return Stream.of(locks(), readWrite(), semaphores(), messages(), executors(), elsewhere(), allocator())
                .flatMap(Function.identity())
                .toList();
    }

    private static Stream<Comparison> locks() {
        List<Comparison> rows = new ArrayList<>();
        for (double[] times : new double[][] {{0.1, 0.1}, {0.1, 1}, {1, 1}, {1, 10}, {10, 10}}) {
            for (int threads : new int[] {2, 4, 16}) {
                rows.add(lock(times[0], times[1], threads).row().shareOfLimit("percentOfLimit", times[0] < 1 ? 0 : 75));
            }
        }
        for (int threads : new int[] {4, 16}) {
            rows.add(mutex("LRU cache", CacheProgram.class, threads).row());
            rows.add(mutex("Transfers over 16 locks", TransferProgram.class, threads)
                    .row()
                    .shareOfLimit("percentOfLimit", 0));
        }
        return rows.stream().map(row -> row.atLeast(LEAST_ROW).in(LOCKS));
    }

    private static Stream<Comparison> readWrite() {
        Stream<Scenario> oneMap =
                Stream.of(1, 10, 50).flatMap(writes -> Stream.of(treeMaps(1, writes, 2), treeMaps(1, writes, 8)));
        return family(READ_WRITE, Stream.concat(oneMap, Stream.of(treeMaps(1_000, 10, 4))));
    }

    private static Stream<Comparison> semaphores() {
        return family(
                SEMAPHORES,
                Stream.of(
                        semaphore(Use.CPU, 1, 4),
                        semaphore(Use.CPU, 2, 16),
                        semaphore(Use.IO, 4, 16),
                        semaphore(Use.IO, 16, 64)));
    }

    private static Stream<Comparison> messages() {
        Stream<Scenario> mailboxes =
                Stream.of(0.2, 5.0).flatMap(work -> Stream.of(pipeline(MAILBOX, 1, work), pipeline(MAILBOX, 4, work)));
        Stream<Scenario> others = Stream.of(RENDEZVOUS, CONDITIONS, GUARDED, MONITOR)
                .flatMap(kind -> Stream.of(pipeline(kind, 1, 0.2), pipeline(kind, 1, 5), pipeline(kind, 4, 1)));
        return family(MESSAGES, Stream.concat(mailboxes, others));
    }

    private static Stream<Comparison> executors() {
        Stream<Scenario> pools = Stream.of(fixedPool(1, 1), fixedPool(1, 8), fixedPool(100, 2), cachedPool(4));
        return family(MESSAGES, pools).map(row -> row.in(EXECUTORS));
    }

    private static Stream<Comparison> elsewhere() {
        Stream<Scenario> busy = Stream.of(
                lock(1, 1, 4),
                treeMaps(1, 10, 8),
                semaphore(Use.CPU, 2, 16),
                pipeline(MAILBOX, 1, 1),
                pipeline(MAILBOX, 4, 1),
                pipeline(MONITOR, 1, 1),
                fixedPool(1, 8));
        Stream<Scenario> pinned = Stream.of(
                        lock(1, 1, 4),
                        pipeline(MAILBOX, 1, 1),
                        pipeline(RENDEZVOUS, 1, 1),
                        pipeline(GUARDED, 1, 1),
                        pipeline(MONITOR, 1, 1))
                .filter(scenario -> OneCpu.isAvailable());
        Stream<Scenario> virtual = Stream.of(
                lock(1, 1, CROWD),
                treeMaps(1, 10, CROWD),
                semaphore(Use.CPU, 2, CROWD),
                semaphore(Use.IO, 100, CROWD),
                pipeline(MAILBOX, CROWD / 2, 1),
                pipeline(CONDITIONS, CROWD / 2, 1));
        return Stream.of(
                        family(BUSY, busy.map(scenario -> scenario.in(Setting.BUSY))),
                        family(ONE_CPU, pinned.map(scenario -> scenario.in(Setting.ONE_CPU))),
                        family(VIRTUAL, virtual.map(scenario -> scenario.in(Setting.VIRTUAL))))
                .flatMap(Function.identity());
    }

    private static Stream<Comparison> allocator() {
        Stream<Scenario> twoStep =
                Stream.of(twoStep(2), twoStep(8), twoStep(64), twoStep(CROWD).in(Setting.VIRTUAL));
        return Stream.concat(
                family(TWO_STEP, twoStep).map(row -> row.atLeast(TWO_STEP.leastMean())),
                family(LATE, Stream.of(late(16), late(64))));
    }

    private static Stream<Comparison> family(Family family, Stream<Scenario> scenarios) {
        return scenarios.map(scenario -> scenario.row().atLeast(LEAST_ROW).in(family));
    }

    private static Scenario lock(double hold, double work, int threads) {
        return mutex("Hold " + micros(hold) + ", work " + micros(work), LockProgram.class, threads)
                .with("hold", hold)
                .with("work", work);
    }

    private static Scenario mutex(String label, Class<? extends Program> program, int threads) {
        return Scenario.of(label + ", " + threads + " threads", "Mutex", "ReentrantLock", program, threads);
    }

    private static Scenario treeMaps(int maps, int percentWrites, int threads) {
        String label =
                (maps == 1 ? "TreeMap, " : maps + " TreeMaps, ") + percentWrites + "% writes, " + threads + " threads";
        return Scenario.of(label, "RwLock", "ReentrantReadWriteLock", TreeMapProgram.class, threads)
                .with("maps", maps)
                .with("percentWrites", percentWrites)
                .with("work", 0.2);
    }

    private static Scenario semaphore(Use use, int permits, int threads) {
        String label = permits + (permits == 1 ? " permit for " : " permits for ") + (use == Use.CPU ? "work" : "I/O")
                + ", " + threads + " threads";
        return Scenario.of(label, "CountingSemaphore", "Semaphore", SemaphoreProgram.class, threads)
                .with("use", use)
                .with("permits", permits);
    }

    private static Scenario pipeline(BufferKind kind, int pairs, double work) {
        String label = kind.ours + ", " + pairs + ":" + pairs + ", work " + micros(work);
        return Scenario.of(label, kind.ours, kind.peer, PipelineProgram.class, 2 * pairs)
                .with("kind", kind)
                .with("work", work);
    }

    private static Scenario fixedPool(int batch, int callers) {
        return pool("Fixed pool", "LinkedBlockingQueue", batch, callers);
    }

    private static Scenario cachedPool(int callers) {
        return pool("Cached pool", "SynchronousQueue", 1, callers).with("cached", true);
    }

    private static Scenario pool(String name, String peer, int batch, int callers) {
        String label = name
                + (batch == 1 ? ", single calls, " : ", batches of " + batch + ", ")
                + callers
                + (callers == 1 ? " caller" : " callers");
        return Scenario.of(label, "Mailbox", peer, ExecutorProgram.class, callers)
                .with("batch", batch);
    }

    private static Scenario twoStep(int threads) {
        return jobs("Two-step jobs", threads).with("use", Use.CPU).with("units", 4);
    }

    private static Scenario late(int threads) {
        return jobs("Second unit late", threads).with("use", Use.IO).with("units", 8);
    }

    private static Scenario jobs(String label, int threads) {
        return Scenario.of(
                label + ", " + threads + " threads", "ResourceAllocator", "Semaphore", AllocatorProgram.class, threads);
    }

    private static String micros(double time) {
        return BigDecimal.valueOf(time).stripTrailingZeros().toPlainString() + " µs";
    }
}
