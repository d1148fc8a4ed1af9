package dev.interlock.mailbox;

import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * A first-in, first-out queue between threads that blocks, closes and can be {@linkplain Select selected} on.
 *
 * <pre>{@code
 * Mailbox<String> lines = Mailbox.bounded("lines", 1024);
 *
 * try (lines) { lines.send("hello"); }              // in one thread
 * lines.consumeUntilClosed(System.out::println);    // in another
 * }</pre>
 *
 * <p>What a thread did before sending a message happens before what another does after receiving it. Blocked senders
 * are served in order of arrival, and so are blocked receivers, but for the timed polls of {@link #asQueue}. A mailbox
 * keeps no reference to a message that has been received.
 *
 * <p>A send or receive that finds room or a message costs one atomic instruction, and in a bounded mailbox allocates
 * nothing. One that has to wait stays awake for some microseconds, where that has lately paid, and then parks. The deadlock
 * detector does not see such a wait, since any thread might end it.
 *
 * @param <T> the type of the messages
 */
public abstract sealed class Mailbox<T> implements Sender<T>, Receiver<T> permits AbstractMailbox {
    /** The largest capacity that can be asked for: 2<sup>26</sup> messages. */
    public static final int MAX_CAPACITY = 1 << 26;

    static final int UNBOUNDED = Integer.MAX_VALUE;

    Mailbox() {}

    /**
     * Creates a mailbox for any number of senders and receivers that holds exactly the given number of messages.
     *
     * @throws IllegalArgumentException unless the capacity is from 1 to {@link #MAX_CAPACITY}
     */
    public static <T> Mailbox<T> bounded(int capacity) {
        return buffered("bounded", null, capacity, null);
    }

    /** As {@link #bounded(int)}, with a name for errors and {@code toString}. */
    public static <T> Mailbox<T> bounded(String name, int capacity) {
        return buffered("bounded", checked(name), capacity, null);
    }

    /**
     * Creates a mailbox for any number of senders and receivers that grows as needed, up to 2<sup>30</sup> messages, and
     * gives the memory back as it empties.
     */
    public static <T> Mailbox<T> unbounded() {
        return unbounded(null, null);
    }

    /** As {@link #unbounded()}, with a name for errors and {@code toString}. */
    public static <T> Mailbox<T> unbounded(String name) {
        return unbounded(checked(name), null);
    }

    /**
     * Creates a mailbox for any number of senders and receivers that holds nothing: a send returns only once a receiver
     * has the message.
     */
    public static <T> Mailbox<T> rendezvous() {
        return new RendezvousMailbox<>(null, null);
    }

    /** As {@link #rendezvous()}, with a name for errors and {@code toString}. */
    public static <T> Mailbox<T> rendezvous(String name) {
        return new RendezvousMailbox<>(checked(name), null);
    }

    /**
     * Creates a bounded mailbox for any number of senders and one receiver at a time. Whatever takes messages out counts
     * as receiving, through {@link #asQueue} and {@link Select} too. Any thread may close it or look into it.
     *
     * @throws IllegalArgumentException unless the capacity is from 1 to {@link #MAX_CAPACITY}
     */
    public static <T> Mailbox<T> manyToOne(int capacity) {
        return buffered("manyToOne", null, capacity, null);
    }

    /** As {@link #manyToOne(int)}, with a name for errors and {@code toString}. */
    public static <T> Mailbox<T> manyToOne(String name, int capacity) {
        return buffered("manyToOne", checked(name), capacity, null);
    }

    /**
     * As {@link #manyToOne(int)}, for one sender at a time as well.
     *
     * @throws IllegalArgumentException unless the capacity is from 1 to {@link #MAX_CAPACITY}
     */
    public static <T> Mailbox<T> oneToOne(int capacity) {
        return buffered("oneToOne", null, capacity, null);
    }

    /** As {@link #oneToOne(int)}, with a name for errors and {@code toString}. */
    public static <T> Mailbox<T> oneToOne(String name, int capacity) {
        return buffered("oneToOne", checked(name), capacity, null);
    }

    static <T> Mailbox<T> unbounded(@Nullable String name, @Nullable Thread owner) {
        return new BufferedMailbox<>("unbounded", name, UNBOUNDED, owner, 0);
    }

    static <T> Mailbox<T> buffered(String flavour, @Nullable String name, int capacity, @Nullable Thread owner) {
        if (capacity < 1 || capacity > MAX_CAPACITY) {
            throw new IllegalArgumentException("the capacity of " + flavour + " Mailbox"
                    + (name == null ? "" : " \"" + name + '"') + " must be from 1 to " + MAX_CAPACITY + ", not "
                    + capacity
                    + (capacity < 0 ? "" : "; see Mailbox." + (capacity == 0 ? "rendezvous()" : "unbounded()")));
        }
        return new BufferedMailbox<>(flavour, name, capacity, owner, 0);
    }

    private static String checked(String name) {
        return Objects.requireNonNull(name, "a Mailbox's name is null");
    }

    /**
     * Sends the messages in order, waiting for room as needed. Those of other senders may come in between. If it throws,
     * the first few may have been sent; {@link #trySendAll} tells how many it sent.
     *
     * @throws NullPointerException if any message is null, and then none is sent
     * @throws MailboxClosedException if the mailbox is closed, or closes meanwhile
     */
    public abstract void sendAll(Collection<? extends T> messages) throws InterruptedException;

    /**
     * Sends as many of the messages as takes no waiting, from the first on, and returns how many that was.
     *
     * @throws NullPointerException if any message is null, and then none is sent
     * @throws MailboxClosedException if the mailbox is closed, and then none is sent
     */
    public abstract int trySendAll(Collection<? extends T> messages);

    /**
     * Moves up to {@code max} of the messages that are there now into the collection, and returns how many. It never
     * waits, and on a closed and empty mailbox it returns zero. If the collection's {@code add} throws, as that of a full
     * queue does, that message and the rest stay in the mailbox, in their order.
     *
     * @throws IllegalArgumentException if {@code max} is negative, or the collection is this mailbox's own queue
     */
    public abstract int drainTo(Collection<? super T> into, int max);

    /**
     * Waits for one message, and then takes what else is there, as {@link #drainTo} does. Returns how many it added: from
     * 1 to {@code max}.
     *
     * @throws IllegalArgumentException if {@code max} is not positive, or the collection is this mailbox's own queue
     * @throws MailboxClosedException if the mailbox is closed and nothing is left in it
     */
    public abstract int receiveBatch(Collection<? super T> into, int max) throws InterruptedException;

    /** Returns how many messages the mailbox holds, from zero to its capacity. Those of blocked senders do not count. */
    public abstract int size();

    /** Returns how many messages it can hold: zero for a rendezvous, {@link Integer#MAX_VALUE} if it is unbounded. */
    public abstract int capacity();

    /**
     * Closes the mailbox for everybody. Blocked and later sends throw {@link MailboxClosedException}; receives take what
     * is left, and then throw it too. Closing again does nothing.
     */
    @Override
    public abstract void close();

    /** As {@link #close()}, with the cause for each {@link MailboxClosedException} to carry. The first close counts. */
    public abstract void close(Throwable cause);

    /** Returns whether the mailbox has been closed. It may still hold messages. */
    public abstract boolean isClosed();

    /**
     * Returns this mailbox as a complete {@link BlockingQueue}. Its iterators are weakly consistent, as those of
     * the JDK's queues are, and show no message that was sent after they were made. Of timed {@code poll}s that
     * wait next to each other the latest is served first, so that the idle workers of a pool expire.
     *
     * <p>Once the mailbox is closed, both forms of {@code offer} return false, and {@code put} and {@code add} throw
     * {@link MailboxClosedException}. Once it is empty too, {@code poll()} returns null, and {@code take} and the timed
     * {@code poll} throw. So <b>shut an executor down before closing its queue</b>, or it replaces its workers without
     * end.
     */
    public abstract BlockingQueue<T> asQueue();
}
