package dev.interlock.monitor;

import dev.interlock.DeadlockException;
import dev.interlock.internal.waiting.FairTimeout;
import dev.interlock.internal.waiting.Patience;
import dev.interlock.internal.waiting.Throwables;
import dev.interlock.internal.waiting.VirtualThreads;
import dev.interlock.internal.waiting.WaitPolicy;
import dev.interlock.internal.waiting.WaitQueue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The threads that wait for a guard of one {@link Guarded}, oldest first.
 *
 * <p><b>Whoever leaves the region calls the first waiter whose guard holds.</b> The region is opened, not handed over: a
 * running thread goes on at full speed while the waiter wakes up. The waiter comes through the gate and tests its guard
 * again, and keeps its place if that has turned false.
 *
 * <p><b>One waiter at a time spins</b> before it sleeps. It counts as a running thread: if its guard holds too, it is
 * called in place of an older waiter that would have to be woken.
 *
 * <p><b>Nobody is stranded.</b> While the region is free and some waiter's guard holds, a called waiter is on its way. It
 * will search in its turn when it leaves or goes back to sleep, so nobody else need be woken meanwhile. If it gives up
 * instead, it calls the first waiter in its place, whatever that one's guard.
 *
 * <p><b>Nobody starves.</b> A waiter's {@link FairTimeout} starts when it is first found ready. Once that has closed, the
 * next thread to leave while the guard holds hands it the region. For a virtual thread, that is revocable.
 *
 * <p>The queue has its own latch, because a waiter must be able to give up while the region is occupied. It is not held
 * while a guard runs. The region is offered under it, so a waiter that has left the queue sees any offer that was made.
 */
final class GuardQueue<S> {
    private static final class GuardWaiter<S> extends RegionWaiter {
        final Predicate<? super S> guard;
        /** Guarded by the latch. */
        boolean called;

        // Guarded by the region.
        final FairTimeout fairTimeout = new FairTimeout();
        boolean wasReady;

        @Nullable
        Throwable failure;

        GuardWaiter(Object blocker, Patience patience, Predicate<? super S> guard) {
            super(blocker, patience);
            this.guard = guard;
        }

        /** Whether the wait is over: the guard holds, or has thrown something that belongs to its own caller. */
        boolean isReady(S state) {
            try {
                return failure != null || guard.test(state);
            } catch (Throwable e) {
                failure = e;
                return true;
            }
        }

        /** The first call starts the clock. */
        FairTimeout timeout() {
            if (!wasReady) {
                wasReady = true;
                fairTimeout.start();
            }
            return fairTimeout;
        }

        @Override
        boolean isStalled() {
            return fairTimeout.isStalled(thread());
        }

        boolean isDue() {
            return !timeout().admits(thread()) || (failure != null && !called);
        }
    }

    private final WaitPolicy policy = new WaitPolicy();
    private final WaitQueue<GuardWaiter<S>> waiters = new WaitQueue<>();
    private final Region region;
    private final S state;

    // Written under the latch.
    /** How many of the waiters are called. */
    private volatile int calls;
    /** The waiter that is not called and has not gone to sleep yet. */
    private volatile @Nullable GuardWaiter<S> spinner;

    GuardQueue(Region region, S state) {
        this.region = region;
        this.state = state;
    }

    int size() {
        return waiters.size();
    }

    /**
     * Called inside the region, with the guard false. Returns true inside it with the guard true. Otherwise, or if it
     * throws, the thread is outside.
     */
    boolean await(Predicate<? super S> guard, Object blocker, Patience patience) {
        try (GuardWaiter<S> me = newWaiterOrLeave(guard, blocker, patience)) {
            waiters.lock();
            waiters.addLast(me);
            settle(me);
            waiters.unlock();
            region.vacate(); // the state is as it was, so there is nobody new to call
            while (true) {
                region.leftToWait();
                if (!comeBack(me)) {
                    return false;
                }
                if (me.hasRegion() || me.isReady(state)) {
                    break;
                }
                if (me.wasReady) {
                    me.fairTimeout.review();
                }
                waiters.lock();
                settle(me);
                waiters.unlock();
                passOn(me);
            }
            remove(me);
            region.offerAccepted();
            if (me.failure != null) {
                passOn();
                throw Throwables.rethrow(me.failure);
            }
            return true;
        }
    }

    private GuardWaiter<S> newWaiterOrLeave(Predicate<? super S> guard, Object blocker, Patience patience) {
        try {
            return new GuardWaiter<>(blocker, patience, guard);
        } catch (OutOfMemoryError e) {
            passOn();
            throw e;
        }
    }

    /** Sleeps until called, and gets inside. Returns false, outside and off the queue, if it gave up. */
    private boolean comeBack(GuardWaiter<S> me) {
        spinIfChosen(me);
        boolean woken = me.awaitEvent();
        try {
            return (woken && region.readmit(me, me.patience(), true)) || !withdraw(me);
        } catch (DeadlockException | OutOfMemoryError e) { // a victim may have no room for its exception
            if (withdraw(me)) {
                throw e;
            }
            return true; // something else broke the cycle first
        }
    }

    private void spinIfChosen(GuardWaiter<S> me) {
        if (spinner == me && !me.linger(policy)) {
            waiters.lock();
            stopSpinning(me);
            waiters.unlock();
        }
    }

    /** Returns false, inside the region, if it was too late to give up. */
    private boolean withdraw(GuardWaiter<S> me) {
        waiters.lock();
        boolean wasCalled = me.called;
        unlist(me);
        GuardWaiter<S> deputy = wasCalled ? waiters.first() : null;
        if (deputy != null) {
            markCalled(deputy);
        }
        waiters.unlock();
        if (deputy != null) {
            deputy.wake();
        }
        return !me.accept();
    }

    /** Leaves the region. */
    void passOn() {
        if (waiters.isEmpty()) {
            region.vacate();
        } else {
            passOn(null);
        }
    }

    private void passOn(@Nullable GuardWaiter<S> knownFalse) {
        for (GuardWaiter<S> oldest; (oldest = oldestReady(knownFalse)) != null; ) {
            if (oldest.isDue()) {
                if (handOver(oldest)) {
                    return;
                }
                continue;
            }
            GuardWaiter<S> chosen = spinner;
            if (chosen == null || chosen == knownFalse || (chosen != oldest && !chosen.isReady(state))) {
                if (calls > 0) {
                    break;
                }
                chosen = oldest;
            }
            if (call(chosen)) {
                region.vacate();
                chosen.wake();
                return;
            }
        }
        region.vacate();
    }

    /** Returns false, still inside the region, if the waiter has given up. */
    private boolean handOver(GuardWaiter<S> waiter) {
        waiters.lock();
        boolean present = waiters.contains(waiter);
        if (present) {
            markCalled(waiter);
            region.offerTo(waiter, VirtualThreads.isVirtual(waiter.thread()));
        }
        waiters.unlock();
        if (present) {
            waiter.fetch();
        }
        return present;
    }

    private @Nullable GuardWaiter<S> oldestReady(@Nullable GuardWaiter<S> knownFalse) {
        GuardWaiter<S> waiter = waiters.first();
        while (waiter != null && (waiter == knownFalse || !waiter.isReady(state))) {
            waiter = after(waiter);
        }
        return waiter;
    }

    /** Starts again from the front if the given waiter has left. None can join while the region is occupied. */
    private @Nullable GuardWaiter<S> after(GuardWaiter<S> waiter) {
        waiters.lock();
        GuardWaiter<S> next = waiters.contains(waiter) ? waiters.next(waiter) : waiters.first();
        waiters.unlock();
        return next;
    }

    private boolean call(GuardWaiter<S> waiter) {
        waiters.lock();
        boolean present = waiters.contains(waiter);
        if (present) {
            markCalled(waiter);
        }
        waiters.unlock();
        return present;
    }

    private void remove(GuardWaiter<S> waiter) {
        waiters.lock();
        unlist(waiter);
        waiters.unlock();
    }

    // These run under the latch.

    /** Starts a round of waiting for a call. */
    private void settle(GuardWaiter<S> waiter) {
        setCalled(waiter, false);
        if (spinner == null) {
            spinner = waiter;
        }
    }

    private void markCalled(GuardWaiter<S> waiter) {
        setCalled(waiter, true);
        stopSpinning(waiter);
    }

    private void unlist(GuardWaiter<S> waiter) {
        setCalled(waiter, false);
        stopSpinning(waiter);
        waiters.remove(waiter);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // writers exclude each other
    private void setCalled(GuardWaiter<S> waiter, boolean called) {
        if (waiter.called != called) {
            waiter.called = called;
            calls += called ? 1 : -1;
        }
    }

    private void stopSpinning(GuardWaiter<S> waiter) {
        if (spinner == waiter) {
            spinner = null;
        }
    }
}
