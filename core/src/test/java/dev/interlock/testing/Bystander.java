package dev.interlock.testing;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * An {@link Actor} for {@link Scenes}. Once started it needs no memory, frees none by ending, and uses no class that the
 * library might have forgotten to load.
 */
public final class Bystander extends Thread {
    private static final long LIMIT_MILLIS = 10_000;
    private static final long POLLING_MILLIS = 300;

    /** The JVM lets go of a thread some time after it has ended, which could make room in a heap that was full. */
    private static final Queue<Bystander> KEPT = new ConcurrentLinkedQueue<>();

    private final Actor.Script script;
    private volatile boolean done;
    private volatile Throwable failure;

    private Bystander(Actor.Script script) {
        this.script = script;
        setDaemon(true);
        KEPT.add(this);
    }

    /** Starts the script, and returns once it is parked. */
    public static Bystander parkedIn(Actor.Script script) throws InterruptedException {
        Bystander bystander = new Bystander(script);
        bystander.start();
        Scenes.check(bystander.awaitParked(), "the bystander blocks");
        return bystander;
    }

    /** Runs the script on another thread, to show that nothing is left locked. */
    public static void completes(Actor.Script script) throws InterruptedException {
        Bystander bystander = new Bystander(script);
        bystander.start();
        bystander.finish();
    }

    @Override
    public void run() {
        try {
            script.run();
        } catch (Throwable e) {
            failure = e;
        }
        done = true;
        while (FullHeap.isFull()) {
            try {
                sleep(1);
            } catch (InterruptedException | OutOfMemoryError e) {
                // Only the heap ends this wait.
            }
        }
    }

    /** Returns false if the script ended, or did not park in time. */
    public boolean awaitParked() throws InterruptedException {
        for (long start = System.currentTimeMillis(); !done && isInTime(start); sleep(1)) {
            State state = getState();
            if (state == State.WAITING || state == State.TIMED_WAITING) {
                return !done;
            }
        }
        return false;
    }

    /** Waits until a timed wait has given way to an untimed one, or to the end of the script. */
    public void awaitUntimed() throws InterruptedException {
        for (long start = System.currentTimeMillis(); !done && getState() != State.WAITING; sleep(1)) {
            if (System.currentTimeMillis() - start > POLLING_MILLIS) {
                return; // it may be waiting on a timer of its own
            }
        }
    }

    /** Returns false if the script did not end in time. */
    public boolean awaitEnd() throws InterruptedException {
        for (long start = System.currentTimeMillis(); !done && isInTime(start); ) {
            sleep(1);
        }
        return done;
    }

    /** Throws unless the script ends well. It needs memory only to throw. */
    public void finish() throws InterruptedException {
        if (!awaitEnd()) {
            FullHeap.free();
            AssertionError hang = new AssertionError("a bystander hangs");
            hang.setStackTrace(getStackTrace());
            throw hang;
        }
        if (failure != null) {
            FullHeap.free();
            throw new AssertionError("a bystander failed", failure);
        }
        if (!FullHeap.isFull()) {
            join(); // or it might free memory by ending once the heap has been filled
        }
    }

    private static boolean isInTime(long start) {
        return System.currentTimeMillis() - start < LIMIT_MILLIS;
    }
}
