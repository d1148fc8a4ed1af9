package dev.interlock.benchmarks.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import picocli.CommandLine.Option;

/** How long and how often each case runs. */
final class Settings {
    @Option(
            names = {"--rounds", "--forks"},
            paramLabel = "N",
            description = "Rounds, each with a new JVM for every case (${DEFAULT-VALUE}).")
    int rounds = 3;

    @Option(names = "--warmups", paramLabel = "N", description = "Warm-up iterations in each JVM (${DEFAULT-VALUE}).")
    int warmups = 16;

    @Option(
            names = "--iterations",
            paramLabel = "N",
            description = "Measured iterations in each JVM (${DEFAULT-VALUE}).")
    int iterations = 2;

    @Option(names = "--time", paramLabel = "MS", description = "Milliseconds for each iteration (${DEFAULT-VALUE}).")
    int millis = 120;

    @Option(
            names = "--grace",
            paramLabel = "S",
            description =
                    "Seconds past its planned time after which a JVM is stopped and its case fails (${DEFAULT-VALUE}).")
    int graceSeconds = 60;

    /** The shortest run there is, for a JVM whose scores nobody reads. */
    Settings rehearsal() {
        Settings brief = new Settings();
        brief.warmups = 0;
        brief.iterations = 1;
        brief.millis = 1;
        brief.graceSeconds = graceSeconds;
        return brief;
    }

    boolean isValid() {
        return rounds > 0 && warmups >= 0 && iterations > 0 && millis > 0 && graceSeconds > 0;
    }

    private long iterationMillis(Case measured) {
        return Math.max(millis, measured.leastIterationTime().toMillis());
    }

    Duration timeLimit(Case measured) {
        return Duration.ofMillis(iterationMillis(measured))
                .multipliedBy((long) warmups + iterations)
                .plusSeconds(graceSeconds);
    }

    ChainedOptionsBuilder options(Case measured, List<String> jvmArgs) {
        TimeValue time = TimeValue.milliseconds(iterationMillis(measured));
        return measured.select(new OptionsBuilder(), jvmArgs)
                .forks(1)
                .warmupIterations(warmups)
                .warmupTime(time)
                .measurementIterations(iterations)
                .measurementTime(time)
                .shouldFailOnError(true);
    }

    /** All that a reader needs to judge a run, and nothing that identifies the machine. */
    String describe() {
        return String.join(
                "; ",
                LocalDate.now(ZoneOffset.UTC).toString(),
                System.getProperty("java.vm.name") + " " + Runtime.version(),
                System.getProperty("os.name") + " " + System.getProperty("os.arch"),
                processor() + ", " + Runtime.getRuntime().availableProcessors() + " CPUs",
                "rounds: " + rounds + ", each with " + warmups + " warm-up and " + iterations
                        + " measured iterations of " + millis + " ms");
    }

    private static String processor() {
        String fallback = Objects.requireNonNullElse(System.getenv("PROCESSOR_IDENTIFIER"), "unknown processor");
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse(fallback);
        } catch (IOException notLinux) {
            return fallback;
        }
    }
}
