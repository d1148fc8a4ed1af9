package dev.interlock.internal.waiting;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Date;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;

/**
 * The {@link Condition} of every exclusive lock.
 *
 * <p>A signal does not wake its waiter, who would only find the lock held: it moves the waiter to the lock's queue. A
 * signal and a timeout or interrupt race to remove the waiter from this queue, under its latch. If the signal wins, the
 * wait succeeded and an interrupt stays pending; if it loses, it goes to the next waiter. The move happens under the
 * same latch, so a waiter that finds itself gone from here is already there. There are no spurious wake-ups.
 */
@SuppressWarnings("WaitNotInLoop") // the loop is the caller's
public final class ConditionQueue<W extends Waiter> implements Condition {
    /** What a condition needs from its lock. */
    public interface Guard<W extends Waiter> {
        /** Throws {@link IllegalMonitorStateException} unless the current thread holds the lock. */
        void checkHeld();

        /** Starts a wait of the holder, or throws if it may not wait. The methods below need no further memory. */
        W newWaiter(Object blocker, Patience patience);

        /** Frees the lock, and returns how many times it was held. */
        int releaseAll();

        /** Called by the holder: queues a sleeping waiter, to be woken in its turn, or to watch for a stalled head. */
        void transfer(W waiter);

        /** Takes the lock back, whatever happens. A transferred waiter may have consumed a wake-up already. */
        void retake(W me, boolean transferred, int holds);
    }

    @SuppressWarnings("FieldCanBeFinal") // a final handle would be inlined
    private static MethodHandle slowPath = DontInline.to(MethodHandles.lookup(), "releaseAndWait", Patience.class);

    private final WaitQueue<W> waiters = new WaitQueue<>();
    private final WaitPolicy policy = new WaitPolicy();
    private final Guard<W> guard;

    public ConditionQueue(Guard<W> guard) {
        this.guard = guard;
    }

    /** The queue of a condition, which must be one of the given lock's, held by the current thread. */
    public static ConditionQueue<?> of(Guard<?> guard, Condition condition) {
        Objects.requireNonNull(condition, "condition");
        if (!(condition instanceof ConditionQueue<?> queue) || queue.guard != guard) {
            throw new IllegalArgumentException("not a condition of " + guard);
        }
        guard.checkHeld();
        return queue;
    }

    public int length() {
        return waiters.size();
    }

    public List<Thread> threads() {
        Headroom.check();
        waiters.lock();
        try {
            return waiters.threads();
        } finally {
            waiters.unlock();
        }
    }

    @Override
    public void await() throws InterruptedException {
        awaitInterruptibly(Patience.INTERRUPTIBLE);
    }

    @Override
    public void awaitUninterruptibly() {
        awaitSignal(Patience.UNINTERRUPTIBLE);
    }

    @Override
    public boolean await(long time, TimeUnit unit) throws InterruptedException {
        return awaitInterruptibly(Patience.of(time, unit));
    }

    @Override
    public long awaitNanos(long nanosTimeout) throws InterruptedException {
        Patience patience = Patience.of(nanosTimeout, TimeUnit.NANOSECONDS);
        awaitInterruptibly(patience);
        return patience.remaining();
    }

    @Override
    @SuppressWarnings("JavaUtilDate") // the interface's choice
    public boolean awaitUntil(Date deadline) throws InterruptedException {
        long now = System.currentTimeMillis();
        return await(Math.max(deadline.getTime(), now) - now, TimeUnit.MILLISECONDS);
    }

    private boolean awaitInterruptibly(Patience patience) throws InterruptedException {
        Patience.checkInterrupt();
        return Patience.resolve(awaitSignal(patience));
    }

    private boolean awaitSignal(Patience patience) {
        try {
            return (boolean) slowPath.invokeExact(this, patience);
        } catch (Throwable e) {
            throw Throwables.rethrow(e);
        }
    }

    @SuppressWarnings("UnusedMethod") // called through its handle
    private boolean releaseAndWait(Patience patience) {
        Headroom.check();
        guard.checkHeld();
        try (W me = guard.newWaiter(this, patience)) {
            waiters.lock();
            boolean nextInLine = waiters.isEmpty();
            waiters.addLast(me);
            waiters.unlock();
            int holds = guard.releaseAll();
            if (nextInLine) {
                me.linger(policy);
            }
            boolean signalled = me.awaitEvent() || !withdraw(me);
            guard.retake(me, signalled, holds);
            return signalled;
        }
    }

    private boolean withdraw(W me) {
        waiters.lock();
        boolean removed = waiters.remove(me);
        waiters.unlock();
        return removed;
    }

    @Override
    public void signal() {
        Headroom.check();
        guard.checkHeld();
        transferFirst();
    }

    @Override
    public void signalAll() {
        Headroom.check();
        guard.checkHeld();
        while (!waiters.isEmpty()) {
            transferFirst();
        }
    }

    private void transferFirst() {
        if (waiters.isEmpty()) {
            return;
        }
        waiters.lock();
        try {
            W first = waiters.poll();
            if (first != null) {
                guard.transfer(first);
            }
        } finally {
            waiters.unlock();
        }
    }

    @Override
    public String toString() {
        return "Condition of " + guard;
    }
}
