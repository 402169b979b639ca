using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using ActorStack.Net.Bodies;
using ActorStack.Net.Http;
using ActorStack.Web.Mime;

namespace ActorStack.Net.Cache;

/// <summary>What the cache knows of a response beside its body, and the arithmetic of RFC 9111, section 4.2, on it.</summary>
/// <param name="Head">The head, without the headers that were about one connection.</param>
/// <param name="RequestedAt">When its request was sent.</param>
/// <param name="ReceivedAt">When it came.</param>
/// <param name="Selector">A hash of the request headers that it varies by.</param>
/// <param name="Id">Names this body. Other variants are filed under it, so they go when it does.</param>
/// <param name="Session">The stack that last fetched or validated it.</param>
internal sealed record StoredResponse(
    ResponseHead Head, DateTimeOffset RequestedAt, DateTimeOffset ReceivedAt, string Selector, Guid Id, Guid Session)
{
    private static readonly TimeSpan MaxHeuristicLifetime = TimeSpan.FromDays(7);

    private static readonly string[] ConnectionHeaders =
    [
        "Connection", "Keep-Alive", "Proxy-Connection", "TE", "Transfer-Encoding", "Upgrade",
        "Proxy-Authenticate", "Proxy-Authentication-Info", "Proxy-Authorization",
    ];

    // These describe the stored bytes, which a 304 does not change.
    private static readonly string[] BodyHeaders = ["Content-Length", "Content-Encoding", "Content-Range"];

    public CacheControl Control => new(Head.Headers["Cache-Control"]);

    public bool HasExplicitLifetime => Control.Has("max-age") || Head.Headers["Expires"] is not null;

    public TimeSpan Lifetime => Control.Seconds("max-age") ?? (Head.Headers["Expires"] is { } expires
        ? HttpDate.Parse(expires, ReceivedAt) - Date ?? TimeSpan.Zero
        : HeuristicLifetime);

    private DateTimeOffset Date => HttpDate.Parse(Head.Headers["Date"], ReceivedAt) ?? ReceivedAt;

    private TimeSpan HeuristicLifetime => HttpDate.Parse(Head.Headers["Last-Modified"], ReceivedAt) is { } modified
        ? TimeSpan.FromTicks(Math.Min((Date - modified).Ticks / 10, MaxHeuristicLifetime.Ticks))
        : Head.Status is 301 or 308 or 410 ? MaxHeuristicLifetime : TimeSpan.Zero;

    /// <summary>The response as it would be stored, or null if it may not be (RFC 9111, section 3).</summary>
    public static StoredResponse? From(
        OutgoingRequest request, ResponseHead head, DateTimeOffset requestedAt, DateTimeOffset now, Guid session)
    {
        var headers = EndToEnd(head.Headers);
        var kept = new ResponseHead(head.Status, head.IsChunked ? headers.Without("Content-Length") : headers, head.Reason);
        var stored = new StoredResponse(kept, requestedAt, now, SelectorOf(kept, request), Guid.NewGuid(), session);
        var control = stored.Control;
        var isCacheableByDefault = head.Status is 200 or 203 or 204 or 300 or 301 or 308 or 404 or 405 or 410 or 414 or 501;
        var isAllowed = control.Has("must-understand") ? isCacheableByDefault : !control.Has("no-store");
        return isAllowed && head.Status is >= 200 and not (206 or 304 or 416) && !head.Headers.HasToken("Vary", "*") &&
            ContentDecoding.Parse(head.Headers["Transfer-Encoding"]).Count == 0 &&
            (isCacheableByDefault || stored.HasExplicitLifetime || control.Has("public") || control.Has("private"))
            ? stored
            : null;
    }

    /// <summary>Null if the bytes are damaged.</summary>
    public static StoredResponse? Read(byte[] metadata)
    {
        try
        {
            using var reader = new BinaryReader(new MemoryStream(metadata));
            var (requestedAt, receivedAt) =
                (new DateTimeOffset(reader.ReadInt64(), default), new DateTimeOffset(reader.ReadInt64(), default));
            var (selector, id, session) = (reader.ReadString(), new Guid(reader.ReadBytes(16)), new Guid(reader.ReadBytes(16)));
            return ResponseHead.Parse(metadata.AsSpan((int)reader.BaseStream.Position)) is { } head
                ? new StoredResponse(head, requestedAt, receivedAt, selector, id, session)
                : null;
        }
        catch (Exception e) when (e is IOException or ArgumentException or FormatException)
        {
            return null;
        }
    }

    /// <summary>Hashed, because the headers may hold cookies.</summary>
    public static string SelectorOf(ResponseHead head, OutgoingRequest request) => head.Headers["Vary"] is not { } vary
        ? ""
        : Hash(string.Join(
            '\n', HttpSyntax.SplitList(vary.ToLowerInvariant()).Order().Select(name => $"{name}{Normalize(name, request[name])}")));

    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    public TimeSpan AgeAt(DateTimeOffset now)
    {
        var declared = CacheControl.ParseSeconds(Head.Headers["Age"]?.Split(',')[0].Trim()) ?? TimeSpan.Zero;
        var onArrival = Math.Max((ReceivedAt - Date).Ticks, (declared + (ReceivedAt - RequestedAt)).Ticks);
        return TimeSpan.FromTicks(Math.Max(onArrival, 0) + Math.Max((now - ReceivedAt).Ticks, 0));
    }

    /// <summary>This response after a 304 has confirmed it (RFC 9111, section 3.2).</summary>
    public StoredResponse Freshen(
        ResponseHead notModified, OutgoingRequest request, DateTimeOffset requestedAt, DateTimeOffset now, Guid session)
    {
        var updates = EndToEnd(notModified.Headers).Without(BodyHeaders);
        var head = new ResponseHead(
            Head.Status, [.. Head.Headers.Without(["Age", "Date", .. updates.Select(header => header.Name)]), .. updates], Head.Reason);
        return new StoredResponse(head, requestedAt, now, SelectorOf(head, request), Id, session);
    }

    public ResponseHead HeadAt(DateTimeOffset now) =>
        new(Head.Status, Head.Headers.With("Age", ((long)AgeAt(now).TotalSeconds).ToString(CultureInfo.InvariantCulture)), Head.Reason);

    public byte[] ToBytes()
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(RequestedAt.UtcTicks);
        writer.Write(ReceivedAt.UtcTicks);
        writer.Write(Selector);
        writer.Write([.. Id.ToByteArray(), .. Session.ToByteArray(), .. Head.ToBytes().Span]);
        return bytes.ToArray();
    }

    private static HeaderList EndToEnd(HeaderList headers) =>
        headers.Without([.. ConnectionHeaders, .. HttpSyntax.SplitList(headers["Connection"])]);

    // White space around commas never matters; nor do case and order where each item carries its own weight.
    private static string Normalize(string name, string? value) => (name, value) switch
    {
        (_, null) => "",
        ("accept-language" or "accept-encoding", _) => ":" + string.Join(',', HttpSyntax.SplitList(value.ToLowerInvariant()).Order()),
        _ => ":" + string.Join(',', HttpSyntax.SplitList(value)),
    };
}
