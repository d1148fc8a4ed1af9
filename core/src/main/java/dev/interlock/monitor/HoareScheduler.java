package dev.interlock.monitor;

import dev.interlock.internal.detection.Blocked;
import dev.interlock.internal.waiting.DontInline;
import dev.interlock.internal.waiting.Headroom;
import dev.interlock.internal.waiting.Patience;
import dev.interlock.internal.waiting.Spin;
import dev.interlock.internal.waiting.Throwables;
import dev.interlock.internal.waiting.WaitHeap;
import dev.interlock.internal.waiting.WaitPolicy;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Hoare's rules for who has a monitor next: a signalled waiter, else the top of the urgent stack, else whoever comes
 * through the gate.
 *
 * <p>The urgent stack holds suspended signallers, and the waiters of a broadcast whose turn has not come. While it is not
 * empty the gate stays shut. It and the conditions' queues are touched only from inside the monitor, so they need no lock.
 *
 * <p>A waiter that times out or is interrupted therefore stays in its condition's queue while it queues at the gate. If
 * it gets in, it takes itself off. If it is signalled first, the gate cannot open before it has been handed the monitor.
 * Exactly one of the two happens, and nobody inside ever sees a queue change under them.
 *
 * <p>A wait for a signal is hidden from the deadlock detector, since anybody might send one. A thread on the urgent
 * stack, or on its way back, waits for the holder alone: it is watched, but has no way to fail and is never the victim.
 */
final class HoareScheduler {
    // A literal takes memory on its first use, unless a constant has brought it in.
    private static final String LEAVE = "leave";
    private static final String SIGNAL = "signal";
    private static final String SIGNAL_ALL = "signalAll";
    private static final String SIGNAL_AND_LEAVE = "signalAndLeave";

    @SuppressWarnings("FieldCanBeFinal") // a final handle would be inlined
    private static MethodHandle slowPath = DontInline.to(
            MethodHandles.lookup(), "leaveAndWait", WaitHeap.class, Object.class, long.class, Patience.class);

    /** A waiter on a condition, or a signaller. */
    static final class Suspended extends RegionWaiter {
        @Nullable
        Suspended below;

        /** A signaller that had no memory for an entry of its own, and uses this one when its waiter is done with it. */
        volatile @Nullable Thread lodger;

        Suspended(Object blocker, Patience patience) {
            super(blocker, patience);
        }
    }

    private final WaitPolicy forSignal = new WaitPolicy();
    private final WaitPolicy forReturn = new WaitPolicy();
    private final Region region;
    private final @Nullable BooleanSupplier invariant;
    private @Nullable Suspended urgent;

    HoareScheduler(Region region, @Nullable BooleanSupplier invariant) {
        this.region = region;
        this.invariant = invariant;
    }

    void leave() {
        Headroom.check();
        region.checkHeld();
        int depth = region.depth();
        if (depth > 1) {
            region.setDepth(depth - 1);
            return;
        }
        try {
            checkInvariant(LEAVE);
        } finally {
            if (urgent == null) {
                region.vacate();
            } else {
                handBack();
            }
        }
    }

    private void handBack() {
        int run = region.endRun();
        passOn();
        forReturn.fallBehind(run);
    }

    /** Returns, inside the monitor, whether it was signalled. */
    boolean await(WaitHeap<Suspended> condition, Object blocker, long priority, Patience patience) {
        try {
            return (boolean) slowPath.invokeExact(this, condition, blocker, priority, patience);
        } catch (Throwable e) {
            throw Throwables.rethrow(e);
        }
    }

    @SuppressWarnings("UnusedMethod") // called through its handle
    private boolean leaveAndWait(WaitHeap<Suspended> condition, Object blocker, long priority, Patience patience) {
        Headroom.check();
        region.checkHeld();
        checkInvariant("await");
        int depth = region.depth();
        try (Suspended me = new Suspended(blocker, patience)) {
            WaitHeap.Entry<Suspended> place = new WaitHeap.Entry<>(me);
            condition.add(place, priority);
            boolean nextInLine = condition.first() == me;
            passOn();
            region.leftToWait();
            if (nextInLine) {
                me.linger(forSignal);
            }
            if (!me.awaitEvent()) {
                region.readmit(me, Patience.UNINTERRUPTIBLE, false);
            }
            region.setDepth(depth);
            return !condition.remove(place);
        }
    }

    void signal(WaitHeap<Suspended> condition, boolean all) {
        Headroom.check();
        region.checkHeld();
        if (condition.isEmpty()) {
            return;
        }
        checkInvariant(all ? SIGNAL_ALL : SIGNAL);
        int depth = region.depth();
        int count = all ? condition.size() : 1;
        Suspended me;
        try {
            me = new Suspended(region, Patience.UNINTERRUPTIBLE);
        } catch (OutOfMemoryError e) {
            signalWithoutMemory(condition, count);
            region.setDepth(depth);
            return;
        }
        try (me) {
            me.below = urgent;
            stack(condition, count, me);
            passOn();
            if (!me.linger(forReturn)) {
                Blocked.watch(me, region, false);
                me.await();
            }
            region.setDepth(depth);
        }
    }

    /** Nobody can wake this signaller, so it polls. */
    private void signalWithoutMemory(WaitHeap<Suspended> condition, int count) {
        Suspended last = stack(condition, count, urgent);
        last.lodger = Thread.currentThread();
        passOn();
        for (int step = 0; last.lodger != null; ) {
            step = Spin.relax(step);
        }
    }

    /** Moves the first waiters of a condition onto the given stack, with the first on top. Returns the last of them. */
    private Suspended stack(WaitHeap<Suspended> condition, int count, @Nullable Suspended base) {
        Suspended last = Objects.requireNonNull(condition.poll());
        urgent = last;
        for (Suspended waiter; --count > 0 && (waiter = condition.poll()) != null; last = waiter) {
            last.below = waiter;
            Blocked.watch(waiter, region, false);
        }
        last.below = base;
        return last;
    }

    void signalAndLeave(WaitHeap<Suspended> condition) {
        Headroom.check();
        region.checkHeld();
        if (region.depth() > 1) {
            throw new IllegalMonitorStateException(
                    "signalAndLeave cannot leave " + region + ", which is entered " + region.depth() + " times");
        }
        try {
            checkInvariant(SIGNAL_AND_LEAVE);
        } finally {
            Suspended waiter = condition.poll();
            if (waiter == null) {
                passOn();
            } else {
                region.handTo(waiter);
            }
        }
    }

    private void passOn() {
        Suspended next = urgent;
        if (next == null) {
            region.vacate();
            return;
        }
        Thread lodger = next.lodger;
        if (lodger == null) {
            urgent = next.below;
            region.handTo(next);
        } else if (!next.hasRegion()) {
            region.handTo(next);
        } else {
            urgent = next.below;
            region.assignTo(lodger);
            next.lodger = null;
        }
    }

    private void checkInvariant(String occasion) {
        if (invariant != null && !invariant.getAsBoolean()) {
            throw new IllegalStateException("the invariant of " + region + " does not hold at " + occasion);
        }
    }

    @Override
    public String toString() {
        return region.toString();
    }
}
