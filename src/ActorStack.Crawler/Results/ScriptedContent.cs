using System.IO.Compression;
using System.Text;

namespace ActorStack.Crawler.Results;

/// <summary>What a page was after its scripts.</summary>
/// <param name="Url">Its address then, against which the links in <paramref name="Html"/> resolve.</param>
/// <param name="Html">Its markup, with shadow trees flattened and without scripts.</param>
/// <param name="Text">All the text that it showed.</param>
/// <param name="Fields">A JSON object from the operator's script, or null.</param>
internal sealed record ScriptedContent(string Url, string Html, string Text, string? Fields)
{
    /// <summary>The kind of the findings that hold <see cref="Errors"/>.</summary>
    public const string ErrorKind = "script-error";

    public IReadOnlyList<string> Errors { get; init; } = [];

    public static byte[] Pack(string html)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(html));
        }

        return packed.ToArray();
    }

    public static string Unpack(byte[] packed)
    {
        using var reader = new StreamReader(new GZipStream(new MemoryStream(packed), CompressionMode.Decompress));
        return reader.ReadToEnd();
    }
}
