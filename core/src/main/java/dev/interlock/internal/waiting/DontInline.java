package dev.interlock.internal.waiting;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Ways from a fast path to a slow one that the JIT cannot inline.
 *
 * <p>It would as soon as the slow path had run a hundred times, and {@code lock} and {@code unlock} would become too large
 * to be inlined into their own callers. Only the JDK may annotate a method against that, but a call through a handle that
 * is not a constant has the same effect. So keep the handle in a field that is not final.
 *
 * <p>That also keeps the compiler's work small. A slow path has many branches that are taken for the first time long after
 * it was compiled, and each discards all the code that it was inlined into.
 *
 * <p>A call through such a handle may allocate, so it must come before the operation has changed anything.
 */
public final class DontInline {
    private DontInline() {}

    /** Finds an instance method of the caller's class that returns a boolean and throws no checked exception. */
    public static MethodHandle to(MethodHandles.Lookup caller, String name, Class<?>... parameters) {
        try {
            return caller.findVirtual(caller.lookupClass(), name, MethodType.methodType(boolean.class, parameters));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("no method " + name + " in " + caller.lookupClass(), e);
        }
    }
}
