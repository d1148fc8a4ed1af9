package dev.interlock.internal.rwlock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.interlock.internal.waiting.Patience;
import dev.interlock.testing.Insides;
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
        int admitted = 0;
        while (admitted < OVERTAKES && line.admits(head, slot)) {
            admitted++;
        }
        assertThat((int) Insides.follow(line, "timeout.overtakes")).isBetween(admitted, 2 * admitted);
    }
}
