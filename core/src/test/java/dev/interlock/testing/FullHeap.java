package dev.interlock.testing;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/**
 * Fills the heap of a {@linkplain Scenes scene} to the last object. What runs meanwhile must itself use no new lambda,
 * string literal or class, as each takes memory the first time. So a scene checks its results afterwards.
 */
public final class FullHeap {
    /** Interpreted, as a compiler might remove an allocation that the next JVM makes. */
    private static final List<String> OPTIONS = List.of(
            "-Xint",
            "-Xmx4m",
            "-XX:-UseTLAB",
            "-XX:MarkSweepDeadRatio=0",
            "-XX:MarkSweepAlwaysCompactCount=1",
            "-XX:SoftRefLRUPolicyMSPerMB=0");

    private static final int SMALL_STEPS = 24;

    /** The smallest object there is. */
    private static final class Crumb {
        Crumb next;
    }

    private static volatile boolean full;
    private static Object[] blocks;
    private static Crumb crumbs;

    private FullHeap() {}

    /** For a {@code @TestFactory}. */
    public static Stream<DynamicTest> scenes(Class<?> scenes) {
        return Scenes.of(scenes, OPTIONS);
    }

    /** Runs a script that must need no memory. */
    public static void during(Actor.Script script) throws Exception {
        fill();
        try {
            script.run();
        } finally {
            free();
        }
    }

    /**
     * Repeats a script with a little more room each time until it ends well, so that each of its allocations fails in turn.
     * The caller then checks that it took effect exactly once. Returns how often it failed.
     */
    public static int squeeze(Actor.Script script) throws Exception {
        fill();
        try {
            for (int failures = 0; ; failures++) {
                try {
                    script.run();
                    return failures;
                } catch (OutOfMemoryError e) {
                    if (blocks == null) {
                        throw e;
                    }
                    makeRoom(failures);
                }
            }
        } finally {
            free();
        }
    }

    private static void makeRoom(int failures) {
        if (crumbs == null) {
            blocks = null;
        }
        for (int i = failures < SMALL_STEPS ? 1 : 4 << (2 * (failures - SMALL_STEPS)); i > 0 && crumbs != null; i--) {
            crumbs = crumbs.next;
        }
    }

    private static void fill() throws InterruptedException {
        Thread.sleep(0, 1); // what a bystander calls is linked while that is possible
        finishCleaning();
        full = true;
        for (int i = 0; i < 1024; i++) {
            addCrumb();
        }
        for (int length = 1 << 15; length > 1; length >>= 4) {
            try {
                while (true) {
                    Object[] block = new Object[length];
                    block[0] = blocks;
                    blocks = block;
                }
            } catch (OutOfMemoryError e) {
                // Go on with smaller blocks.
            }
        }
        for (boolean grew = true; grew; ) { // a failure may clear soft references, and so make room
            grew = false;
            try {
                while (true) {
                    addCrumb();
                    grew = true;
                }
            } catch (OutOfMemoryError e) {
                // Full, unless it grew.
            }
        }
    }

    /** The JDK's threads let go of dead references some time after a collection, which would make room in a full heap. */
    private static void finishCleaning() throws InterruptedException {
        ReferenceQueue<Object> queue = new ReferenceQueue<>();
        for (int round = 0; round < 3; round++) { // weak references, soft ones, and the rest of the last batch
            Reference<Object> marker = new WeakReference<>(new Object(), queue);
            System.gc();
            while (queue.poll() != marker) {
                Thread.sleep(1);
            }
        }
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            while (thread.getName().equals("Common-Cleaner") && thread.getState() != Thread.State.TIMED_WAITING) {
                Thread.sleep(1);
            }
        }
    }

    private static void addCrumb() {
        Crumb crumb = new Crumb();
        crumb.next = crumbs;
        crumbs = crumb;
    }

    static boolean isFull() {
        return full;
    }

    static void free() {
        blocks = null;
        crumbs = null;
        full = false;
    }
}
