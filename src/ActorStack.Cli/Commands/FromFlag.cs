using System.CommandLine;
using ActorStack.Cli.Shell;
using ActorStack.Crawler.Exports;
using ActorStack.Net;
using ActorStack.Net.Replay;

namespace ActorStack.Cli.Commands;

/// <summary><c>--from ARCHIVE</c>, which <c>fetch</c> and <c>render</c> share.</summary>
internal static class FromFlag
{
    public static Option<string> Option { get; } = new("--from")
    {
        Description = "Answer every request from this crawl folder, WARC or WACZ, and use no network.",
        HelpName = "ARCHIVE",
    };

    /// <summary>Puts the archive in place of the network if the flag was given. Dispose the result after the last load.</summary>
    public static ReplaySource? Apply(CommandContext context, NetworkStack stack)
    {
        var source = context.Parsed.GetValue(Option) is { } path ? CrawlReplaySource.Open(path) : null;
        source?.Serve(stack);
        if (source?.Damage is { } damage)
        {
            CommandContext.Warn($"actorstack: {damage} The records before it are used.");
        }

        return source;
    }
}
