package io.wavesift.cli;

import io.wavesift.engine.Pipeline;
import io.wavesift.engine.PipelineRunner;
import io.wavesift.engine.Progress;
import io.wavesift.engine.RunOptions;
import io.wavesift.storage.FolderLock;
import io.wavesift.storage.Storage;
import io.wavesift.table.RunFolder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What the commands that run a job have in common: inputs, an output folder, and Spark. */
abstract class JobCommand implements Cli.Action {
    @Parameters(
            paramLabel = "INPUT",
            arity = "0..*",
            description = "A file, a folder (searched recursively) or a glob, on any Hadoop file system.")
    private List<String> inputs = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            required = true,
            order = 0,
            description = "The folder for all results.")
    private String out = "";

    @Option(names = "--list", paramLabel = "FILE", order = 80, description = "More inputs, one on each line.")
    private List<String> lists = new ArrayList<>();

    @Option(
            names = "--resume",
            order = 81,
            description = "Go on with the run in OUT: skip what is done, take up new, changed and failed inputs.")
    private boolean resume;

    @Option(names = "--overwrite", order = 82, description = "Remove what Wavesift wrote in OUT, and start again.")
    private boolean overwrite;

    @Option(names = "--sync", order = 84, description = "Sync local outputs to disk before they count as finished.")
    private boolean sync;

    @Mixin
    private QuietFlag quiet = new QuietFlag();

    @Mixin
    private SparkFlags sparkFlags = new SparkFlags();

    /** Resolves and checks the command's own flags. */
    abstract Pipeline pipeline(Storage storage) throws IOException;

    @Override
    public int run(Cli cli) throws IOException {
        RunFolder folder;
        try (ProgressLine progress = new ProgressLine(cli.err(), quiet.isSet())) {
            folder = runOn(cli.spark(), progress);
        }
        return new ClosingSummary(folder, cli).print(quiet.isSet());
    }

    RunFolder runOn(SparkSource spark, Consumer<Progress> progress) throws IOException {
        if (resume && overwrite) {
            throw new IllegalArgumentException("choose one of --resume and --overwrite");
        } else if (inputs.isEmpty() && lists.isEmpty()) {
            throw new IllegalArgumentException("no INPUT given: name a file, a folder or a glob, or use --list");
        }
        Storage storage = sparkFlags.configure(spark);
        Pipeline pipeline = pipeline(storage);
        List<String> listed = new ArrayList<>();
        for (String list : lists) {
            listed.addAll(InputList.read(list, storage));
        }
        RunOptions.Existing existing = resume
                ? RunOptions.Existing.RESUME
                : overwrite ? RunOptions.Existing.OVERWRITE : RunOptions.Existing.REFUSE;
        PipelineRunner runner =
                new PipelineRunner(pipeline, new RunOptions(inputs, listed, out, existing, sync), storage);
        return FolderLock.holding(storage, storage.locate(out), () -> runner.run(spark::context, progress));
    }
}
