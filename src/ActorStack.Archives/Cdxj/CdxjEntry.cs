using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ActorStack.Archives.Cdxj;

/// <summary>One line of a CDXJ index: a capture, and where its record lies.</summary>
internal sealed record CdxjEntry(
    string Url, DateTimeOffset Date, string? Mime, int Status, string? Digest, string FileName, long Offset, long Length)
{
    public const string RevisitMime = "warc/revisit";

    private const string MethodParameter = "__wb_method=";

    /// <summary>The method of the request that the record answers. Any other than GET is part of the key.</summary>
    public string Method { get; init; } = "GET";

    /// <summary>That request's body as a <see cref="RequestQuery"/>, which is part of the key too.</summary>
    public string? RequestBody { get; init; }

    /// <summary>Reads a line; null when it is not a capture. Numbers may be written as strings.</summary>
    public static CdxjEntry? Parse(string line)
    {
        if (line.Split(' ', 3) is not [var key, { Length: >= 14 } time, ['{', ..] json]
            || !DateTimeOffset.TryParseExact(
                time[..14], "yyyyMMddHHmmss", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date))
        {
            return null;
        }

        try
        {
            var fields = JsonElement.Parse(json);
            string? Text(string name) => fields.TryGetProperty(name, out var value) ? value.ToString() : null;
            long Number(string name) =>
                long.TryParse(Text(name), NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value : 0;
            return Text("url") is { } url && Text("filename") is { } file
                ? new CdxjEntry(url, date, Text("mime"), (int)Number("status"), Text("digest"), file, Number("offset"), Number("length"))
                {
                    Method = Text("method") ?? (key.Contains(MethodParameter, StringComparison.Ordinal) ? "POST" : "GET"),
                    RequestBody = Text("requestBody"),
                }
                : null;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>The line, in ASCII and without its line feed.</summary>
    public override string ToString()
    {
        var fields = new JsonObject
        {
            ["url"] = Url,
            ["mime"] = Mime ?? "unk",
            ["status"] = Status,
            ["digest"] = Digest,
            ["length"] = Length,
            ["offset"] = Offset,
            ["filename"] = FileName,
        };
        var url = Url;
        if (Method != "GET")
        {
            fields["method"] = Method;
            url = RequestQuery.Append(url, Method, RequestBody);
        }

        if (RequestBody is not null)
        {
            fields["requestBody"] = RequestBody;
        }

        return string.Create(CultureInfo.InvariantCulture, $"{Surt.Of(url)} {Date.UtcDateTime:yyyyMMddHHmmss} {fields.ToJsonString()}");
    }
}
