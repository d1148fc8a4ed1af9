package dev.interlock.examples.banker;

import static dev.interlock.examples.banker.input.BadInputException.count;
import static java.util.stream.Collectors.joining;

import dev.interlock.examples.banker.check.OneResource;
import dev.interlock.examples.banker.check.Table;
import dev.interlock.examples.banker.find.Finder;
import dev.interlock.examples.banker.find.Found;
import dev.interlock.examples.banker.find.Hints;
import dev.interlock.examples.banker.find.Order;
import dev.interlock.examples.banker.find.Reading;
import dev.interlock.examples.banker.input.BadInputException;
import dev.interlock.examples.banker.input.Place;
import dev.interlock.examples.banker.unwrap.Unwrapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;

/** Takes the files through the three stages: unwrap, find the blocks, check. */
final class TableReader {
    private static final int MOST_SUGGESTIONS = 3;
    private static final int MOST_LINES_TO_TRY = 1_000;
    private static final int MOST_NOTES = 20;
    private static final Pattern SETTLING = Pattern.compile("--(?:available|total|resources|processes|request)");

    private final Finder finder = new Finder();

    /** Unwraps the files, of which "-" is the given stream. */
    TableReader(List<Path> files, InputStream standardInput, IntPredicate lines) {
        for (int i = 0; i < files.size(); i++) {
            Path file = files.get(i);
            Place place = new Place(i, files.size() > 1 ? file.toString() : "", 0);
            String name = String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", "");
            try (InputStream in = file.toString().equals("-") ? standardInput : Files.newInputStream(file)) {
                finder.add(Unwrapper.unwrap(in, place, name, lines));
            } catch (NoSuchFileException e) {
                throw new BadInputException("cannot read " + file + ": there is no such file");
            } catch (AccessDeniedException e) {
                throw new BadInputException("cannot read " + file + ": permission denied");
            } catch (IOException e) {
                throw new BadInputException("cannot read " + file + ": " + e.getMessage());
            }
        }
    }

    /** @param notes is told what was left out or taken on trust */
    Table read(Hints hints, Consumer<String> notes) {
        List<String> ofLiteral = new ArrayList<>();
        try {
            Table table = findAndCheck(hints, Reading.LITERAL, ofLiteral::add);
            ofLiteral.forEach(notes);
            return table;
        } catch (BadInputException noTableYet) {
            return readLiberally(hints, notes);
        }
    }

    private Table readLiberally(Hints hints, Consumer<String> notes) {
        try {
            return findAndCheck(hints, Reading.LIBERAL, notes);
        } catch (BadInputException refusal) {
            throw new BadInputException(refusal.getMessage() + advice(refusal, hints));
        }
    }

    private Table findAndCheck(Hints hints, Reading reading, Consumer<String> notes) {
        Found found = finder.find(hints, reading);
        found.notes().stream().limit(MOST_NOTES).forEach(notes);
        if (found.notes().size() > MOST_NOTES) {
            notes.accept("and " + count(found.notes().size() - MOST_NOTES, "more note"));
        }
        Table table = new Table(found);
        if (hints.resources() == 0 && !hints.order().contains("resources")) {
            OneResource.confirm(found, table).ifPresent(notes);
        }
        return table;
    }

    /** Any layout of text can be described by options, so a refusal that names no better one names those. */
    private String advice(BadInputException refusal, Hints hints) {
        String orders = hints.order().isEmpty() && finder.countLines() <= MOST_LINES_TO_TRY && finder.isBare()
                ? ordersThatFit(hints)
                : "";
        if (!orders.isEmpty()) {
            return "\nThe amounts fit these orders, among others:" + orders;
        }
        if (hints.processes() > 0 && !hints.numbered() && fits(hints.withNumbers())) {
            return "\nIf the processes are labelled by bare numbers, add --numbered.";
        }
        boolean settled = SETTLING.matcher(String.valueOf(refusal.getMessage())).find();
        return settled || hints.processes() > 0 || !finder.hasText()
                ? ""
                : "\nIf the layout was misread, give --order, and --processes unless each process has a line of its own.";
    }

    /** None is chosen, even if it is the only one: numbers that fit Max fit Need and Request as well. */
    private String ordersThatFit(Hints hints) {
        return Order.usual(hints).stream()
                .filter(order -> fits(hints.withOrder(order)))
                .limit(MOST_SUGGESTIONS)
                .map(order -> "\n  --order " + order)
                .collect(joining());
    }

    private boolean fits(Hints hints) {
        try {
            findAndCheck(hints, Reading.LIBERAL, note -> {});
            return true;
        } catch (BadInputException e) {
            return false;
        }
    }
}
