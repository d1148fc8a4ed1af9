package dev.interlock.benchmarks.programs;

import dev.interlock.benchmarks.compare.Case;
import dev.interlock.benchmarks.compare.Comparison;

/** A program with its parameters, which gives a row once it is run on both sides. */
record Scenario(String label, String ours, String peer, Case program) {
    static Scenario of(String label, String ours, String peer, Class<? extends Program> program, int threads) {
        return new Scenario(label, ours, peer, Case.of(ours, program, "run").param("threads", threads));
    }

    Scenario with(String param, Object value) {
        return new Scenario(label, ours, peer, program.param(param, value));
    }

    Scenario in(Setting setting) {
        Case moved = program.param("setting", setting);
        return switch (setting) {
            case ALONE -> this;
            case BUSY -> new Scenario("Busy: " + label, ours, peer, moved);
            case ONE_CPU -> new Scenario("One CPU: " + label, ours, peer, moved.jvmArgs("-XX:ActiveProcessorCount=1"));
            case VIRTUAL -> new Scenario("Virtual: " + label, ours, peer, moved.minJdk(21));
        };
    }

    Comparison row() {
        Case counted = program.secondary("operations");
        return Comparison.of(
                        label,
                        counted.param("side", Side.INTERLOCK),
                        counted.param("side", Side.JDK).named(peer))
                .cpuTime("cpuNanosPerOperation");
    }
}
