using System.CommandLine;

namespace ActorStack.Cli.Shell;

/// <summary>A command that does something. Its help ends with an example.</summary>
internal sealed class StackCommand : Command
{
    public StackCommand(string name, string description, string example, Func<CommandContext, Task<int>> run)
        : base(name, description)
    {
        Example = example;
        SetAction((parsed, interrupted) => run(new CommandContext(parsed, interrupted)));
    }

    public string Example { get; }
}
