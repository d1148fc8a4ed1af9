package dev.interlock.internal.waiting;

import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Loads, before a primitive exists, what it will need in order to wait and to wake. The first use of a class or of a
 * {@code VarHandle}'s call takes memory and a lot of stack, which a release may not have, and a class whose initializer
 * fails is lost for good. That goes for the JDK's classes too, which our class loader has to be asked for.
 *
 * <p>A class that calls a handle after it has changed something makes that call once in its own initializer.
 */
public final class Preload {
    static {
        classes(Integer.class, Long.class, Math.class, Objects.class, System.class, Arrays.class, VarHandle.class);
        classes(Thread.State.class, ThreadGroup.class, LockSupport.class);
        classes(BooleanSupplier.class, ForkJoinWorkerThread.class, ThreadLocalRandom.class, OutOfMemoryError.class);
        classes(Clock.class, Spin.class, Yielding.class, VirtualThreads.class, ManagedBlocking.class, Watch.class);
        classes(FairTimeout.class, Headroom.class, Throwables.class, Owned.class, ThreadHash.class);
        classes(ConditionQueue.class);

        SpinLatch latch = new SpinLatch();
        latch.lock();
        latch.unlock();
        Waiter waiter = new Waiter(latch, Patience.UNINTERRUPTIBLE);
        waiter.wake();
        ManagedBlocking.waitOf(waiter);
        waiter.await();

        // JDK 25 initializes a class of its own for the first method reference that boxes.
        Supplier<Boolean> boxing = waiter::isAborted;
        Objects.requireNonNull(boxing);
    }

    private Preload() {}

    /** Initializes the waiting layer and the given classes. For the static initializer of a primitive. */
    public static void classes(Class<?>... types) {
        for (Class<?> type : types) {
            try {
                Class.forName(type.getName(), true, type.getClassLoader());
            } catch (ClassNotFoundException e) {
                throw new LinkageError("cannot initialize " + type, e);
            }
        }
    }
}
