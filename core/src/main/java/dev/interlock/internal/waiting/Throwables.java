package dev.interlock.internal.waiting;

/** Passes on what was caught on its way from a user's code, which in another JVM language can be a checked exception. */
public final class Throwables {
    private Throwables() {}

    /** Throws its argument unchanged. It has a result so that the caller can throw that. */
    @SuppressWarnings("unchecked")
    public static <X extends Throwable> RuntimeException rethrow(Throwable thrown) throws X {
        throw (X) thrown;
    }
}
