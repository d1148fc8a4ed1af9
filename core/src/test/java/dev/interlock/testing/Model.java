package dev.interlock.testing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import dev.interlock.internal.waiting.Headroom;
import dev.interlock.internal.waiting.ModelPlatform;
import dev.interlock.internal.waiting.ModelPlatform.Cast;
import dev.interlock.internal.waiting.ModelPlatform.Role;
import dev.interlock.internal.waiting.WaitQueue;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionResult;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.verifier.Verifier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;

/**
 * The base of every class named {@code *Model}: Lincheck runs a small scenario under many interleavings, those with the
 * fewest preemptions first, with the parking and the clock of {@link ModelPlatform}. A run fails if a thread throws or if any
 * thread is left waiting. {@code -Dinterlock.models.depth=20} explores twenty times as many.
 *
 * <pre>{@code
 * check(stage -> {
 *     Lock lock = new Mutex();
 *     lock.lock();                                  // set-up runs alone, on the first thread
 *     stage.thread(lock::unlock);
 *     Thread quitter = stage.thread(() -> ...);
 *     stage.thread(quitter::interrupt);
 *     stage.atEnd(() -> require(lock.tryLock(), "the lock was left held"));
 * });
 * }</pre>
 */
@Tag("model")
public abstract class Model {
    private static final int INTERLEAVINGS = 1_000;
    private static final int DEPTH = Integer.getInteger("interlock.models.depth", 1);

    protected Model() {}

    public interface Scenario {
        /**
         * Builds fresh primitives and declares the threads, which start together afterwards. It must not block. It runs on
         * the thread that is declared first, which so holds whatever is locked here.
         */
        void play(Stage stage) throws Exception;
    }

    /** One run of a scenario. */
    public static final class Stage {
        private final ModelPlatform.Time time = new ModelPlatform.Time();
        /** Not a list: Lincheck would instrument {@code ArrayList}, and so slow its own every step. */
        private Part[] parts = {};

        private Actor.Script finale = () -> {};
        private boolean started;

        /** Declares a thread. The result is good only for interrupting it. */
        public Thread thread(Actor.Script script) {
            require(!started, "threads are declared by the scenario itself, not by its threads");
            return Offstage.addPart(this, new Role(time), script);
        }

        /** Declares what runs, on the first thread, once all have finished. */
        public void atEnd(Actor.Script checks) {
            finale = checks;
        }

        /** Moves the clock. A wait that starts afterwards gets its whole timeout, which then never ends. */
        @SuppressWarnings("NonAtomicVolatileUpdate") // one thread of a scenario keeps the time
        public void advance(long nanos) {
            time.nanos += nanos;
        }
    }

    /** Stands for one of Lincheck's pooled threads, and is never started itself. */
    private static final class Part extends Thread {
        final Role role;
        final Actor.Script script;
        Thread player;
        boolean interruptedEarly;

        Part(Role role, Actor.Script script) {
            super("part");
            this.role = role;
            this.script = script;
        }

        @Override
        public void interrupt() {
            Offstage.interrupt(this);
            role.unpark();
        }
    }

    /** Bookkeeping that the checker ignores, so that it is no step of any interleaving. */
    @SuppressWarnings("StaticAssignmentOfThrowable") // Lincheck builds a Run by reflection, and can be passed nothing
    private static final class Offstage {
        private static Scenario scenario;
        private static volatile Throwable failure;

        private Offstage() {}

        static void begin(Scenario next) {
            scenario = next;
            failure = null;
        }

        static void setUp(Scenario played, Stage stage) {
            Run.perform(() -> played.play(stage));
        }

        static Part addPart(Stage stage, Role role, Actor.Script script) {
            Part part = new Part(role, script);
            stage.parts = Arrays.copyOf(stage.parts, stage.parts.length + 1);
            stage.parts[stage.parts.length - 1] = part;
            return part;
        }

        static Actor.Script enter(Stage stage, int index) {
            Part part = stage.parts[index];
            stage.started = true;
            part.player = Thread.currentThread();
            Cast.assign(part.role);
            Thread.interrupted();
            if (part.interruptedEarly) {
                part.player.interrupt();
            }
            return part.script;
        }

        static void leave(Stage stage, int index) {
            stage.parts[index].player = null;
            Thread.interrupted();
        }

        static void interrupt(Part part) {
            part.interruptedEarly = true;
            if (part.player != null) {
                part.player.interrupt();
            }
        }

        static void fail(Throwable cause) {
            if (failure == null) {
                failure = cause;
            }
        }
    }

    /** What Lincheck instantiates and calls. */
    public static final class Run {
        private final Scenario scenario = Offstage.scenario;
        private final Stage stage = new Stage();

        /**
         * Lincheck instruments the classes that it sees in use, so the scenario is played once in its sight. The run that
         * counts is set up out of sight: Lincheck would take objects that only a lambda refers to for thread-local, and
         * never switch threads at them.
         */
        public void setUp() {
            Thread.interrupted();
            Cast.assign(new Role(stage.time));
            perform(() -> scenario.play(new Stage()));
            Offstage.setUp(scenario, stage);
        }

        public void act(int index) {
            perform(Offstage.enter(stage, index));
            Offstage.leave(stage, index);
        }

        public void finish() {
            perform(stage.finale);
        }

        private static void perform(Actor.Script script) {
            try {
                script.run();
            } catch (Exception | AssertionError | LinkageError e) {
                Offstage.fail(e);
            }
        }
    }

    /** Scenarios assert for themselves, and are not compared with a sequential run. */
    public static final class NoFailure implements Verifier {
        public NoFailure(Class<?> unusedSpecification) {}

        @Override
        public boolean verifyResults(ExecutionScenario scenario, ExecutionResult results) {
            return Offstage.failure == null;
        }
    }

    @BeforeAll
    static void filterTheLog() {
        LincheckLog.install();
    }

    @BeforeAll
    static void replaceParkingAndTheClock() {
        ModelPlatform.install();
    }

    protected static void check(Scenario scenario) {
        check(INTERLEAVINGS, scenario);
    }

    protected static void check(int interleavings, Scenario scenario) {
        Offstage.begin(scenario);
        Run rehearsal = new Run();
        rehearsal.setUp();
        try {
            new ModelCheckingOptions()
                    .iterations(0)
                    .addCustomScenario(schedule(rehearsal.stage.parts.length))
                    .invocationsPerIteration(interleavings * DEPTH)
                    .minimizeFailedScenario(false)
                    .verifier(NoFailure.class)
                    .addGuarantee(forClasses(Offstage.class.getName(), Cast.class.getName(), Headroom.class.getName())
                            .allMethods()
                            .ignore())
                    // These run under a lock, and change what others can see in one write.
                    .addGuarantee(forClasses(WaitQueue.class.getName())
                            .methods("addLast", "addFirst", "remove")
                            .treatAsAtomic())
                    .check(Run.class);
        } catch (AssertionError trace) {
            Throwable failure = Offstage.failure;
            throw failure == null ? trace : new AssertionError(failure + "\n" + trace.getMessage(), failure);
        }
    }

    private static ExecutionScenario schedule(int threads) {
        return new ExecutionScenario(
                calls("setUp"),
                IntStream.range(0, threads)
                        .mapToObj(index -> calls("act", index))
                        .toList(),
                calls("finish"),
                null);
    }

    private static List<org.jetbrains.kotlinx.lincheck.Actor> calls(String name, Object... arguments) {
        Method method = Arrays.stream(Run.class.getMethods())
                .filter(m -> m.getName().equals(name))
                .findFirst()
                .orElseThrow();
        return List.of(new org.jetbrains.kotlinx.lincheck.Actor(method, List.of(arguments)));
    }

    /** A control: the scenario has a bug, and the checker must report it with the given words ("hung" for a hang). */
    protected static void checkCaught(String symptom, Scenario scenario) {
        assertThatThrownBy(() -> check(10 * INTERLEAVINGS, scenario)).hasMessageContaining(symptom);
    }

    /** An assertion cheap enough for inside a scenario, where every field access is a step. */
    protected static void require(boolean condition, String what) {
        if (!condition) {
            throw new AssertionError(what);
        }
    }
}
