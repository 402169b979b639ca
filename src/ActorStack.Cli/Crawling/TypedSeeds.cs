using System.Net;
using ActorStack.Cli.Shell;
using ActorStack.Core;
using ActorStack.Crawler;
using ActorStack.Crawler.Seeds;
using ActorStack.Web.Urls;

namespace ActorStack.Cli.Crawling;

/// <summary>The seeds of a command line.</summary>
internal static class TypedSeeds
{
    private static readonly IPNetwork[] OwnNetworks =
        [.. "127.0.0.0/8 10.0.0.0/8 172.16.0.0/12 192.168.0.0/16 ::1/128".Split(' ').Select(range => IPNetwork.Parse(range))];

    /// <summary>Null when it names none. A file is read as the seeds are taken, but one that is missing or has no URL fails here.</summary>
    public static IEnumerable<Seed>? Read(IEnumerable<WebUrl> urls, string? file)
    {
        var typed = urls.Select(url => new Seed(url, MayBePrivate: true)).ToList();
        if (file is null)
        {
            return typed.Count == 0 ? null : typed;
        }

        var listed = SeedFile.Read(file, (line, problem) => CommandContext.Warn($"{file}, line {line}: {problem}")).GetEnumerator();
        return listed.MoveNext() ? typed.Concat(FromCurrent(listed))
            : typed.Count > 0 ? typed
            : throw new ActorStackException($"{file} holds no URL.");
    }

    public static WebUrl Parse(string text) => text.StartsWith('-') ? throw new UsageException($"{text} is not a flag of this command.")
        : NetworkFlags.ParseUrl(text) is var url && (url.IsHttp || JarUrl.TryParse(url) is not null) ? url
        : throw new UsageException($"\"{text}\" is not an http, https or jar:ARCHIVE!/ URL.");

    private static IEnumerable<Seed> FromCurrent(IEnumerator<WebUrl> urls)
    {
        using (urls)
        {
            do
            {
                yield return new Seed(urls.Current, PlainlyNamesOwnNetwork(urls.Current));
            }
            while (urls.MoveNext());
        }
    }

    // A list may come from anyone. It opens what a reader of it can see to be local, but no name that merely resolves there.
    private static bool PlainlyNamesOwnNetwork(WebUrl url) =>
        url.Host == "localhost" || (url.Address is { } address && OwnNetworks.Any(network => network.Contains(address)));
}
