using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;

namespace ActorStack.Cli.Shell;

/// <summary>A server's log: a line an entry, on standard error.</summary>
internal sealed partial class ServerLog(bool showsStacks) : ILoggerProvider, ILogger
{
    public static void AddTo(ILoggingBuilder logging, CommandContext context) => logging
        .AddProvider(new ServerLog(context.Verbose))
        .SetMinimumLevel(context.Verbose ? LogLevel.Information : context.Quiet ? LogLevel.Error : LogLevel.Warning)

        // The command itself says why a start failed.
        .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        var cause = showsStacks ? exception?.ToString() : exception?.GetBaseException().Message;
        var text = $"{AkkaPrefix().Replace(formatter(state, null), "")} {cause}".ReplaceLineEndings(" ").TrimEnd();
        var stack = showsStacks ? -1 : text.IndexOf("    at ", StringComparison.Ordinal);
        CommandContext.Warn($"{TimeProvider.System.GetUtcNow():u} {logLevel.ToString().ToLowerInvariant()}: {(stack < 0 ? text : text[..stack])}");
    }

    public void Dispose()
    {
    }

    // Akka begins each message with its own level, time, thread and actor path.
    [GeneratedRegex(@"^(\[[^\]]*\]){4} ")]
    private static partial Regex AkkaPrefix();
}
