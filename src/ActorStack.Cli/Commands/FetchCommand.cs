using System.CommandLine;
using System.Globalization;
using ActorStack.Cli.Shell;
using ActorStack.Core;
using ActorStack.Core.Text;
using ActorStack.Net.Channels;
using ActorStack.Security.Loads;

namespace ActorStack.Cli.Commands;

/// <summary><c>actorstack fetch</c>: one load, with its decoded body on standard output or in a file.</summary>
internal static class FetchCommand
{
    private static readonly Dictionary<string, LoadFlags> CacheModes = new()
    {
        ["reload"] = LoadFlags.BypassCache,
        ["validate"] = LoadFlags.ValidateAlways,
        ["prefer"] = LoadFlags.FromCache,
        ["only"] = LoadFlags.FromCache | LoadFlags.OnlyFromCache,
    };

    private static readonly Argument<string> Url = new("URL") { Description = "What to load." };
    private static readonly Option<string> Out = new("--out")
    {
        HelpName = "FILE",
        Description = "Write the body here, not to standard output.",
    };
    private static readonly Option<bool> Explain = new("--explain")
    {
        Arity = ArgumentArity.Zero,
        Description = "Tell the story of the load on standard error.",
    };
    private static readonly Option<bool> Fail = new("--fail")
    {
        Arity = ArgumentArity.Zero,
        Description = "Exit with 1 on a status of 400 or more.",
    };
    private static readonly Option<string> Cache = new Option<string>("--cache") { Description = "How to use the cache of --profile." }
        .AcceptOnlyFromAmong([.. CacheModes.Keys]);

    public static Command Create()
    {
        var command = new StackCommand(
            "fetch", "Load one URL and write its body.", "actorstack fetch https://example.org/ --explain --out page.html", RunAsync)
        {
            Url, Out, Explain, Fail, Cache, FromFlag.Option,
        };
        NetworkFlags.AddTo(command);
        return command;
    }

    private static async Task<int> RunAsync(CommandContext context)
    {
        var url = NetworkFlags.ParseUrl(context.Parsed.GetValue(Url)!);
        var explains = context.Parsed.GetValue(Explain) || context.Verbose;
        await using var stack = await NetworkFlags.StartStackAsync(context, [url]);
        using var replay = FromFlag.Apply(context, stack);
        var flags = CacheModes.GetValueOrDefault(context.Parsed.GetValue(Cache) ?? "");
        var channel = stack.NewChannel(new LoadRequest(url)
        {
            Info = LoadInfo.ForOperator(),

            // Without a profile, nothing would be left to read the cache.
            Flags = stack.Cache.Service.Settings.Folder is null ? flags | LoadFlags.InhibitCaching : flags,
            Callbacks = explains ? new LoadCallbacks { Explain = NetworkFlags.Explain } : null,
        });
        var writer = new BodyWriter(context.Parsed.GetValue(Out));
        await using (context.Interrupted.Register(() => channel.Cancel()))
        {
            channel.Open(writer);
            await writer.Stopped;
        }

        context.Interrupted.ThrowIfCancellationRequested();
        if (explains)
        {
            TellEnd(channel, writer.Written);
        }

        if (channel.Failure is { } failure)
        {
            throw new ActorStackException($"{channel.Name}: {failure}");
        }

        var isError = channel.Response!.Status >= 400;
        if (isError)
        {
            context.Say($"actorstack: {channel.Name} answered {channel.Response.Status} {channel.Response.Reason}".TrimEnd());
        }

        return isError && context.Parsed.GetValue(Fail) ? ExitCode.Failed : ExitCode.Done;
    }

    private static void TellEnd(Channel channel, long written)
    {
        if (channel.Response is { } head)
        {
            var codings = head.Headers["Content-Encoding"] is { } coding && channel.IsDecoded ? $", decoded from {coding}" : "";
            NetworkFlags.Explain(
                "body", $"{Quantity.FormatBytes(written)} of {channel.ContentType?.ToString() ?? "no known type"}{codings}");
        }

        var spent = channel.Timings;
        var steps = $"look-up {Ms(spent.Resolve)}, connect {Ms(spent.Connect)}, TLS {Ms(spent.Tls)}, wait {Ms(spent.Wait)}";
        NetworkFlags.Explain("timings", $"{steps}, total {Ms(spent.Total)}");

        static string Ms(TimeSpan time) => string.Create(CultureInfo.InvariantCulture, $"{time.TotalMilliseconds:0.#} ms");
    }
}
