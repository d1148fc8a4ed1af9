package dev.interlock.internal.rwlock;

import dev.interlock.internal.waiting.FairTimeout;
import dev.interlock.internal.waiting.VirtualThreads;
import dev.interlock.internal.waiting.WaitQueue;
import org.jspecify.annotations.Nullable;

/**
 * Those who wait for one of the three locks, and under {@link RwPolicy#BOUNDED} for how long the first may be overtaken.
 * It changes under the latch of its {@link RwQueue}.
 *
 * <p>A glance at the clock earns <em>passes</em>, which spare the next overtakes theirs. A reader keeps them in its slot,
 * as a count that all readers shared would cost them their speed. Passes are good only while the head is awake, and so
 * can look at the clock itself: an overtaker that slows down cannot use them to outstay the bound. None is earned
 * in vain, as the timeout's count of them tells a hot lock.
 */
final class RwLine extends WaitQueue<RwRequest> {
    /** For how long the first writer holds readers back before it wonders whether they need each other. Long reads are common. */
    static final long FIRST_PATIENCE_NANOS = 500_000_000;

    final FairTimeout timeout = new FairTimeout(FIRST_PATIENCE_NANOS);

    private final RwState lock;
    /** Racy: a stale value only delays a glance at the clock. */
    private int passes;

    RwLine(RwState lock) {
        this.lock = lock;
    }

    /** One that jumps the line takes over the running timeout and hands it back, or jumpers could restart it for ever. */
    void enter(RwRequest request) {
        if (isEmpty()) {
            timeout.start();
            revokePasses();
        }
        RwRequest behind = request.access.jumpsTheLine() ? first() : null;
        while (behind != null && behind.access.jumpsTheLine()) {
            behind = next(behind);
        }
        if (behind == null) {
            addLast(request);
        } else {
            addBefore(request, behind);
        }
    }

    /** Returns the request that becomes the head by this, if any. */
    @Nullable
    RwRequest leave(RwRequest request, boolean served) {
        boolean wasHead = first() == request;
        RwRequest successor = wasHead ? next(request) : null;
        if (wasHead && (successor == null || !request.access.jumpsTheLine())) {
            timeout.stop(served);
            if (successor != null) {
                timeout.start();
            }
        }
        remove(request);
        return successor;
    }

    boolean contains(Thread thread) {
        RwRequest request = first();
        while (request != null && request.thread() != thread) {
            request = next(request);
        }
        return request != null;
    }

    /** Counts one attempt to overtake the head, and says whether it may. */
    boolean admits(RwRequest head, @Nullable ReaderSlot slot) {
        boolean awake = !head.asleep;
        int series = lock.passSeries(); // first, so that passes are void if they are revoked before they come
        if (awake && (slot == null ? trySpendPass() : slot.trySpendPass(series))) {
            return true;
        }
        int admitted = awake ? timeout.admit(head.thread()) : timeout.admitOne(head.thread());
        if (admitted <= 0) {
            if (admitted == FairTimeout.JUST_CLOSED) {
                revokePasses();
                wakeHead(); // to time the lapse
            }
            return false;
        }
        if (head.asleep) {
            return true;
        }
        if (slot == null) {
            passes = admitted - 1;
        } else {
            slot.grantPasses(series, admitted - 1);
        }
        return true;
    }

    private boolean trySpendPass() {
        int left = passes;
        if (left > 0) {
            passes = left - 1;
        }
        return left > 0;
    }

    void revokePasses() {
        passes = 0;
        lock.revokePasses();
    }

    void wakeHead() {
        RwRequest head = first();
        if (head != null) {
            head.wake();
        }
    }

    void wakeAll() {
        for (RwRequest request = first(); request != null; request = next(request)) {
            request.wake();
        }
    }

    /** Whether the head is overdue, and came before the given ticket. */
    boolean isReservedBefore(long ticket) {
        RwRequest head = first();
        return head != null && head.ticket < ticket && timeout.isClosed();
    }

    /** Whether the head is another thread, and one that may be waiting for a carrier. */
    boolean mayBeStalled() {
        RwRequest head = first();
        return head != null
                && head.thread() != Thread.currentThread()
                && VirtualThreads.isVirtual(head.thread())
                && head.thread().getState() == Thread.State.RUNNABLE;
    }
}
