package dev.interlock.internal.waiting;

import static org.assertj.core.api.Assertions.assertThat;

import dev.interlock.testing.Costs;
import dev.interlock.testing.Insides;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WaitPolicyTest {
    /** Comes about at the second look, or never. */
    private static final class Event implements BooleanSupplier, WaitPolicy.Attempt {
        boolean happens;
        int looks;

        @Override
        public boolean getAsBoolean() {
            return ++looks > 1 && happens;
        }

        @Override
        public boolean tryTake() {
            return getAsBoolean();
        }
    }

    static Stream<Predicate<Event>> waysToWait() {
        WaitPolicy forPartner = new WaitPolicy();
        WaitPolicy forLock = new WaitPolicy();
        return Stream.of(
                event -> forPartner.await(event, Patience.UNINTERRUPTIBLE),
                event -> forLock.lead(event, Patience.UNINTERRUPTIBLE));
    }

    private static long waitsSpentAwake(Predicate<Event> wait, boolean happens) {
        return IntStream.range(0, 2_000)
                .filter(i -> {
                    Event event = new Event();
                    event.happens = happens;
                    assertThat(wait.test(event)).isEqualTo(happens && event.looks > 1);
                    return event.looks > 1;
                })
                .count();
    }

    @ParameterizedTest
    @MethodSource("waysToWait")
    void aPlaceStopsStayingAwakeInVainAndStartsAgainWhenThatPays(Predicate<Event> wait) {
        assertThat(waitsSpentAwake(wait, false)).isLessThanOrEqualTo(40);
        assertThat(waitsSpentAwake(wait, true)).isBetween(Spin.USEFUL ? 900L : 0, Spin.USEFUL ? 2_000L : 0);
    }

    private static long lagsAfterRunsOf(WaitPolicy policy, int run) {
        return IntStream.range(0, 2_000).filter(i -> policy.fallBehind(run)).count();
    }

    @Test
    void aThreadFallsBehindOnlyWhileThatBuysRunsFromAPartnerThatIsAwake() {
        WaitPolicy policy = new WaitPolicy();
        assertThat(lagsAfterRunsOf(policy, 2)).isLessThanOrEqualTo(40);
        assertThat(lagsAfterRunsOf(policy, 20)).isBetween(Spin.USEFUL ? 900L : 0, Spin.USEFUL ? 2_000L : 0);
        waitsSpentAwake(event -> policy.await(event, Patience.UNINTERRUPTIBLE), false);
        assertThat(lagsAfterRunsOf(policy, 20)).isZero();
    }

    @Test
    void aPlaceTurnsHotWhenItsHeadIsOvertakenVeryOften() throws Exception {
        WaitPolicy policy = new WaitPolicy();
        FairTimeout timeout = new FairTimeout();
        Waiter timed = new Waiter(policy, Patience.of(1, TimeUnit.DAYS)); // which never naps
        timeout.start();
        timeout.admit(Thread.currentThread());
        policy.napWhileHot(timed, timeout);
        assertThat(policy.holderBlocks()).as("hot").isFalse();
        Insides.set(timeout, "overtakes", Integer.MAX_VALUE);
        policy.napWhileHot(timed, timeout);
        assertThat(policy.holderBlocks()).as("hot").isEqualTo(Spin.USEFUL);
    }

    /** Its timeout was opened for as long as it had been away, so no overtaker would end the nap soon. */
    @Test
    void aHeadThatWasStalledDoesNotNap() throws Exception {
        WaitPolicy policy = new WaitPolicy();
        FairTimeout timeout = new FairTimeout();
        Waiter head = new Waiter(policy, Patience.INTERRUPTIBLE);
        head.dismiss(); // so that a nap shows as giving up
        Insides.heat(policy);
        assertThat(policy.napWhileHot(head, timeout)).isFalse();
        Insides.set(timeout, "stalled", true);
        assertThat(policy.napWhileHot(head, timeout)).isTrue();
    }

    @Test
    void skipsDoubleWithEachRoundOfMisses() {
        HitRate rate = new HitRate();
        assertThat(IntStream.range(0, 24).filter(wait -> rate.isWorthTrying() && !rate.record(false)))
                .containsExactly(0, 1, 2, 3, 6, 7, 8, 9, 14, 15, 16, 17);
    }

    @Test
    void decidingAllocatesNothing() throws Exception {
        WaitPolicy policy = new WaitPolicy();
        Event never = new Event();
        Costs.assertNoAllocation(() -> {
            policy.await(never, Patience.UNINTERRUPTIBLE);
            policy.compete(never, Patience.UNINTERRUPTIBLE);
        });
    }
}
