package dev.interlock.internal.waiting;

import static org.assertj.core.api.Assertions.assertThat;

import dev.interlock.Fairness;
import dev.interlock.lock.Mutex;
import dev.interlock.monitor.ConditionVariable;
import dev.interlock.monitor.Guarded;
import dev.interlock.monitor.Monitor;
import dev.interlock.semaphore.CountingSemaphore;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Await;
import dev.interlock.testing.Insides;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import org.junit.jupiter.api.Test;

/** Races that are too narrow to meet by chance, played step by step. A waiter that the test joins itself never runs. */
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"})
class GateTest {
    private static final long OVERDUE_NANOS = 2_000_000;

    @SuppressWarnings("serial")
    private static final class Counter extends Gate {
        final AtomicInteger count = new AtomicInteger();

        /** This thread's glances come just before the release, and so find nothing. */
        volatile Thread early;

        /** Runs once, when its thread has read who the head is and has yet to ask the timeout. */
        @SuppressWarnings("ThreadLocalUsage") // it lasts for one test
        final ThreadLocal<Runnable> beforeAsking = new ThreadLocal<>();

        int capacity = Integer.MAX_VALUE;

        Counter() {
            super(Fairness.BOUNDED);
        }

        void release() {
            count.incrementAndGet();
            released();
        }

        @Override
        protected boolean tryTake(int amount) {
            return count.getAndUpdate(free -> free >= amount ? free - amount : free) >= amount;
        }

        @Override
        public int available() {
            return Thread.currentThread() == early ? 0 : count.get();
        }

        @Override
        protected int capacity() {
            Runnable action = beforeAsking.get();
            if (action != null) {
                beforeAsking.remove();
                action.run();
            }
            return capacity;
        }

        @Override
        protected boolean hasAmounts() {
            return true;
        }
    }

    private final Counter gate = new Counter();

    private Actor<Boolean> asleep(int amount) {
        return Actor.call(() -> gate.enter(amount, Patience.INTERRUPTIBLE)).awaitParked();
    }

    /** An attempt to overtake could close the timeout, and that wakes the head. */
    private Actor<Boolean> asleepWithoutOvertaking(int amount) {
        return Actor.call(() -> gate.awaitTurn(joined(gate, amount))).awaitParked();
    }

    private static Acquirer joined(Gate gate, int amount) {
        Acquirer waiter = new Acquirer(gate, gate, Patience.INTERRUPTIBLE, amount);
        gate.join(waiter);
        return waiter;
    }

    @Test
    void theHeadLooksAgainAfterRaisingItsFlag() {
        gate.release();
        Actor<Boolean> head = Actor.call(() -> {
            gate.early = Thread.currentThread();
            return gate.enter(1, Patience.INTERRUPTIBLE);
        });
        assertThat(head.join()).isTrue();
    }

    /** The quick attempt before it may have made none, for a head that has left since. */
    @Test
    void aWaitWithNoTimeLeftStillTriesOnce() {
        gate.release();
        assertThat(gate.enter(1, Patience.NONE)).isTrue();
        assertThat(gate.enter(1, Patience.NONE)).isFalse();
    }

    @Test
    void aSmallRequestThatGivesUpPassesItsWakeUpOn() {
        Actor<Boolean> head = asleep(3);
        Acquirer quitter = joined(gate, 1);
        Actor<Boolean> next = asleep(1);
        gate.release();
        Await.until("the head has woken the first that fits", quitter);
        gate.early = Thread.currentThread();
        quitter.dismiss();
        assertThat(gate.awaitTurn(quitter)).isFalse();
        assertThat(next.join()).isTrue();
        assertThat(head.interrupt().join()).isFalse();
    }

    @Test
    void aRequestThatFindsTooLittleLeavesItToASmallerOne() {
        Actor<Boolean> head = asleep(3);
        Actor<Boolean> small = asleepWithoutOvertaking(1);
        gate.count.set(1); // what an overtaker has left of a release that the head has dealt with
        Actor<Boolean> middle = asleepWithoutOvertaking(2);
        assertThat(small.join()).isTrue();
        assertThat(middle.interrupt().join()).isFalse();
        assertThat(head.interrupt().join()).isFalse();
    }

    /** Otherwise nobody times the lapse, and a thread that only tries is kept out for good. */
    @Test
    void whoeverClosesTheTimeoutWakesTheHeadOfThatMoment() {
        Actor<Boolean> first = asleep(2);
        Acquirer second = joined(gate, 2);
        gate.beforeAsking.set(() -> {
            first.interrupt().join();
            assertThat(second.await()).as("woken as the new head").isTrue();
            Await.busy(OVERDUE_NANOS);
        });
        assertThat(gate.tryEnter(1)).isFalse();
        assertThat(first.isDone()).isTrue();
        assertThat(second.getAsBoolean()).as("woken again").isTrue();
    }

    /** Spinners would pass the other permits round, and keep from the head the CPU that it needs. */
    @Test
    void nobodySpinsWhenTheHoldersAndAnOverdueHeadNeedEveryCpu() {
        gate.capacity = Spin.CPUS;
        gate.count.set(1);
        joined(gate, 1);
        Await.busy(OVERDUE_NANOS);
        assertThat(gate.tryEnter(1)).isFalse();
        assertThat(gate.mustFreeCpu()).as("the first spinner parks anyway").isTrue();
        gate.beforeAsking.set(() -> gate.beforeAsking.set(gate::release)); // for a spinner's first attempt
        assertThat(gate.spin(new Acquirer(gate, gate, Patience.INTERRUPTIBLE, 1)))
                .isFalse();
    }

    @Test
    void aReductionWakesTheHeadThatMayBeSavingUpInVain() throws Exception {
        CountingSemaphore semaphore = new CountingSemaphore(3);
        semaphore.acquire();
        Gate permits = (Gate) Insides.follow(semaphore, "counter");
        Acquirer head = new Acquirer(permits, permits, Patience.INTERRUPTIBLE, 3);
        permits.joinAsleep(head);
        semaphore.reducePermits(1);
        assertThat(head.getAsBoolean()).isTrue();
    }

    @Test
    void aHolderThatGoesToWaitEndsTheNapOfTheHead() throws Exception {
        Mutex mutex = new Mutex();
        Condition condition = mutex.newCondition();
        assertEndsTheNap(Insides.follow(condition, "guard"), inside -> {
            mutex.lock();
            inside.run();
            condition.await();
        });

        Monitor monitor = new Monitor();
        ConditionVariable variable = monitor.newCondition();
        assertEndsTheNap(Insides.follow(monitor, "region"), inside -> {
            monitor.enter();
            inside.run();
            variable.await();
        });

        Guarded<AtomicBoolean> guarded = new Guarded<>(new AtomicBoolean(true));
        assertEndsTheNap(
                Insides.follow(guarded, "region"),
                inside -> guarded.runWhen(
                        first -> {
                            if (first.getAndSet(false)) {
                                inside.run();
                            }
                            return false;
                        },
                        never -> {}));
    }

    private interface Holder {
        /** Enters, runs the action, and waits until interrupted. */
        void play(Runnable inside) throws InterruptedException;
    }

    private static void assertEndsTheNap(Object lock, Holder script) throws Exception {
        ExclusiveGate exclusive = (ExclusiveGate) lock;
        CountDownLatch entered = new CountDownLatch(1);
        AtomicBoolean napping = new AtomicBoolean();
        Actor<Void> holder = Actor.run(() -> script.play(() -> {
            entered.countDown();
            Await.until("the head naps", napping::get);
        }));
        entered.await();
        Acquirer head = joined(exclusive, 1);
        Insides.heat(exclusive.policy());
        napping.set(true);
        Await.until("the nap ends", head);
        assertThat(exclusive.awaitTurn(head)).isTrue();
        exclusive.releaseAll();
        assertThat(holder.interrupt().failure()).isInstanceOf(InterruptedException.class);
    }
}
