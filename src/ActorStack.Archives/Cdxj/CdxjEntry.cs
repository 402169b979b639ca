using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ActorStack.Archives.Cdxj;

/// <summary>One line of a CDXJ index: a capture, and where its record lies.</summary>
internal sealed record CdxjEntry(
    string Url, DateTimeOffset Date, string? Mime, int Status, string? Digest, string FileName, long Offset, long Length)
{
    public const string RevisitMime = "warc/revisit";

    /// <summary>Whether the record answers a GET, as far as the index tells.</summary>
    public bool IsGet { get; init; } = true;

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
                    IsGet = !key.Contains("__wb_method=", StringComparison.Ordinal),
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
        return string.Create(CultureInfo.InvariantCulture, $"{Surt.Of(Url)} {Date.UtcDateTime:yyyyMMddHHmmss} {fields.ToJsonString()}");
    }
}
