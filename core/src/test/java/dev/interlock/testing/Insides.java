package dev.interlock.testing;

import dev.interlock.internal.waiting.WaitPolicy;
import java.lang.reflect.Field;
import java.util.stream.Stream;

/** Reaches into a primitive, to stop a thread at a latch or to set up a state that would otherwise take luck. */
public final class Insides {
    private Insides() {}

    /** Reads a chain of fields, of any access. */
    public static Object follow(Object start, String path) throws IllegalAccessException {
        Object object = start;
        for (String name : path.split("\\.", -1)) {
            object = field(object, name).get(object);
        }
        return object;
    }

    /** Makes the heads that follow this policy nap, as at a lock that its holder keeps retaking. */
    public static void heat(WaitPolicy policy) throws IllegalAccessException {
        set(policy, "pauseNanos", 1_000_000);
    }

    public static void set(Object object, String name, Object value) throws IllegalAccessException {
        field(object, name).set(object, value);
    }

    /** Waits until the thread has found a latch taken, or has finished. */
    public static void awaitAtLatch(Actor<?> actor) {
        Await.until(
                "it has reached the latch",
                () -> actor.isDone()
                        || Stream.of(actor.thread().getStackTrace())
                                .anyMatch(frame -> frame.getMethodName().equals("lockContended")));
    }

    private static Field field(Object object, String name) {
        Field field = Stream.<Class<?>>iterate(object.getClass(), type -> type != null, Class::getSuperclass)
                .flatMap(type -> Stream.of(type.getDeclaredFields()))
                .filter(each -> each.getName().equals(name))
                .findFirst()
                .orElseThrow();
        field.setAccessible(true);
        return field;
    }
}
