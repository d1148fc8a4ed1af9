package dev.interlock.examples.banker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.interlock.examples.Sizes;
import dev.interlock.examples.banker.Arguments.Request;
import dev.interlock.examples.banker.check.Table;
import dev.interlock.examples.banker.find.Hints;
import dev.interlock.examples.banker.input.BadInputException;
import dev.interlock.examples.banker.input.Kind;
import java.io.Console;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Answers for a table of processes and resources: is it safe, may a request be granted, who is deadlocked. */
@Command(
        name = "banker",
        description = {
            "Checks a pasted table with the Banker's algorithm, or finds its deadlock.",
            "The table needs Allocation, Max or Need, and Available or Total. With a Request block, the answer is which"
                    + " processes are deadlocked."
        },
        footer = {
            "%nA table:",
            "       Allocation  Max    Available",
            "       A  B        A  B   A  B",
            "  P0   0  1        3  2   1  1",
            "  P1   2  0        3  1"
        },
        exitCodeOnExecutionException = BankerCommand.NO_ANSWER,
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {
            "0:safe, granted, or no deadlock",
            "1:unsafe, refused, or deadlocked",
            "2:bad input, or any other failure"
        })
public final class BankerCommand implements Callable<Integer> {
    static final int NO_ANSWER = 2;

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description =
                    "The table as text, CSV, Markdown, HTML, LaTeX or JSON, up to 1 MiB; or a file for each block;"
                            + " or - for standard input.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--request",
            paramLabel = "PROCESS AMOUNTS",
            hideParamSyntax = true,
            parameterConsumer = Arguments.RequestConsumer.class,
            description =
                    "Decide a request, such as P1 1,0,2 or P1 1 0 2. If repeated, each sees the grants before it.")
    private List<Request> requests = new ArrayList<>();

    @Option(
            names = "--total",
            paramLabel = "AMOUNTS",
            parameterConsumer = Arguments.VectorConsumer.class,
            description = "What exists of each resource, such as 10,5,7.")
    private @Nullable String total;

    @Option(
            names = "--available",
            paramLabel = "AMOUNTS",
            parameterConsumer = Arguments.VectorConsumer.class,
            description = "What is free of each resource.")
    private @Nullable String available;

    @Option(
            names = "--resources",
            paramLabel = "COUNT",
            converter = Sizes.Many.class,
            description = "How many resources there are, which tells whether 753 is one amount or three.")
    private int resources;

    @Option(
            names = "--order",
            paramLabel = "BLOCKS",
            description = "What rows without headings are, from the top, with + between blocks that stand side by side."
                    + " An example, whose first two items are counts: processes,resources,total,allocation+max")
    private String order = "";

    @Option(
            names = "--processes",
            paramLabel = "COUNT",
            converter = Sizes.Many.class,
            description = "How many processes there are. The amounts are then counted off into the blocks of --order,"
                    + " wherever the lines end.")
    private int processes;

    @Option(
            names = "--transposed",
            description = "With --processes: each process has a column, and each resource a row.")
    private boolean transposed;

    @Option(
            names = "--numbered",
            description =
                    "With --processes: each row of a matrix, or each column if transposed, begins with the number of its process.")
    private boolean numbered;

    @Option(
            names = "--lines",
            paramLabel = "RANGES",
            converter = Arguments.Lines.class,
            description = "Read only these lines of the file, such as 4-12 or 2,4-12.")
    private @Nullable IntPredicate lines;

    @Option(names = "--dot", description = "Print the resource-allocation graph for Graphviz, in place of the steps.")
    private boolean dot;

    @Option(names = "--mermaid", description = "Print the same graph as a Mermaid flowchart.")
    private boolean mermaid;

    private final InputStream in;
    private final PrintWriter out;
    private final PrintWriter err;

    /** Creates the command on the standard streams. */
    public BankerCommand() {
        this(System.in, writer(System.out), writer(System.err));
    }

    BankerCommand(InputStream in, PrintWriter out, PrintWriter err) {
        this.in = in;
        this.out = out;
        this.err = err;
    }

    /** Files and pipes get UTF-8 whatever the locale, because Graphviz and Mermaid expect it. */
    @SuppressWarnings("SystemConsoleNull") // null when redirected, on JDK 17 and 25
    private static PrintWriter writer(OutputStream stream) {
        Console console = System.console();
        return new PrintWriter(stream, false, console == null ? UTF_8 : console.charset());
    }

    /** Status 1 is a verdict, and it is also what a JVM exits with when an error escapes. So none may. */
    @Override
    public Integer call() {
        try {
            return answer();
        } catch (BadInputException e) {
            tell(String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
            tell("out of memory: give Java more, as in java -Xmx1g -jar ...");
        } catch (RuntimeException | Error e) {
            tell("failed without an answer");
            e.printStackTrace(err);
        } finally {
            err.flush();
        }
        return NO_ANSWER;
    }

    private int answer() {
        if (dot && mermaid) {
            throw new BadInputException("give --dot or --mermaid, not both");
        }
        if (lines != null && files.size() > 1) {
            throw new BadInputException("--lines needs a single file");
        }
        if ((transposed || numbered) && processes == 0) {
            throw new BadInputException((transposed ? "--transposed" : "--numbered") + " needs --processes");
        }
        if (processes > 0 && order.isEmpty()) {
            throw new BadInputException("--processes needs --order");
        }
        Answer answer = Answer.of(read(), requests);
        List<String> paragraphs = dot
                ? List.of(answer.graph().get().toDot())
                : mermaid
                        ? List.of(answer.graph().get().toMermaid())
                        : answer.paragraphs().get();
        for (int i = 0; i < paragraphs.size(); i++) {
            out.print(i == 0 ? "" : System.lineSeparator());
            paragraphs.get(i).lines().forEach(out::println);
        }
        if (out.checkError()) {
            tell("cannot write the answer");
            return NO_ANSWER;
        }
        return answer.good() ? 0 : 1;
    }

    private Table read() {
        Map<Kind, String> vectors = new EnumMap<>(Kind.class);
        if (total != null) {
            vectors.put(Kind.TOTAL, total);
        }
        if (available != null) {
            vectors.put(Kind.AVAILABLE, available);
        }
        return new TableReader(files, in, lines == null ? line -> true : lines)
                .read(new Hints(vectors, resources, order, processes, transposed, numbered), this::tell);
    }

    private void tell(String message) {
        ("banker: " + message).lines().forEach(err::println);
    }
}
