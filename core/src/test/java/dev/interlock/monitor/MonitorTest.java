package dev.interlock.monitor;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.interlock.Fairness;
import dev.interlock.internal.waiting.Patience;
import dev.interlock.internal.waiting.Throwables;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Await;
import dev.interlock.testing.LockContract;
import dev.interlock.testing.Threads;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Entering, leaving and the invariant. */
class MonitorTest extends LockContract {
    private boolean sound = true;
    private int checks;
    private final Monitor monitor = new Monitor("ledger", () -> {
        checks++;
        return sound;
    });
    private final ConditionVariable condition = monitor.newCondition("settled");

    @Override
    protected IntFunction<Lock> newLockFor(int threads) {
        Lock lock = new MonitorAsLock(new Monitor());
        return index -> lock;
    }

    private boolean isFree() {
        return isFree(new MonitorAsLock(monitor));
    }

    private Actor<Void> waiter() {
        return Actor.run(() -> monitor.run(condition::await)).awaitParked();
    }

    @Test
    void isFreeOnlyAfterAsManyLeavesAsEntries() throws Exception {
        monitor.enter();
        monitor.enterInterruptibly();
        assertThat(monitor.tryEnter()).isTrue();
        assertThat(monitor.tryEnter(0, MICROSECONDS)).isTrue();
        assertThat(Actor.call(monitor::getHoldCount).join()).isZero();
        for (int holds = 4; holds > 0; holds--) {
            assertThat(monitor.getHoldCount()).isEqualTo(holds);
            assertThat(isFree()).isFalse();
            monitor.leave();
        }
        assertThat(monitor.isHeldByCurrentThread()).isFalse();
        assertThat(isFree()).isTrue();
    }

    @Test
    void oneEntryTooManyIsRefused() {
        Region region = new Region("Monitor", "deep", Fairness.BOUNDED);
        region.acquire(Patience.UNINTERRUPTIBLE);
        region.setDepth(Integer.MAX_VALUE);
        assertThatThrownBy(region::tryAcquire)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("deep");
        assertThat(region.depth()).isEqualTo(Integer.MAX_VALUE);
    }

    @Test
    void itsNameShows() {
        assertThat(monitor).hasToString("Monitor \"ledger\" [free]");
        assertThat(monitor.call(monitor::toString))
                .contains("occupied by", Thread.currentThread().getName());
        assertThat(condition).hasToString("ConditionVariable \"settled\" of Monitor \"ledger\"");
        assertThatThrownBy(monitor::leave).hasMessageContaining("ledger");
    }

    @Test
    void nullIsRefused() {
        assertThatNullPointerException().isThrownBy(() -> new Monitor((String) null));
        assertThatNullPointerException().isThrownBy(() -> new Monitor((Fairness) null));
        assertThatNullPointerException().isThrownBy(() -> new Monitor((BooleanSupplier) null));
        assertThatNullPointerException().isThrownBy(() -> monitor.newCondition(null));
        assertThatNullPointerException().isThrownBy(() -> monitor.run(null));
        assertThatNullPointerException().isThrownBy(() -> monitor.call(null));
        assertThatNullPointerException().isThrownBy(() -> monitor.run(() -> condition.await(1, null)));
        assertThat(isFree()).isTrue();
    }

    @Test
    void queuedThreadsEnterFirstComeFirstServedAndUnderFifoNobodyOvertakesThem() {
        for (Fairness fairness : Fairness.values()) {
            Monitor door = new Monitor(fairness);
            List<Integer> order = new ArrayList<>();
            door.enter();
            List<Actor<Void>> queued = IntStream.range(0, 5)
                    .mapToObj(i -> queue(new MonitorAsLock(door), () -> order.add(i)))
                    .toList();
            assertThat(door.getQueueLength()).isEqualTo(5);
            door.leave();
            if (fairness == Fairness.FIFO) {
                assertThat(door.call(order::size)).isEqualTo(5);
            }
            Actor.joinAll(queued);
            assertThat(order).containsExactly(0, 1, 2, 3, 4);
        }
    }

    @Test
    void aGreedyHolderOnTheSameCarrierStarvesNobody() {
        boolean[] served = {false};
        Actor<Integer> greedy = Actor.call(Threads.LIGHT, "greedy", () -> {
            monitor.enter();
            Actor.run(Threads.LIGHT, "patient", () -> monitor.run(() -> served[0] = true))
                    .awaitParked();
            int overtakes = 0;
            for (; !served[0] && overtakes < 1_000; overtakes++) {
                Await.busy(MICROSECONDS.toNanos(200));
                monitor.leave();
                monitor.enter();
            }
            monitor.leave();
            return overtakes;
        });
        assertThat(greedy.join()).isLessThanOrEqualTo(10);
    }

    @Test
    void theLambdaFormsLeaveHoweverTheyEnd() {
        assertThat(monitor.call(() -> monitor.call(monitor::getHoldCount))).isEqualTo(2);
        IOException failure = new IOException();
        assertThatThrownBy(() -> monitor.run(() -> {
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(isFree()).isTrue();
    }

    @Test
    void aLambdaMayEndWithSignalAndLeave() {
        Actor<Void> waiter = waiter();
        monitor.run(condition::signalAndLeave);
        waiter.join();
        assertThat(isFree()).isTrue();
    }

    @Test
    void theInvariantIsCheckedWheneverTheMonitorChangesHandsAndOnlyThen() {
        monitor.run(() -> {
            monitor.run(condition::signal);
            condition.signalAll();
            assertThat(checks).isZero();
        });
        assertThat(checks).as("leave").isOne();
        Actor<Void> waiter = waiter();
        monitor.enter();
        assertThat(checks).as("await").isEqualTo(2);
        condition.signal();
        assertThat(checks).as("signal, and the waiter's leave").isEqualTo(4);
        condition.signalAndLeave();
        waiter.join();
        assertThat(checks).as("signalAndLeave").isEqualTo(5);
    }

    @Test
    void aFalseInvariantStopsWaitingAndSignalling() {
        Actor<Void> waiter = waiter();
        monitor.enter();
        sound = false;
        for (Actor.Script use : List.<Actor.Script>of(condition::await, condition::signal, condition::signalAll)) {
            assertThatThrownBy(use::run)
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContainingAll("invariant", "ledger");
            assertThat(monitor.getHoldCount()).isOne();
            assertThat(condition.getQueueLength()).isOne();
        }
        sound = true;
        condition.signalAndLeave();
        waiter.join();
    }

    @Test
    void aCheckedExceptionOfTheInvariantReachesTheCaller() {
        IOException failure = new IOException();
        Monitor failing = new Monitor("failing", () -> {
            throw Throwables.rethrow(failure);
        });
        failing.enter();
        assertThatThrownBy(failing.newCondition()::await).isSameAs(failure);
        assertThatThrownBy(failing::leave).isSameAs(failure);
    }

    @Test
    void aFalseInvariantLocksNobodyOut() {
        Actor<Void> repairer = Actor.run(() -> monitor.run(() -> {
                    condition.await();
                    sound = true;
                }))
                .awaitParked();
        monitor.enter();
        sound = false;
        assertThatThrownBy(monitor::leave).isInstanceOf(IllegalStateException.class);
        assertThat(monitor.isHeldByCurrentThread()).isFalse();
        monitor.enter();
        assertThatThrownBy(condition::signalAndLeave).isInstanceOf(IllegalStateException.class);
        repairer.join();
        assertThat(isFree()).isTrue();
    }

    @Test
    void aFalseInvariantDoesNotHideWhatTheLambdaThrew() {
        IOException failure = new IOException();
        assertThatThrownBy(() -> monitor.run(() -> {
                    sound = false;
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(failure.getSuppressed()).singleElement().isInstanceOf(IllegalStateException.class);
        assertThat(monitor.isHeldByCurrentThread()).isFalse();
    }
}
