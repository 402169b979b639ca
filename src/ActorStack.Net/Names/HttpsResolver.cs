using System.Net;
using ActorStack.Net.Channels;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Names;

/// <summary>DNS over HTTPS (RFC 8484), through channels. The server's own name is looked up by the system.</summary>
internal sealed class HttpsResolver(NetworkStack stack, WebUrl server) : IHostResolver
{
    private const string MediaType = "application/dns-message";
    private const int MaxReplyBytes = 65535;

    private static readonly OriginAttributes Attributes = new(" name resolution");

    public async ValueTask<IReadOnlyList<IPAddress>> ResolveAsync(string host, CancellationToken cancellation)
    {
        stack.Security.Guard.Open(server, Attributes);
        var answers = await Task.WhenAll(AskAsync(host, DnsMessage.Aaaa, cancellation), AskAsync(host, DnsMessage.A, cancellation));
        var addresses = answers.SelectMany(answer => answer.Addresses).ToList();
        return addresses.Count == 0 && answers[1].Problem is { } problem
            ? throw new LoadException(LoadError.NameNotResolved, $"The DNS over HTTPS server could not be asked for {host}: {problem}")
            : addresses;
    }

    private async Task<(List<IPAddress> Addresses, string? Problem)> AskAsync(string host, byte type, CancellationToken cancellation)
    {
        if (DnsMessage.Query(host, type) is not { } query)
        {
            return ([], null);
        }

        var request = new LoadRequest(server)
        {
            Method = "POST",
            Headers = [new("Accept", MediaType), new("Content-Type", MediaType)],
            Body = query,
            Info = LoadInfo.ForOperator(ContentPolicyType.Other, Attributes),
            Flags = LoadFlags.TrrDisabled | LoadFlags.Anonymous | LoadFlags.Background | LoadFlags.InhibitCaching,

            // A third of the look-up's time, which leaves the rest for the system's resolver.
            Limits = stack.Limits.UpTo(MaxReplyBytes) with { TotalTimeout = stack.Limits.ConnectTimeout / 3 },
        };
        using var reply = await stack.FetchAsync(request, cancellation);
        return reply.IsSuccess
            ? (DnsMessage.Addresses(reply.Body.ToArray()), null)
            : ([], reply.Failure?.Reason ?? $"It answered {reply.Status}.");
    }
}
