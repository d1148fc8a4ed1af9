/**
 * Internal: the one place that spins, parks and reads the clock. Not part of the API.
 *
 * <ul>
 *   <li>{@code Patience}: what ends a wait early, so that one slow path serves all three forms of a method.
 *   <li>{@code Waiter}, {@code WaitQueue}, {@code WaitHeap}: one wait; a line by arrival; one by priority or size.
 *   <li>{@code Gate}, {@code GateQueue}, {@code ExclusiveGate}: the slow path of a semaphore; its line; one with an owner.
 *   <li>{@code ConditionQueue}: a {@code Condition}, for any lock.
 *   <li>{@code FairTimeout}: when the head of a line stops being overtaken, and when that lapses.
 *   <li>{@code WaitPolicy}, {@code HitRate}, {@code Yielding}: whether a waiter spins, yields or parks.
 *   <li>{@code Spin}, {@code BusyWait}, {@code Poller}: waiting that nobody wakes, for an instant, in a spin lock, and
 *       for another process.
 *   <li>{@code Preload}, {@code Headroom}: linking before the first wait; checking the stack before the first change.
 *   <li>{@code ManagedBlocking}: lets a {@code ForkJoinPool} add a worker during a wait.
 *   <li>{@code DontInline}: keeps a slow path out of the compiled fast path. {@code Throwables}: passes on what it threw.
 *   <li>{@code Daemon}: every background thread. It inherits no class loader, and outlives a failed round.
 *   <li>{@code WaitTrace}: the Flight Recorder event of a long wait.
 *   <li>{@code Platform}: the seam in front of parking and the clock, which the JIT folds away and the models replace.
 * </ul>
 */
@NullMarked
package dev.interlock.internal.waiting;

import org.jspecify.annotations.NullMarked;
