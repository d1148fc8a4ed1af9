package dev.interlock.monitor;

import dev.interlock.Fairness;
import dev.interlock.internal.detection.Blocked;
import dev.interlock.internal.detection.WatchedLock;
import dev.interlock.internal.waiting.Acquirer;
import dev.interlock.internal.waiting.Headroom;
import dev.interlock.internal.waiting.Names;
import dev.interlock.internal.waiting.Patience;
import dev.interlock.internal.waiting.Preload;
import dev.interlock.internal.waiting.Spin;
import org.jspecify.annotations.Nullable;

/**
 * A reentrant lock that its holder can hand to a chosen {@link RegionWaiter}. The gate stays shut meanwhile, so nobody
 * slips in between, and the region is never without an owner for the deadlock detector to see.
 *
 * <p>A virtual thread may have no carrier to use the region with. An offer to one can be made revocable, and then those who
 * want to get in stay awake until it is accepted, and take the region from a waiter that is stalled.
 *
 * <p>The gate is held once, however often the region is entered. The counts and the owner are plain fields that only
 * the holder writes; the gate, or the waiter's {@code offer}, orders one holder after the other.
 */
@SuppressWarnings("serial")
final class Region extends WatchedLock {
    static {
        Preload.classes(RegionWaiter.class);
    }

    private final String kind;
    private int depth;
    private int entries;

    /** The waiter with a revocable offer. Written by the holder only. */
    private volatile @Nullable RegionWaiter offeredTo;

    Region(String kind, @Nullable String name, Fairness fairness) {
        super(name, fairness);
        this.kind = kind;
    }

    @Override
    protected String kind() {
        return kind;
    }

    /** Returns false on a timeout or an interrupt. */
    boolean acquire(Patience patience) {
        Headroom.checkWithRelease();
        return tryEnterQuickly(1) ? occupy() : (deepen() || acquireSlowly(patience));
    }

    /** One attempt that respects the queue. */
    boolean acquireInTurn() {
        Headroom.checkWithRelease();
        return tryEnter(1) ? occupy() : deepen();
    }

    /** One attempt that may overtake it. */
    boolean tryAcquire() {
        Headroom.checkWithRelease();
        return (tryBarge(1) || takeFromStalled(Patience.NONE)) ? occupy() : deepen();
    }

    /** For after {@link #acquireInTurn} has failed. */
    boolean acquireSlowly(Patience patience) {
        return (takeFromStalled(patience) || enter(1, patience)) && occupy();
    }

    @Override
    protected boolean takeFromStalled(Patience patience) {
        RegionWaiter waiter = offeredTo;
        for (int step = 0; waiter != null && waiter.thread() != Thread.currentThread() && waiter.isOffered(); ) {
            if (waiter.revokeIfStalled()) {
                offeredTo = null;
                return true;
            }
            if (patience.isExhausted()) {
                break;
            }
            step = Spin.relax(step);
        }
        return false;
    }

    /**
     * Gets a waiter back inside, through the gate or by being handed the region, whichever comes first. Returns false on a
     * timeout or an interrupt, when the region may still be on its way.
     */
    boolean readmit(RegionWaiter me, Patience patience, boolean mayAbort) {
        while (!me.accept() && !(tryEnter(1) && occupy())) {
            Acquirer place;
            try {
                place = newWaiter(this, patience);
            } catch (OutOfMemoryError e) {
                return readmitWithoutMemory(me, patience);
            }
            try (place) {
                if (!patience.isTimed()) {
                    Blocked.watch(place, this, mayAbort);
                }
                if (me.queuesAs(place) && (spin(place) || enterAs(place))) {
                    return occupy();
                }
                if (!place.isAborted()) { // else it was fetched for an offer, which may have been revoked since
                    return me.accept();
                }
            }
        }
        return true;
    }

    /** Polls, as it has no place at the gate. */
    private boolean readmitWithoutMemory(RegionWaiter me, Patience patience) {
        for (int step = 0; !me.accept() && !(tryBarge(1) && occupy()); step = Spin.relax(step)) {
            if (patience.isExhausted()) {
                return false;
            }
        }
        return true;
    }

    /** Makes the waiter the holder, at a depth of one. The caller is outside from here on. */
    void handTo(RegionWaiter waiter) {
        offerTo(waiter, false);
        waiter.fetch();
    }

    /** The first half of {@link #handTo}. */
    void offerTo(RegionWaiter waiter, boolean revocable) {
        assignTo(waiter.thread());
        if (revocable) {
            offeredTo = waiter;
        }
        waiter.offer(revocable);
        if (revocable) {
            released(); // the first at the gate has to watch the offer
        }
    }

    /** Notes that the caller has accepted the region, so that its waiter is not kept alive. */
    void offerAccepted() {
        if (offeredTo != null) {
            offeredTo = null;
        }
    }

    /** Makes the thread the holder. The caller must then tell it so, with a volatile write. */
    void assignTo(Thread thread) {
        depth = 1;
        setExclusiveOwnerThread(thread);
    }

    /** Tells the waiting policy that the thread which has just left is going to wait. */
    void leftToWait() {
        releasedToWait();
    }

    /** Opens the gate, whatever the depth. */
    void vacate() {
        free();
    }

    /** How many times the holder has entered. For the holder only. */
    int depth() {
        return depth;
    }

    void setDepth(int newDepth) {
        depth = newDepth;
    }

    /** How many threads have come through the gate since the last call. For the holder only. */
    int endRun() {
        int run = entries;
        entries = 0;
        return run;
    }

    String describe() {
        Thread owner = owner();
        return this + (owner == null ? " [free]" : " [occupied by " + Names.of(owner) + "]");
    }

    private boolean occupy() {
        setExclusiveOwnerThread(Thread.currentThread());
        depth = 1;
        entries++;
        return true;
    }

    private boolean deepen() {
        if (!isHeldByCurrentThread()) {
            return false;
        }
        if (depth == Integer.MAX_VALUE) {
            throw new IllegalStateException(this + " cannot be entered more than " + depth + " times");
        }
        depth++;
        return true;
    }
}
