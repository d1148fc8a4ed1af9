package dev.interlock.internal.waiting;

import java.util.function.BooleanSupplier;

/**
 * Decides whether a thread that has to wait spins, yields or parks, from how the earlier waits at the same place ended.
 * A primitive keeps one for each place at which its threads wait, says what they wait for, and parks them when a method
 * here returns false.
 *
 * <ul>
 *   <li><b>A partner</b> ({@link #await}) that is running answers a spin. One that is not may need this very CPU, and then
 *       the waiter parks at once, which also lets the partner get a run of work done.
 *   <li><b>An exchange</b> ({@link #awaitExchange}) has no such runs: threads that share a CPU switch for every message.
 *       A yield is the cheapest switch, so here the waiter yields between looks, unless {@link Yielding} finds that dear.
 *   <li><b>A stream</b> ({@link #awaitStream}) is a partner that is left to get ahead first.
 *   <li><b>A hand-over</b> that puts the waiter ahead of its partner makes it wait again next time, and so for good. It
 *       {@linkplain #fallBehind falls behind} on purpose, as long as that buys a run of operations without one.
 *   <li><b>A lock</b> ({@link #compete}) whose holder goes off to work is best taken the moment it is free, so the
 *       waiter looks continuously. If the holder comes straight back instead, two threads only take the lock's cache line
 *       from each other, and do less than one would. That shows as a thread starting to wait just after another has won.
 *       Each time it does, the pause between looks doubles, and past the longest pause the place is <em>hot</em>: waiters
 *       queue, and the first {@linkplain #napWhileHot naps} until its turn is due. Between distant cores that sign comes
 *       too late, so a place is also hot if the first in line {@linkplain #observe is overtaken} too often
 *       for any CPU to be doing much work.
 * </ul>
 *
 * <p>Each way of staying awake has a {@link HitRate}, and is left out where it keeps ending in parking. Any thread may
 * call any method, and none allocates. The fields race: a lost update changes only how somebody passes the time.
 */
public final class WaitPolicy {
    /** What a thread competes for. */
    public interface Attempt {
        /** Takes it if it is there. Reads before it writes, so that a failure costs the holder little. */
        boolean tryTake();

        /** Whether there is no point in going on, as when it is kept for another thread, which may need this CPU. */
        default boolean isFutile() {
            return false;
        }
    }

    /** Outlasts the wake-up of a parked partner, or two threads that once park would always park. */
    private static final long AWAKE_NANOS = 25_000;

    /** About what a yield costs. */
    private static final long BRIEF_SPIN_NANOS = 2_000;

    /** The most that one yield counts for. Any more of its time was another thread's. */
    private static final long THREAD_SWITCH_NANOS = 2_500;

    /** Threads that yield to each other share a CPU for good. Only a wake-up lets the scheduler move one to an idle CPU. */
    private static final int SWITCHES_PER_PARK = 16;

    /** Work that takes less than this is not worth moving a lock and its data to another core. */
    private static final long HOT_NANOS = 250;

    private static final int SHORTEST_PAUSE_NANOS = 250;
    private static final int LONGEST_PAUSE_NANOS = 8_000;
    private static final long NAP_NANOS = 100_000;

    /** A lock that is still hot changes hands within this time. */
    private static final long HOT_TURN_NANOS = 4_000_000;

    private static final long PAUSE_NANOS_PER_MESSAGE = 64;
    private static final long PAUSE_NANOS_PER_SLOT = 2;
    private static final long LONGEST_STREAM_PAUSE_NANOS = 2_000;

    /** Fewer operations than this between two hand-overs, and the threads are still in step. */
    private static final int SHORTEST_RUN = 6;

    private static final int LOOKS_PER_CLOCK_READING = 8;

    private final HitRate spinning = new HitRate();
    private final HitRate competing = new HitRate();
    private final HitRate yielding = new HitRate();
    private final HitRate lagging = new HitRate();

    /** Volatile, as those who pause watch it: see {@link #holderBlocks}. */
    private volatile int pauseNanos;

    private long lastWonAt;
    private int switches;
    private boolean lagged;

    /** Stays awake for something that another thread will do. Returns true as soon as it is done. */
    public boolean await(BooleanSupplier done, Patience patience) {
        return spin(done, patience, AWAKE_NANOS);
    }

    /** As {@link #await}, for a partner that has to wait in its turn as soon as it has done that one thing. */
    public boolean awaitExchange(BooleanSupplier done, Patience patience) {
        if (!Yielding.isAllowed()) {
            return await(done, patience);
        }
        if (spin(done, patience, BRIEF_SPIN_NANOS)) {
            return true;
        }
        if (Spin.USEFUL && switches >= SWITCHES_PER_PARK) {
            switches = 0;
            return false;
        }
        return yielding.isWorthTrying() && yielding.record(yieldUntil(done, patience));
    }

    /**
     * As {@link #await}, for one end of a buffer. Ends that work on neighbouring slots take a cache line from each other
     * for every message, so after more than a lone message, which may be a request or a reply, this one pauses first.
     *
     * @param run how many messages have passed this end since it last waited
     * @param capacity how far the other end can get ahead
     */
    public boolean awaitStream(BooleanSupplier ready, Patience patience, long run, int capacity) {
        if (run > 1) {
            long longest = Math.min(LONGEST_STREAM_PAUSE_NANOS, capacity * PAUSE_NANOS_PER_SLOT);
            Spin.pause(Math.min(longest, run * PAUSE_NANOS_PER_MESSAGE));
        }
        return await(ready, patience);
    }

    /**
     * Gives a head start to a partner that was {@linkplain #await awaiting} this thread, and returns whether it did.
     *
     * @param run how many operations there have been at this place since the last call
     */
    public boolean fallBehind(int run) {
        if (lagged) {
            lagging.record(run >= SHORTEST_RUN);
        }
        boolean lags = Spin.USEFUL && spinning.pays() && lagging.isWorthTrying();
        if (lags != lagged) {
            lagged = lags;
        }
        if (lags) {
            Spin.pause(LONGEST_STREAM_PAUSE_NANOS);
        }
        return lags;
    }

    /** Stays awake for something that any running thread may take. Returns true once the attempt has taken it. */
    public boolean compete(Attempt attempt, Patience patience) {
        if (!Spin.USEFUL) {
            return false;
        }
        long start = Clock.now();
        boolean mayNap = !patience.isTimed();
        if (mayNap && isHot() && start - lastWonAt < HOT_TURN_NANOS) {
            return false; // only a nap shows whether it has cooled
        }
        int pause = choosePause(start);
        if (pause == 0 ? !competing.isWorthTrying() : mayNap && isHot()) {
            return false;
        }
        return poll(attempt, patience, start, pause);
    }

    /** As {@link #compete}, for the first in line. It has waited already, so it does not pause. */
    public boolean lead(Attempt attempt, Patience patience) {
        if (!Spin.USEFUL) {
            return false;
        }
        long start = Clock.now();
        if (attempt.tryTake()) { // which says nothing about spinning
            lastWonAt = start;
            return true;
        }
        return competing.isWorthTrying() && poll(attempt, patience, start, 0);
    }

    private boolean poll(Attempt attempt, Patience patience, long start, int pause) {
        long nanos = Math.min(AWAKE_NANOS, patience.remaining());
        for (long now = start; now - start < nanos; ) {
            if (attempt.isFutile()) {
                return false;
            }
            now = pause(now, pause);
            if (attempt.tryTake()) {
                lastWonAt = now;
                competing.record(now - start < nanos + pause); // or the holder had this CPU meanwhile
                return true;
            }
        }
        return competing.record(false);
    }

    /** Passes the time after a lost compare-and-set, which the caller then repeats. */
    public void backOff() {
        if (Spin.USEFUL) {
            long now = Clock.now();
            lastWonAt = pause(now, choosePause(now));
        }
    }

    /** Finds a place hot by the rate of overtakes, so overtakers have to use most of what they are admitted to. */
    void observe(FairTimeout timeout) {
        if (Spin.USEFUL && !isHot() && timeout.isOvertakenEvery(Math.max(1, HOT_NANOS / Spin.CPUS))) {
            pauseNanos = 2 * LONGEST_PAUSE_NANOS;
        }
    }

    /**
     * For the first in line, before it competes: leaves a hot lock to the thread that keeps retaking it, and so spares
     * that thread the wake-ups. Whoever closes the timeout must wake the waiter. Returns false if it is time to give up.
     */
    public boolean napWhileHot(Waiter head, FairTimeout timeout) {
        observe(timeout);
        while (isHot()
                && !timeout.isClosed()
                && !timeout.wasStalled()
                && !head.patience().isTimed()) {
            int before = timeout.overtakes();
            long start = Clock.now();
            if (!head.awaitAtMost(NAP_NANOS)) {
                return false;
            }
            if (!timeout.isClosed() && (timeout.overtakes() - before) * 2L * HOT_NANOS < Clock.now() - start) {
                pauseNanos = 0;
            }
        }
        return true;
    }

    /**
     * Says that the holder has let go in order to wait, so that nothing is gained by leaving the lock to it. Returns whether
     * the first in line may be napping, and has to be woken.
     */
    public boolean holderBlocks() {
        int pause = pauseNanos;
        if (pause != 0) {
            pauseNanos = 0;
        }
        return pause > LONGEST_PAUSE_NANOS;
    }

    private boolean isHot() {
        return pauseNanos > LONGEST_PAUSE_NANOS;
    }

    private int choosePause(long now) {
        int pause = pauseNanos;
        if (now - lastWonAt < HOT_NANOS) {
            pause = Math.max(SHORTEST_PAUSE_NANOS, 2 * Math.min(pause, LONGEST_PAUSE_NANOS));
            pauseNanos = pause;
            return pause;
        }
        if (pause != 0) {
            pauseNanos = pause > SHORTEST_PAUSE_NANOS ? pause / 2 : 0;
        }
        return 0;
    }

    /** Returns the time at its end. */
    private long pause(long start, int nanos) {
        long now;
        do {
            Thread.onSpinWait();
            now = Clock.now();
        } while (now - start < nanos && pauseNanos != 0);
        return now;
    }

    /** What is done at the first look says nothing about spinning: the partner may have had this CPU for it. */
    private boolean spin(BooleanSupplier done, Patience patience, long nanos) {
        if (!Spin.USEFUL) {
            return false;
        }
        return done.getAsBoolean()
                || (spinning.isWorthTrying()
                        && spinning.record(spinUntil(done, Math.min(nanos, patience.remaining()))));
    }

    private static boolean spinUntil(BooleanSupplier done, long nanos) {
        for (long start = Clock.now(); Clock.now() - start < nanos; ) {
            if (look(done)) {
                return true;
            }
        }
        return false;
    }

    private static boolean look(BooleanSupplier done) {
        for (int i = 0; i < LOOKS_PER_CLOCK_READING; i++) {
            if (done.getAsBoolean()) {
                return true;
            }
            Thread.onSpinWait();
        }
        return false;
    }

    private boolean yieldUntil(BooleanSupplier done, Patience patience) {
        for (long spent = 0; !done.getAsBoolean(); ) {
            if (spent >= AWAKE_NANOS || patience.isExhausted() || !Yielding.isAllowed()) {
                return false;
            }
            long away = Yielding.yieldCpu();
            if (away >= THREAD_SWITCH_NANOS) {
                switches++;
            }
            spent += Math.min(away, THREAD_SWITCH_NANOS);
        }
        return true;
    }
}
