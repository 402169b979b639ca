using System.Buffers;
using System.Text;
using System.Text.Unicode;
using ActorStack.Web.Markup;
using ActorStack.Web.Mime;

namespace ActorStack.Web.Encodings;

/// <summary>Finds a body's encoding: its byte-order mark, then the header's charset, then its own declaration, then a fallback.</summary>
internal static class CharsetDetector
{
    private const int PrescanBytes = 1024;

    /// <summary>Browsers also heed a meta element that comes late in a long head.</summary>
    private const int LateMetaBytes = 128 << 10;

    private const string Whitespace = "\t\n\f\r ";

    /// <summary>Detects by the rules for <paramref name="type"/>, whose charset parameter is the header's.</summary>
    public static WebEncoding For(ReadOnlySpan<byte> body, MimeType? type) => type switch
    {
        { IsHtml: true } => ForHtml(body, type.Charset),
        { IsXml: true } => ForXml(body, type.Charset),
        { IsCss: true } => ForCss(body, type.Charset),
        _ => ForText(body, type?.Charset),
    };

    /// <summary>
    /// HTML: a meta element, then an XML declaration, then <paramref name="fallback"/> or the guess of <see cref="ForText"/>.
    /// </summary>
    public static WebEncoding ForHtml(ReadOnlySpan<byte> body, string? headerCharset, WebEncoding? fallback = null) =>
        FromOutside(body, headerCharset) ?? FromMeta(body) ?? FromXmlDeclaration(body) ?? fallback ?? Guess(body);

    /// <summary>XML: its declaration, then UTF-8.</summary>
    public static WebEncoding ForXml(ReadOnlySpan<byte> body, string? headerCharset) =>
        FromOutside(body, headerCharset) ?? FromXmlDeclaration(body) ?? WebEncoding.Utf8;

    /// <summary>CSS: its <c>@charset</c> rule, then the encoding of the document that refers to it, then UTF-8.</summary>
    public static WebEncoding ForCss(ReadOnlySpan<byte> body, string? headerCharset, WebEncoding? fallback = null)
    {
        var head = body[..Math.Min(body.Length, PrescanBytes)];
        var rest = head.StartsWith("@charset \""u8) ? head["@charset \"".Length..] : [];
        var label = rest.IndexOf("\";"u8) is >= 0 and var end ? Encoding.Latin1.GetString(rest[..end]) : null;
        return FromOutside(body, headerCharset) ?? Declared(label) ?? fallback ?? WebEncoding.Utf8;
    }

    /// <summary>
    /// Plain text and scripts: <paramref name="fallback"/>, or else UTF-8 if the body is valid as that, and windows-1252 if not.
    /// </summary>
    public static WebEncoding ForText(ReadOnlySpan<byte> body, string? headerCharset, WebEncoding? fallback = null) =>
        FromOutside(body, headerCharset) ?? fallback ?? Guess(body);

    private static WebEncoding? FromOutside(ReadOnlySpan<byte> body, string? headerCharset) =>
        WebEncoding.ForByteOrderMark(body) ?? WebEncoding.ForLabel(headerCharset);

    /// <summary>A declaration that could be read as ASCII is not in UTF-16, whatever it says.</summary>
    private static WebEncoding? Declared(string? label) =>
        WebEncoding.ForLabel(label) is var encoding && encoding is { IsUtf16: true } ? WebEncoding.Utf8 : encoding;

    private static WebEncoding Guess(ReadOnlySpan<byte> body)
    {
        // A body that was cut off may end inside a character.
        if (Rune.DecodeLastFromUtf8(body, out _, out var last) == OperationStatus.NeedMoreData)
        {
            body = body[..^last];
        }

        return Utf8.IsValid(body) && !Ascii.IsValid(body) ? WebEncoding.Utf8 : WebEncoding.Windows1252;
    }

    private static WebEncoding? FromMeta(ReadOnlySpan<byte> body)
    {
        body = body[..Math.Min(body.Length, LateMetaBytes)];
        var reader = new TagReader(body);
        Span<char> buffer = stackalloc char[TagReader.NameLength];
        var isInHead = true;
        while (reader.NextTag(buffer) is > 0 and var length && (isInHead || reader.TagStart < PrescanBytes))
        {
            var name = reader.IsEndTag ? [] : buffer[..length];
            isInHead &= name is not "body";
            if (name is "meta" && ReadMeta(ref reader, body) is { } encoding)
            {
                return encoding.Name == "x-user-defined" ? WebEncoding.Windows1252 : encoding;
            }

            if (name is "script" && reader.TagStart >= PrescanBytes)
            {
                reader.SkipScript();
            }
        }

        return null;
    }

    private static WebEncoding? ReadMeta(ref TagReader reader, ReadOnlySpan<byte> body)
    {
        string? charset = null, pragma = null, content = null;
        Span<char> name = stackalloc char[TagReader.NameLength];
        while (reader.NextAttribute(name, out var value) is > 0 and var length)
        {
            switch (name[..length])
            {
                case "charset":
                    charset ??= Encoding.Latin1.GetString(body[value]);
                    break;
                case "http-equiv":
                    pragma ??= Encoding.Latin1.GetString(body[value]);
                    break;
                case "content":
                    content ??= Encoding.Latin1.GetString(body[value]);
                    break;
            }
        }

        return Declared(charset ?? ("content-type".Equals(pragma, StringComparison.OrdinalIgnoreCase) ? ValueAfter("charset", content) : null));
    }

    private static WebEncoding? FromXmlDeclaration(ReadOnlySpan<byte> body)
    {
        if (body.StartsWith("<\0?\0x\0"u8) || body.StartsWith("\0<\0?\0x"u8))
        {
            return WebEncoding.ForLabel(body[0] == 0 ? "UTF-16BE" : "UTF-16LE");
        }

        var end = body.StartsWith("<?xml"u8) ? body[..Math.Min(body.Length, PrescanBytes)].IndexOf((byte)'>') : -1;
        return end < 0 ? null : Declared(ValueAfter("encoding", Encoding.Latin1.GetString(body[..end])));
    }

    // https://html.spec.whatwg.org/#algorithm-for-extracting-a-character-encoding-from-a-meta-element
    private static string? ValueAfter(string key, ReadOnlySpan<char> text)
    {
        while (text.IndexOf(key, StringComparison.OrdinalIgnoreCase) is >= 0 and var found)
        {
            text = text[(found + key.Length)..].TrimStart(Whitespace);
            if (text.StartsWith('='))
            {
                text = text[1..].TrimStart(Whitespace);
                return text is ['"' or '\'', .. var quoted]
                    ? quoted.IndexOf(text[0]) is >= 0 and var close ? quoted[..close].ToString() : null
                    : (text.IndexOfAny(Whitespace + ";") is >= 0 and var end ? text[..end] : text).ToString();
            }
        }

        return null;
    }
}
