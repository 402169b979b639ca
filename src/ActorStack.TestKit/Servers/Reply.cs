using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;

namespace ActorStack.TestKit.Servers;

/// <summary>What a <see cref="FakeWeb"/> sends back. Replies are immutable: each method returns a changed copy.</summary>
public sealed record Reply
{
    private Reply()
    {
    }

    private int Code { get; init; } = 200;

    private string[] Headers { get; init; } = [];

    private byte[] Body { get; init; } = [];

    private int? ChunkSize { get; init; }

    private int? BreakAt { get; init; }

    private string? EntityTag { get; init; }

    private Func<CancellationToken, Task>? Wait { get; init; }

    private Func<Stream, CancellationToken, Task>? Script { get; init; }

    private bool KeepsOpen { get; init; }

    /// <summary>A 200 response with an HTML body.</summary>
    public static Reply Html(string html) => Text(html, "text/html; charset=utf-8");

    /// <summary>A page that only links to <paramref name="targets"/>.</summary>
    public static Reply Links(params IEnumerable<string> targets) => Html(
        "<!doctype html><title>Links</title>" + string.Concat(targets.Select(to => $"<a href=\"{WebUtility.HtmlEncode(to)}\">link</a>")));

    /// <summary>A 200 response with a value as JSON, its names in camel case.</summary>
    public static Reply Json(object? value) =>
        Bytes(JsonSerializer.SerializeToUtf8Bytes(value, JsonSerializerOptions.Web), "application/json");

    /// <summary>A 200 response with a UTF-8 body.</summary>
    public static Reply Text(string text, string? contentType = "text/plain") => Bytes(Encoding.UTF8.GetBytes(text), contentType);

    /// <summary>A 200 response. A null <paramref name="contentType"/> leaves that header out.</summary>
    public static Reply Bytes(byte[] body, string? contentType = "application/octet-stream") =>
        new() { Body = body, Headers = contentType is null ? [] : [$"Content-Type: {contentType}"] };

    /// <summary>A response with no body.</summary>
    public static Reply Status(int status) => new() { Code = status };

    /// <summary>A redirect with no body.</summary>
    public static Reply Redirect(string location, int status = 302) => Status(status).WithHeader("Location", location);

    /// <summary>Exactly these bytes, one for each character (Latin-1). The connection then closes, unless asked to stay open.</summary>
    public static Reply Raw(string bytes, bool keepOpen = false) => Raw(Encoding.Latin1.GetBytes(bytes), keepOpen);

    /// <summary>Exactly these bytes. The connection then closes, unless asked to stay open.</summary>
    public static Reply Raw(byte[] bytes, bool keepOpen = false) =>
        Scripted((stream, stopping) => stream.WriteAsync(bytes, stopping).AsTask(), keepOpen);

    /// <summary>Hands the connection to <paramref name="script"/>, for dripping, endless or otherwise odd replies.</summary>
    public static Reply Scripted(Func<Stream, CancellationToken, Task> script, bool keepOpen = false) =>
        new() { Script = script, KeepsOpen = keepOpen };

    /// <summary>Closes the connection without a word.</summary>
    public static Reply HangUp() => Raw("");

    /// <summary>Never answers, and keeps the connection open for as long as the client does.</summary>
    public static Reply Never() => Scripted((stream, stopping) => stream.CopyToAsync(Stream.Null, stopping));

    /// <summary>Changes the status.</summary>
    public Reply WithStatus(int status) => this with { Code = status };

    /// <summary>Adds a header line, sent as Latin-1.</summary>
    public Reply WithHeader(string name, string value) => this with { Headers = [.. Headers, $"{name}: {value}"] };

    /// <summary>Sends the body in chunks of <paramref name="size"/> bytes.</summary>
    public Reply Chunked(int size = 1024) => this with { ChunkSize = size };

    /// <summary>Announces the whole body, but closes the connection after this many bytes of it.</summary>
    public Reply BrokenAfter(int bytes) => this with { BreakAt = bytes };

    /// <summary>Sends an ETag, and honours If-None-Match, Range and If-Range.</summary>
    public Reply WithRanges(string entityTag = "\"1\"") =>
        WithHeader("ETag", entityTag).WithHeader("Accept-Ranges", "bytes") with { EntityTag = entityTag };

    /// <summary>Waits before it answers.</summary>
    public Reply After(TimeSpan delay) => this with { Wait = stopping => Task.Delay(delay, stopping) };

    /// <summary>Answers only when <paramref name="gate"/> has completed.</summary>
    public Reply After(Task gate) => this with { Wait = gate.WaitAsync };

    /// <summary>Sends the reply, and says whether the connection can carry another request.</summary>
    internal async Task<bool> SendAsync(FakeRequest request, Stream stream, CancellationToken stopping)
    {
        await (Wait?.Invoke(stopping) ?? Task.CompletedTask);
        if (Script is not null)
        {
            await Script(stream, stopping);
            return KeepsOpen;
        }

        await stream.WriteAsync((EntityTag is null ? this : SelectFor(request)).Serialize(request.Method == "HEAD"), stopping);
        return BreakAt is null && !Headers.Contains("Connection: close", StringComparer.OrdinalIgnoreCase) &&
            !"close".Equals(request["Connection"], StringComparison.OrdinalIgnoreCase);
    }

    private Reply SelectFor(FakeRequest request)
    {
        if (request["If-None-Match"] == EntityTag)
        {
            return this with { Code = 304 };
        }

        if (request["Range"]?.Split('=', '-') is not ["bytes", var from, var to] || (request["If-Range"] ?? EntityTag) != EntityTag)
        {
            return this;
        }

        // Without a start, the number counts from the end.
        var first = from.Length > 0 ? Number(from) : Math.Max(Body.Length - Number(to), 0);
        var last = Math.Min(from.Length > 0 && to.Length > 0 ? Number(to) : long.MaxValue, Body.Length - 1);
        var part = WithHeader("Content-Range", first > last ? $"bytes */{Body.Length}" : $"bytes {first}-{last}/{Body.Length}");
        return first > last ? part with { Code = 416, Body = [] } : part with { Code = 206, Body = Body[(int)first..(int)(last + 1)] };

        static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);
    }

    private byte[] Serialize(bool headOnly)
    {
        var hasBody = Code is not (204 or 304);
        string[] framing = !hasBody ? [] : ChunkSize is null ? [$"Content-Length: {Body.Length}"] : ["Transfer-Encoding: chunked"];
        string[] lines = [$"HTTP/1.1 {Code} {(HttpStatusCode)Code}", .. Headers, .. framing, "", ""];
        var head = Encoding.Latin1.GetBytes(string.Join("\r\n", lines));
        var body = headOnly || !hasBody ? [] : ChunkSize is { } size ? [.. Body.Chunk(size).Append([]).SelectMany(Frame)] : Body;
        return [.. head, .. body.AsSpan(0, Math.Min(body.Length, BreakAt ?? int.MaxValue))];

        static byte[] Frame(byte[] chunk) => [.. Encoding.ASCII.GetBytes($"{chunk.Length:x}\r\n"), .. chunk, .. "\r\n"u8];
    }
}
