package dev.interlock.internal.waiting;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Decides when the waiter at the head of a queue stops being overtaken, and when that protection lapses. One instance
 * serves all the heads of a queue in turn.
 *
 * <p>It starts <em>open</em>: others may overtake for a millisecond. The first to try after that <em>closes</em> it.
 * Overtakers read the clock themselves, because the head may get no CPU while they run. To keep that cheap,
 * {@link #admit} lets them through in batches of 1, 2, 4 and so on up to 128.
 *
 * <p><b>Saving up</b> for a large request can block the very holder that it waits for. So a closed timeout that sees no
 * progress for its patience <em>lapses</em>: it opens for as long again. The next round is as patient as the head is old,
 * so it outlasts holds of H within about 4H, and a holder that needs many more turns is slowed by half at worst. What one
 * head has learned of the holds, the next ones start with.
 *
 * <p><b>A virtual thread may have no carrier,</b> and get none until a thread that it keeps out has finished. A head
 * that is runnable and stays away for {@link #STALL_NANOS} is <em>stalled</em>, and is overtaken until it runs, or for as
 * long again as it has waited.
 *
 * <p>{@link #admit} and {@link #isStalled} are for any thread; a lost update of their plain fields only moves a glance at
 * the clock. The other methods are for the head, or for whoever acts for it under a lock.
 */
public final class FairTimeout {
    /** A thread that gives way to a virtual one must look again after this time, as nobody may be there to wake it. */
    public static final long STALL_NANOS = 10_000_000;

    /** What {@link #admit} returns to the one caller that has closed the timeout, and so must wake the head. */
    public static final int JUST_CLOSED = -1;

    private static final VarHandle CLOSES_AT = Handles.field(MethodHandles.lookup(), "closesAt", long.class);

    private static final int STALL_TIMER_GROWTH = 4;
    private static final long LONGEST_STALL_TIMER_NANOS = 1_000_000_000;

    private static final long OVERTAKING_NANOS = 1_000_000;
    private static final long FIRST_PATIENCE_NANOS = 8_000_000;

    /** The holder that needs another turn waits for a whole patience, so that grows by no more than this in a round. */
    private static final long LARGEST_GROWTH_NANOS = 4_000_000_000L;

    /** A head sees only the end of the holds that it waits for, and the next may see all of them. */
    private static final int MARGIN = 3;

    /** A learned patience is forgotten after this many times its length. */
    private static final int MEMORY = 64;

    private static final int LARGEST_BATCH = 128;

    // Times are odd, so that these two are no time.
    private static final long CLOSED = 0;
    private static final long NEVER = 2;

    private static final long NO_PROGRESS = Long.MIN_VALUE;

    static {
        CLOSES_AT.compareAndSet(new FairTimeout(), NEVER, CLOSED); // see Preload
    }

    private volatile long closesAt = NEVER;
    private long startedAt;

    private int batch;
    private int overtakes;
    private long missedSince = NEVER;
    private boolean stalled;

    private final long firstPatience;
    private long patience;
    private long bestProgress = NO_PROGRESS;
    private long savingSince;
    private long lapsesAt;
    private boolean hasLapsed;

    private long learnedPatience;
    private long learnedAt;

    public FairTimeout() {
        this(FIRST_PATIENCE_NANOS);
    }

    /** For a place where holds as long as {@code firstPatience} are nothing unusual. */
    public FairTimeout(long firstPatience) {
        this.firstPatience = firstPatience;
    }

    /** The time to a waiter's next look for a stalled head, after one that found none. The first is {@link #STALL_NANOS}. */
    public static long nextStallTimer(long last) {
        return Math.min(last * STALL_TIMER_GROWTH, LONGEST_STALL_TIMER_NANOS);
    }

    /** Starts the clock for a new head. */
    public void start() {
        long now = now();
        if (now - learnedAt > MEMORY * learnedPatience) {
            learnedPatience = 0;
        }
        startedAt = now;
        overtakes = 0;
        patience = Math.max(firstPatience, learnedPatience);
        bestProgress = NO_PROGRESS;
        hasLapsed = false;
        stalled = false;
        openUntil(now + OVERTAKING_NANOS);
    }

    /** Ends the turn of a head, and keeps what its saving up has shown of the holds. */
    public void stop(boolean served) {
        if (served && isSaving()) {
            long now = now();
            long known = hasLapsed ? patience : learnedPatience; // the last round may have been short by luck
            learn(Math.max(known, MARGIN * (now - savingSince)), now);
        } else if (!served && (hasLapsed || isSaving())) {
            long now = now();
            learn(hasLapsed ? grownPatience(now) : 0, now); // a patience that outlasted the whole wait was no use
        }
        closesAt = NEVER;
    }

    /** Makes the head, if there is one, overdue at once. A lapse runs its course. */
    public void hurry() {
        long due = closesAt;
        if (due != CLOSED && due != NEVER && !hasLapsed && !stalled) {
            CLOSES_AT.compareAndSet(this, due, now());
        }
    }

    public boolean isClosed() {
        return closesAt == CLOSED;
    }

    /** Glances at the clock, and says whether one attempt to overtake the head may go ahead. For a head that needs no waking. */
    public boolean admits(Thread head) {
        return admitOne(head) > 0;
    }

    /**
     * Glances at the clock, and returns how many overtakes may go ahead before the next glance: none once closed. After
     * {@link #JUST_CLOSED} the caller must wake whoever is the head by then, which times the lapse.
     */
    public int admit(Thread head) {
        return admit(head, LARGEST_BATCH);
    }

    /** As {@link #admit}, for a caller that will glance again next time. */
    public int admitOne(Thread head) {
        return admit(head, 1);
    }

    private int admit(Thread head, int most) {
        boolean justClosed = closeIfDue();
        if ((justClosed || isClosed()) && !isStalled(head)) {
            return justClosed ? JUST_CLOSED : 0;
        }
        int admitted = Math.max(1, Math.min(2 * batch, most));
        batch = admitted;
        overtakes += admitted;
        return admitted;
    }

    /** A rough count of the times that this head has been overtaken. */
    int overtakes() {
        return overtakes;
    }

    /** Whether this head has been overtaken more often than once in the given time, on average. It counts whole batches. */
    boolean isOvertakenEvery(long nanos) {
        long certain = overtakes - (long) Spin.CPUS * LARGEST_BATCH; // the last batches may be unused
        return certain > 0 && certain * nanos > now() - startedAt;
    }

    /** Whether the head has no carrier. It takes two calls, {@link #STALL_NANOS} apart, to find that out. */
    public boolean isStalled(Thread head) {
        if (!VirtualThreads.isVirtual(head) || head.getState() != Thread.State.RUNNABLE) {
            return false;
        }
        long now = now();
        long since = missedSince;
        if (since == NEVER) {
            missedSince = now;
        } else if (now - since >= STALL_NANOS) {
            stalled = true;
            openUntil(now + (now - startedAt));
            return true;
        }
        return stalled && !isClosed();
    }

    /** Whether the head has been found stalled since its last {@link #review}. */
    boolean wasStalled() {
        return stalled;
    }

    /** To be called by the head whenever it wakes: it has a carrier, and overtakers may have slowed down. */
    public void review() {
        missedSince = NEVER;
        if (stalled) {
            stalled = false;
            closesAt = CLOSED;
        } else if (batch != 0) {
            closeIfDue();
        }
    }

    /**
     * Notes how far a closed timeout has got, and lets it lapse if that is no further than a whole patience ago.
     *
     * @param progress any measure that rises as the head comes closer to being served
     * @return the nanoseconds after which to call again, or zero if it has now lapsed
     */
    public long lapseUnless(long progress) {
        long now = now();
        if (!isSaving()) {
            savingSince = now;
            patience = hasLapsed ? grownPatience(now) : patience;
        }
        if (progress > bestProgress) {
            bestProgress = progress;
            lapsesAt = now + patience;
        }
        if (lapsesAt - now > 0) {
            return lapsesAt - now;
        }
        bestProgress = NO_PROGRESS;
        hasLapsed = true;
        openUntil(now + patience);
        return 0;
    }

    private boolean isSaving() {
        return bestProgress != NO_PROGRESS;
    }

    private long grownPatience(long now) {
        return Math.max(patience, Math.min(now - startedAt, patience + LARGEST_GROWTH_NANOS));
    }

    private void learn(long nanos, long now) {
        if (nanos != learnedPatience) {
            learnedPatience = nanos;
            learnedAt = now;
        }
    }

    private void openUntil(long time) {
        batch = 0;
        missedSince = NEVER;
        closesAt = time | 1;
    }

    /** Whether this call has closed it. A compare-and-set, so that a late overtaker cannot close the next head's early. */
    private boolean closeIfDue() {
        long due = closesAt;
        return due != CLOSED && due != NEVER && now() - due >= 0 && CLOSES_AT.compareAndSet(this, due, CLOSED);
    }

    private static long now() {
        return Clock.now() | 1;
    }
}
