package dev.interlock.internal.rwlock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.interlock.internal.waiting.Patience;
import dev.interlock.testing.Insides;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RwLineTest {
    private static final int OVERTAKES = 10;

    /** Passes that nobody uses would make a lock with real work around it look hot. */
    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true", "false, false"})
    void overtakersEarnLessThanTwiceThePassesThatTheyUse(boolean asleep, boolean hasSlot) throws Exception {
        RwReadLock lock = new RwReadLock(null, RwPolicy.BOUNDED);
        RwLine line = new RwLine(lock);
        RwWaiter head = new RwWaiter(lock, RwAccess.WRITE, lock, Patience.INTERRUPTIBLE);
        ReaderSlot slot = hasSlot ? new ReaderSlot(Thread.currentThread()) : null;
        head.asleep = asleep;
        line.enter(head);
        Insides.set(line.timeout, "closesAt", System.nanoTime() + TimeUnit.DAYS.toNanos(1));
        for (int i = 0; i < OVERTAKES; i++) {
            assertThat(line.admits(head, slot)).isTrue();
        }
        assertThat((int) Insides.follow(line, "timeout.overtakes")).isBetween(OVERTAKES, 2 * OVERTAKES);
    }
}
