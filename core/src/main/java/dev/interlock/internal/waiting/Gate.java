package dev.interlock.internal.waiting;

import dev.interlock.Fairness;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import org.jspecify.annotations.Nullable;

/**
 * The slow path of everything that is taken and given back in amounts: queueing, fairness and giving up. A subclass owns
 * the state and supplies {@link #tryTake} and {@link #available}.
 *
 * <p><b>Nothing is handed over.</b> Every thread takes for itself, so a waiter that gives up has nothing to return.
 * Fairness only decides who may try: under FIFO nobody passes the queue, and under BOUNDED the {@link FairTimeout} says
 * who does.
 *
 * <p><b>Only the head competes.</b> Before it sleeps it raises {@code headAsleep} and tries once more; a releaser
 * changes the state and then reads the flag. All four accesses are volatile, so one of the two sees the other. The first
 * releaser to see the flag lowers it and wakes the head, so a stream of releases costs one wake-up. A head that gives up
 * wakes its successor. One that is served raises the flag for its successor and looks at what is left, as the successor
 * would have.
 *
 * <p><b>Who passes the head.</b> Smaller requests are woken, smallest first, by a head that cannot be served, while its
 * timeout is open. A thread that has just queued behind a virtual one tries once more, as a newcomer. After that it looks
 * on a timer whether the head is stalled, if it is a platform thread or has given way, and so may be pinning its carrier.
 */
@SuppressWarnings("serial") // the superclass is there for thread dumps; no primitive exposes a gate
public abstract class Gate extends AbstractOwnableSynchronizer {
    private static final VarHandle QUEUE = Handles.field(MethodHandles.lookup(), "queue", GateQueue.class);

    @SuppressWarnings("FieldCanBeFinal") // a final handle would be inlined
    private static MethodHandle slowPath =
            DontInline.to(MethodHandles.lookup(), "spinAndQueue", int.class, Patience.class);

    static {
        Preload.classes(Acquirer.class);
    }

    private final boolean fifo;

    /** Made on first contention. */
    private volatile @Nullable GateQueue queue;

    /** Whether the queue has anybody in it. Written under its latch. */
    private volatile boolean queued;

    private volatile boolean headAsleep;

    /**
     * Overtakes that need not ask the timeout. Racy: a stale value only delays a glance at the clock. It is cleared by the
     * release that wakes the head, which may end a long hold, and again by the head once it runs.
     */
    private byte passes;

    protected Gate(Fairness fairness) {
        fifo = Objects.requireNonNull(fairness, "fairness") == Fairness.FIFO;
    }

    /** Takes the amount if it is there, whoever waits. */
    protected abstract boolean tryTake(int amount);

    /** The amount that could be taken now. A volatile read. */
    public abstract int available();

    /** What would be available if everything were given back. Nothing is saved up for a larger request. */
    protected int capacity() {
        return Integer.MAX_VALUE;
    }

    /** Whether requests can differ in size. If not, joining the queue needs no memory. */
    protected boolean hasAmounts() {
        return false;
    }

    /** For a subclass that hands over: takes what was handed to a thread that turns out to have no carrier. */
    protected boolean takeFromStalled(Patience patience) {
        return false;
    }

    /** Called for each untimed waiter, to show it to the deadlock detector if the holders are known. */
    protected void watch(Acquirer acquirer, boolean mayAbort) {}

    /** To be called after each release, which must be a volatile write. */
    protected final void released() {
        if (headAsleep) {
            wakeHead();
        }
    }

    /** To be called after a release by a thread that is going to wait for something, and so will not be back soon. */
    protected final void releasedToWait() {
        GateQueue current = queue;
        if (current != null && current.policy.holderBlocks()) {
            wakeHead();
        }
    }

    /** Passes the time after a release has lost a compare-and-set. It allocates nothing. */
    protected final void collided() {
        GateQueue current = queue;
        if (current != null) {
            current.policy.backOff();
        }
    }

    /** The fast path of a blocking call. It leaves the glance at the clock to {@link #enter}, and so stays small. */
    public final boolean tryEnterQuickly(int amount) {
        return (!queued || spendPass()) && tryTake(amount);
    }

    /** One attempt that respects the queue. */
    public final boolean tryEnter(int amount) {
        return (!queued || mayOvertake(amount)) && tryTake(amount);
    }

    /** The untimed try: takes whatever is free, except what an overdue head is about to take. */
    public final boolean tryBarge(int amount) {
        return (!queued || fifo || mayOvertake(amount) || sparesHead(amount)) && tryTake(amount);
    }

    /** The slow path, for after an attempt has failed. Returns false on a timeout or an interrupt. */
    public final boolean enter(int amount, Patience patience) {
        try {
            return (boolean) slowPath.invokeExact(this, amount, patience);
        } catch (Throwable e) {
            throw Throwables.rethrow(e);
        }
    }

    @SuppressWarnings("UnusedMethod") // called through its handle
    private boolean spinAndQueue(int amount, Patience patience) {
        if (patience.isExhausted()) {
            return tryEnter(amount); // tryEnterQuickly may have failed without an attempt
        }
        if (queued && passes == 0 && tryEnter(amount)) {
            return true;
        }
        try (Acquirer me = new Acquirer(this, this, patience, amount)) {
            if (spin(me)) {
                return true;
            }
            if (!patience.isTimed()) {
                watch(me, true);
            }
            return enterAs(me);
        }
    }

    /** Competes for a moment without a place in the queue, where the fairness allows that. */
    protected final boolean spin(Acquirer me) {
        return !fifo && holdersMayRun(me) && !isCarrierNeeded(me) && policy().compete(me, me.patience());
    }

    /**
     * Signalled virtual threads get a carrier only when another thread parks. If contenders spin instead, the line keeps the
     * order of the signals, in which one waiter does the work of all that follow it, and those wake for nothing.
     */
    private boolean isCarrierNeeded(Acquirer me) {
        Acquirer head = queued && VirtualThreads.isVirtual(me.thread()) ? queue().first() : null;
        return head != null && head.signalled;
    }

    /**
     * With a holder for every CPU, one is asleep or waits for this thread's, though spinning would get another's permit. An
     * overdue head counts as a holder.
     */
    private boolean holdersMayRun(Acquirer me) {
        int capacity = capacity();
        int cpus = !me.leads && queued && queue().timeout.isClosed() ? Spin.CPUS - 1 : Spin.CPUS;
        return capacity == Integer.MAX_VALUE || (long) capacity - available() < (long) cpus * me.amount;
    }

    /** Queues a waiter that the subclass made, and so can {@linkplain Waiter#dismiss dismiss}. False if it gave up. */
    protected final boolean enterAs(Acquirer me) {
        join(me);
        return awaitTurn(me);
    }

    private boolean mayOvertake(int amount) {
        return spendPass() || askToOvertake(amount);
    }

    private boolean spendPass() {
        int left = passes;
        if (left > 0) {
            passes = (byte) (left - 1);
        }
        return left > 0;
    }

    private boolean askToOvertake(int amount) {
        GateQueue waiters = queue();
        Acquirer head = waiters.first();
        if (head == null || fifo) {
            return head == null;
        }
        if (amount == 0 || head.amount > capacity()) {
            return true;
        }
        int admitted = waiters.timeout.admit(head.thread());
        if (admitted > 0) {
            passes = (byte) (admitted - 1);
        } else if (admitted == FairTimeout.JUST_CLOSED) {
            wakeHead();
        }
        return admitted > 0 || available() >= (long) amount + head.amount;
    }

    /** Whether the head could not use what is free anyway. */
    private boolean sparesHead(int amount) {
        Acquirer head = queue().first();
        int free = available();
        return head == null || (free >= amount && free < head.amount);
    }

    final boolean mustFreeCpu() {
        return queued && queue().mustFreeCpu();
    }

    final void join(Acquirer acquirer) {
        GateQueue waiters = queue();
        WaitHeap.Entry<Acquirer> entry = hasAmounts() ? new WaitHeap.Entry<>(acquirer) : null;
        waiters.lockFor(acquirer);
        if (waiters.isEmpty()) {
            passes = 0;
            queued = true;
        }
        waiters.enter(acquirer, entry);
        waiters.unlock();
    }

    /** Queues a thread that is asleep. The caller must hold the gate, so that its own release sees the flag. */
    final void joinAsleep(Acquirer acquirer) {
        acquirer.signalled = true;
        join(acquirer);
        GateQueue waiters = queue();
        if (waiters.first() == acquirer) {
            headAsleep = true;
        } else if (!fifo && waiters.hasVirtual && !VirtualThreads.isVirtual(acquirer.thread())) {
            acquirer.wake(); // to start its stall timer
        }
    }

    /** Waits in the queue, and leaves it. */
    final boolean awaitTurn(Acquirer me) {
        boolean served = false;
        try {
            served = awaitHeadship(me) || (queue().first() == me && lead(me));
        } finally {
            leave(me, served);
        }
        if (!served) {
            me.throwIfAborted();
        }
        return served;
    }

    /** Waits until this is the head or has to give up. Returns true if it got past the head instead. */
    private boolean awaitHeadship(Acquirer me) {
        GateQueue waiters = queue();
        boolean behindVirtual = !fifo && waiters.hasVirtual && waiters.first() != me;
        if (behindVirtual && !me.signalled && me.tryTake()) {
            return true; // freed just now: a newcomer overtakes as if it had not queued, and needs no timer
        }
        boolean watchesForStall = behindVirtual && (available() >= me.amount || !VirtualThreads.isVirtual(me.thread()));
        long timer = watchesForStall ? FairTimeout.STALL_NANOS : Patience.UNLIMITED;
        for (Acquirer head; (head = waiters.first()) != me; ) {
            if (fifo) {
                me.linger(waiters.policy);
            } else if (head != null && tryPass(me, head, watchesForStall)) {
                return true;
            }
            if (!me.awaitAtMost(timer)) {
                break;
            }
            timer = watchesForStall ? FairTimeout.nextStallTimer(timer) : timer;
        }
        return false;
    }

    private boolean tryPass(Acquirer me, Acquirer head, boolean watchesForStall) {
        GateQueue waiters = queue();
        if (me.amount < head.amount) {
            if (me.tryTake()) {
                return true;
            }
            if (available() >= waiters.smallest) {
                head.wake(); // what is left may suit another
            }
        }
        return watchesForStall
                && available() >= me.amount
                && waiters.timeout.isStalled(head.thread())
                && tryTake(me.amount);
    }

    private boolean lead(Acquirer me) {
        GateQueue waiters = queue();
        me.leads = true;
        do {
            waiters.timeout.review();
            if (!headAsleep) {
                passes = 0;
                if (!waiters.policy.napWhileHot(me, waiters.timeout)) {
                    return false;
                }
                if (holdersMayRun(me) && waiters.policy.lead(me, me.patience())) {
                    return true;
                }
                headAsleep = true;
            }
            if (tryTake(me.amount) || takeFromStalled(me.patience())) {
                return true;
            }
        } while (me.awaitAtMost(makeWay(me)));
        return false;
    }

    /** Lets smaller requests have what is too little for the head, or says how long they are still held back. */
    private long makeWay(Acquirer head) {
        GateQueue waiters = queue();
        int free = available();
        if (fifo || free >= head.amount || free < Math.min(1, waiters.smallest)) {
            return Patience.UNLIMITED;
        }
        boolean saving = waiters.timeout.isClosed() && head.amount <= capacity();
        long untilLapse = saving ? waiters.timeout.lapseUnless(free) : 0;
        if (untilLapse > 0) {
            return untilLapse;
        }
        waiters.wakeSmaller(free);
        return Patience.UNLIMITED;
    }

    private void leave(Acquirer me, boolean served) {
        GateQueue waiters = queue();
        waiters.lock();
        boolean wasHead = waiters.first() == me;
        if (wasHead) {
            headAsleep = false;
            passes = 0;
            if (waiters.next(me) == null) {
                queued = false;
            }
        }
        waiters.leave(me, served);
        Acquirer head = waiters.first();
        waiters.unlock();
        if (head == null) {
            return;
        }
        if (wasHead && served) {
            headAsleep = true; // on the successor's behalf, so that it is not woken only to find nothing
            if (available() >= Math.min(1, waiters.smallest)) {
                released();
            }
        } else if (wasHead || me.amount < head.amount) {
            head.wake(); // in the second case, the head may have woken this thread in place of another
        }
    }

    private void wakeHead() {
        headAsleep = false; // before looking for the head, which may have changed
        passes = 0;
        Acquirer head = queue().first();
        if (head != null) {
            head.wake();
        }
    }

    /** How threads wait at this gate. */
    protected final WaitPolicy policy() {
        return queue().policy;
    }

    private GateQueue queue() {
        GateQueue current = queue;
        if (current != null) {
            return current;
        }
        QUEUE.compareAndSet(this, (GateQueue) null, new GateQueue());
        return Objects.requireNonNull(queue);
    }

    public final boolean isFifo() {
        return fifo;
    }

    public final int queueLength() {
        return queued ? queue().size() : 0;
    }

    public final boolean isQueued(Thread thread) {
        return queued && queue().contains(thread);
    }

    public final List<Thread> queuedThreads() {
        return queued ? queue().snapshot() : List.of();
    }
}
