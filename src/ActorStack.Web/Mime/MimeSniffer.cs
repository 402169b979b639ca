using System.Buffers;
using System.Text;
using ActorStack.Web.Encodings;

namespace ActorStack.Web.Mime;

/// <summary>Decides what a body is from its declared type and first bytes, by the WHATWG MIME Sniffing Standard.</summary>
internal static class MimeSniffer
{
    /// <summary>How many bytes sniffing looks at.</summary>
    public const int HeaderLength = 1445;

    private static readonly SearchValues<byte> BinaryBytes =
        SearchValues.Create([0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 28, 29, 30, 31]);

    private static readonly string[] HtmlStarts =
    [
        "<!DOCTYPE HTML", "<HTML", "<HEAD", "<SCRIPT", "<IFRAME", "<H1", "<DIV", "<FONT", "<TABLE", "<A", "<STYLE", "<TITLE", "<B",
        "<BODY", "<BR", "<P", "<!--",
    ];

    /// <summary>The computed type of a document or download. A declared type is never upgraded to one that can run scripts.</summary>
    /// <param name="supplied">The declared type, if any.</param>
    /// <param name="head">The first <see cref="HeaderLength"/> bytes of the decoded body, or all there are.</param>
    /// <param name="noSniff">Whether <see cref="IsNoSniff"/> holds for the response.</param>
    /// <param name="contentTypeHeader">
    /// The last Content-Type value as it was sent. Four that old servers put on every file are doubted.
    /// </param>
    public static MimeType Sniff(MimeType? supplied, ReadOnlySpan<byte> head, bool noSniff = false, string? contentTypeHeader = null)
    {
        head = head[..Math.Min(head.Length, HeaderLength)];
        if (supplied is null or { Essence: "unknown/unknown" or "application/unknown" or "*/*" })
        {
            var sniffed = MimeType.Parse((noSniff ? null : Scriptable(head)) ?? Unknown(head));
            return supplied?.Charset is { } charset ? sniffed.WithCharset(charset) : sniffed;
        }

        if (noSniff || supplied.IsXml || supplied.IsHtml)
        {
            return supplied;
        }

        if (contentTypeHeader
            is "text/plain" or "text/plain; charset=ISO-8859-1" or "text/plain; charset=iso-8859-1" or "text/plain; charset=UTF-8")
        {
            return IsText(head) ? supplied : MimeType.Parse("application/octet-stream");
        }

        var essence = supplied.IsImage ? FileSignatures.Image(head) : supplied.IsAudioOrVideo ? FileSignatures.AudioOrVideo(head) : null;
        return essence is null ? supplied : MimeType.Parse(essence);
    }

    /// <summary>Whether a response's X-Content-Type-Options values forbid sniffing.</summary>
    public static bool IsNoSniff(params IEnumerable<string> headerValues) =>
        HttpSyntax.SplitList(string.Join(", ", headerValues))[0].Equals("nosniff", StringComparison.OrdinalIgnoreCase);

    private static bool IsText(ReadOnlySpan<byte> head) => WebEncoding.ForByteOrderMark(head) is not null || !head.ContainsAny(BinaryBytes);

    private static string? Scriptable(ReadOnlySpan<byte> head)
    {
        var text = head.TrimStart("\t\n\f\r "u8);
        foreach (var start in HtmlStarts)
        {
            if (text.Length > start.Length && text[start.Length] is (byte)' ' or (byte)'>'
                && Ascii.EqualsIgnoreCase(text[..start.Length], start))
            {
                return "text/html";
            }
        }

        return text.StartsWith("<?xml"u8) ? "text/xml" : head.StartsWith("%PDF-"u8) ? "application/pdf" : null;
    }

    private static string Unknown(ReadOnlySpan<byte> head) =>
        head.StartsWith("%!PS-Adobe-"u8) ? "application/postscript"
        : WebEncoding.ForByteOrderMark(head) is not null ? "text/plain"
        : FileSignatures.Image(head) ?? FileSignatures.AudioOrVideo(head) ?? FileSignatures.Archive(head)
            ?? (IsText(head) ? "text/plain" : "application/octet-stream");
}
