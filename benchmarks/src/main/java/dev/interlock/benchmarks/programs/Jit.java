package dev.interlock.benchmarks.programs;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;

/**
 * Waits for the JIT compiler. While it works it takes a core from the program, and how long that lasts differs tenfold
 * between programs, so no fixed warm-up suits them all.
 */
final class Jit {
    private static final long LOOK_MILLIS = 100;

    /** A compilation shows only when it ends, so the quiet has to outlast a large one. */
    private static final int QUIET_LOOKS = 4;

    private static final long QUIET_MILLIS_PER_LOOK = 8;
    private static final int LEAST_LOOKS = 6;
    private static final int MOST_LOOKS = 50;

    /** Lets time pass, and then returns the milliseconds spent compiling so far. */
    interface Look {
        long next() throws InterruptedException;
    }

    private Jit() {}

    static void awaitQuiet() throws InterruptedException {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        LongSupplier spent = compiler != null && compiler.isCompilationTimeMonitoringSupported()
                ? compiler::getTotalCompilationTime
                : () -> 0;
        awaitQuiet(() -> {
            Thread.sleep(LOOK_MILLIS);
            return spent.getAsLong();
        });
    }

    static void awaitQuiet(Look look) throws InterruptedException {
        long before = 0;
        for (int looks = 0, quiet = 0; looks < MOST_LOOKS && (looks < LEAST_LOOKS || quiet < QUIET_LOOKS); looks++) {
            long spent = look.next();
            quiet = spent - before <= QUIET_MILLIS_PER_LOOK ? quiet + 1 : 0;
            before = spent;
        }
    }
}
