package dev.interlock.benchmarks.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ProgramsTest {
    @ParameterizedTest
    @CsvSource({"1, 1, 2, 1e6", "1, 9, 2, 2e5", "1, 1, 16, 1e6", "10, 10, 1, 5e4"})
    void theLimitIsThatOfTheCoresOrOfTheLock(double hold, double work, int cores, double perSecond) {
        LockProgram program = new LockProgram();
        program.hold = hold;
        program.work = work;
        assertThat(Math.round(program.limit(cores))).isEqualTo((long) perSecond);
    }

    @ParameterizedTest
    @CsvSource({"0, 6", "10, 14", "1000, 50"})
    void theWarmUpWaitsForTheCompilerButNotForEver(long busyLooks, long expectedLooks) throws InterruptedException {
        AtomicLong looks = new AtomicLong();
        Jit.awaitQuiet(() -> 50 * Math.min(looks.incrementAndGet(), busyLooks));
        assertThat(looks).hasValue(expectedLooks);
    }

    @ParameterizedTest
    @EnumSource
    void bothSidesOfABufferKeepEveryMessageInOrder(BufferKind kind) throws InterruptedException {
        for (Side side : Side.values()) {
            Buffer buffer = kind.create(side);
            AtomicLong next = new AtomicLong();
            Workers producer = new Workers(false);
            producer.add(1, 0, seed -> {
                buffer.put(next.getAndIncrement());
                return seed;
            });
            producer.start();
            for (long expected = 0; expected < 1_000; expected++) {
                assertThat(buffer.take()).isEqualTo(expected);
            }
            producer.stop();
        }
    }

    @Test
    void onlyFinishedStepsCountAndAFailedOneFailsTheRun() throws InterruptedException {
        AtomicLong steps = new AtomicLong();
        Workers workers = new Workers(false);
        workers.add(1, 100, seed -> {
            if (steps.incrementAndGet() > 3) {
                throw new IOException("fourth");
            }
            return seed;
        });
        workers.start();
        workers.threads().get(0).join();
        assertThat(workers.operations()).isEqualTo(300);
        assertThatIllegalStateException().isThrownBy(workers::stop).withCauseInstanceOf(IOException.class);
    }
}
