package io.wavesift.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Prints the completion script for bash and zsh: source <(wavesift completion)")
final class CompletionCommand implements Cli.Action {
    @Override
    public int run(Cli cli) {
        cli.out().print(AutoComplete.bash("wavesift", Cli.parser()));
        return Cli.DONE;
    }
}
