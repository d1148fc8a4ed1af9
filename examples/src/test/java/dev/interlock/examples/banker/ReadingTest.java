package dev.interlock.examples.banker;

import static dev.interlock.examples.banker.Run.sample;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingTest {
    private static final List<String> STEPS = Run.on(sample("banker.txt")).vectors();

    record Case(String title, List<String> options, String table) {
        static Case of(String firstLine, String table) {
            String[] parts = firstLine.split(" \\| ", 2);
            return new Case(parts[0], parts.length == 1 ? List.of() : List.of(parts[1].split(" ")), table);
        }

        Run run() {
            return Run.on(table, options.toArray(String[]::new));
        }
    }

    private static Stream<Case> cases(String file) {
        return Stream.of(sample(file).split("(?m)^@@ "))
                .skip(1)
                .map(text -> text.split("\n", 2))
                .map(parts -> Case.of(parts[0], parts[1]));
    }

    static Stream<Named<Case>> layouts() {
        return cases("layouts.txt").map(layout -> Named.of(layout.title(), layout));
    }

    static Stream<Named<Case>> refusals() {
        return cases("refusals.txt").map(refusal -> Named.of(refusal.title(), refusal));
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void everyLayoutGivesTheSameSteps(Case layout) {
        Run run = layout.run();
        assertThat(run.vectors()).as(run.err()).hasSize(21).isEqualTo(STEPS);
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void aRefusalNamesTheLineAndTheCause(Case refusal) {
        Run run = refusal.run();
        assertThat(run.err()).contains(refusal.title());
        assertThat(run.out()).isEmpty();
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void labelsAreKeptWhateverTheyAreAndWhereverTheyStand() {
        String tapes = sample("tapes.csv");
        assertThat(Run.on(tapes.replace("P0", "7").replace("P1", "Free").replace("P2", "Job 3 (copy)"))
                        .out())
                .endsWith("Safe: Free, 7, Job 3 (copy)\n");
        assertThat(Run.on("Free,Has,Max,Process\n3,5,10,X\n,2,4,Y\n,2,9,Z").out())
                .endsWith("Safe: Y, X, Z\n");
        assertThat(Run.on("Has Max Free\nAda: 5 10 3\nMax: 2 4").out()).endsWith("Safe: Max, Ada\n");
        assertThat(Run.on("Has Max Free\nP1² 1 2 1").out()).endsWith("Safe: P12\n");
    }

    @Test
    void whatIsSkippedIsNoted() {
        assertThat(Run.on(sample("detection.txt") + "Is P2 stuck if it wants 1 more?")
                        .err())
                .contains("line 8: skipped as text");
        assertThat(Run.on("Process,Priority,Max,Has,Free\nP0,7,2,1,1").err())
                .contains("skipped the column \"Priority\"");
    }

    @Test
    void whatIsTakenOnTrustIsNoted() {
        String table = "Has Max\nP0 1 0 2 1\n";
        assertThat(Run.on("Let us assume a total of (4, 4) here.\n" + table).err())
                .isEqualToIgnoringNewLines("banker: line 1: read Total from a sentence: \"(4, 4)\"");
        assertThat(Run.on(table + "Free: 11").err()).contains("line 3: read each digit as an amount");
        assertThat(Run.on(table + "Free: 1 1", "--available", "2,2").err())
                .contains("line 3: --available replaces this Available");
        assertThat(Run.on("2 1\n1 1", "--order", "max", "--total", "2,1").err()).contains("no process holds anything");
    }

    @Test
    void oneResourceIsAnsweredUnlessItsDigitsCouldBeAmounts() {
        String doubtful = "Has Max Free\nA 211 232 301\nB 120 131";
        assertThat(Run.on(doubtful, "--resources", "1").out()).endsWith("Safe: A, B\n");
        assertThat(Run.on(doubtful, "--resources", "3").out()).contains("Unsafe: A, B");
        assertThat(Run.on("Has Max Free\nA 100 300 200\nB 200 500").out()).endsWith("Safe: A, B\n");
        assertThat(Run.on("Has Max Free\nA 119 231 301\nB 120 141").out()).endsWith("Safe: A, B\n");
        Run sameEitherWay = Run.on("Has Max Free\nA 10 25 25\nB 15 35");
        assertThat(sameEitherWay.out()).endsWith("Safe: A, B\n");
        assertThat(sameEitherWay.err()).contains("--resources 2");
    }

    @Test
    void aSentenceNeverOverrulesTheTable() {
        Run run = Run.on(sample("banker.txt") + "Suppose instead that we had Available = (0, 0, 0) at the start.");
        assertThat(run.vectors()).isEqualTo(STEPS);
        assertThat(run.err()).contains("line 8: skipped as text");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void everyEncodingMarkAndLineEndGivesTheSameLabels(String encoding) {
        for (String mark : encoding.startsWith("UTF") ? List.of("", "\uFEFF") : List.of("")) {
            for (String end : List.of("\n", "\r\n", "\r", "\r\r\n")) {
                String table =
                        mark + sample("tapes.csv").replace("P1", "Zoë’s €").replace("\n", end);
                Charset charset = Charset.forName(encoding);
                assertThat(Run.on(table.getBytes(charset)).out()).endsWith("Safe: Zoë’s €, P0, P2\n");
                assertThat(Run.on(table.replace("9", "x").getBytes(charset)).err())
                        .contains("line 4:");
            }
        }
    }

    @Test
    void whatIsNotTextIsRefused() {
        byte[] utf16 = sample("tapes.csv").getBytes(UTF_16LE);
        assertThat(Run.on(Arrays.copyOf(utf16, utf16.length - 1)).err()).contains("line 4: this is not text");
        assertThat(Run.on("PK\3\4....").err()).contains("save the table as CSV");
        assertThat(Run.on("Max\n\007").err()).contains("line 2: this is not text");
    }

    @Test
    void aTableWithOneAmountMissingIsNeverAnswered() {
        Pattern amount = Pattern.compile("(?<=\\s)\\d+");
        for (String table : List.of(sample("banker.txt"), sample("detection.txt"))) {
            for (MatchResult lost : amount.matcher(table).results().toList()) {
                String before = table.substring(0, lost.start());
                assertThat(Run.on(before + table.substring(lost.end())).err())
                        .contains("line " + before.lines().count() + ":");
            }
        }
    }

    @Test
    void damageGivesAnAnswerOrAMessage() {
        Random random = new Random(7);
        List<Case> tables = layouts().map(Named::getPayload).toList();
        List<String> scraps =
                new ArrayList<>(List.of("", "", " Max ", "\nTotal ", "\nFree: 1", "\nRequest\n", " ABC "));
        "\n\n\t ,;|\"(:=-.0 7x".chars().forEach(c -> scraps.add(Character.toString(c)));
        for (int round = 0; round < 1_000 * Integer.getInteger("banker.depth", 1); round++) {
            Case whole = tables.get(random.nextInt(tables.size()));
            StringBuilder table = new StringBuilder(whole.table());
            for (int edits = 1 + random.nextInt(4); edits > 0 && !table.isEmpty(); edits--) {
                int at = random.nextInt(table.length());
                table.replace(
                        at, at + random.nextInt(1 << random.nextInt(7)), scraps.get(random.nextInt(scraps.size())));
            }
            Run run = new Case("", whole.options(), table.toString()).run();
            assertThat(run.err()).as("%s", table).doesNotContain("failed without an answer");
            assertThat(run.out().isEmpty()).as("%s", table).isEqualTo(run.status() == 2);
        }
    }
}
