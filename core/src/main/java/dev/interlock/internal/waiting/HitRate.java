package dev.interlock.internal.waiting;

/**
 * Whether one way of staying awake has lately paid at one place. After each round of misses it is skipped for twice as many
 * waits as after the last. The tries come in rounds because a lone one cannot succeed where parking has put both threads
 * on one CPU: the scheduler spreads them again only once the waker keeps running.
 *
 * <p>Threads share it without synchronization. It is written only when it changes, so while all goes well it stays in
 * every core's cache.
 */
final class HitRate {
    private static final int ROUND = 4;
    private static final int MOST_ROUNDS = 10;

    private int misses;
    private int skips;

    boolean isWorthTrying() {
        int left = skips;
        if (left > 0) {
            skips = left - 1;
        }
        return left == 0;
    }

    /** Whether less than a round of misses stands against it. Asking uses up no skip. */
    boolean pays() {
        return misses < ROUND;
    }

    /** Returns its argument. */
    boolean record(boolean hit) {
        int missed = misses;
        if (!hit) {
            missed++;
            if (missed % ROUND == 0) {
                skips = 1 << (missed / ROUND);
            }
            misses = missed == ROUND * MOST_ROUNDS ? missed - ROUND : missed;
        } else if (missed != 0) {
            misses = missed / 2;
        }
        return hit;
    }
}
