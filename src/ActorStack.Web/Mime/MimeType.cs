using System.Text;

namespace ActorStack.Web.Mime;

/// <summary>A MIME type by the WHATWG MIME Sniffing Standard. Two are equal when they serialize alike.</summary>
public sealed class MimeType : IEquatable<MimeType>
{
    private readonly OrderedDictionary<string, string> _parameters;

    private MimeType(string type, string subtype, OrderedDictionary<string, string> parameters) =>
        (Type, Subtype, Essence, _parameters) = (type, subtype, $"{type}/{subtype}", parameters);

    /// <summary>The part before the slash, in lower case.</summary>
    public string Type { get; }

    /// <summary>The part after the slash, in lower case.</summary>
    public string Subtype { get; }

    /// <summary>The type and subtype without parameters, such as <c>text/html</c>.</summary>
    public string Essence { get; }

    /// <summary>The parameters in order, by lower-case name.</summary>
    public IReadOnlyDictionary<string, string> Parameters => _parameters;

    /// <summary>The charset parameter as it was written, or null.</summary>
    public string? Charset => _parameters.GetValueOrDefault("charset");

    /// <summary>Whether this is <c>text/html</c>. XHTML is XML.</summary>
    public bool IsHtml => Essence == "text/html";

    /// <summary>Whether this is <c>application/xhtml+xml</c>.</summary>
    public bool IsXhtml => Essence == "application/xhtml+xml";

    /// <summary>Whether this is <c>image/svg+xml</c>.</summary>
    public bool IsSvg => Essence == "image/svg+xml";

    /// <summary>Whether this is any kind of XML, XHTML and SVG among them.</summary>
    public bool IsXml => Essence is "text/xml" or "application/xml" || Subtype.EndsWith("+xml", StringComparison.Ordinal);

    /// <summary>Whether this is <c>text/css</c>.</summary>
    public bool IsCss => Essence == "text/css";

    /// <summary>Whether this is any kind of JSON.</summary>
    public bool IsJson => Essence is "application/json" or "text/json" || Subtype.EndsWith("+json", StringComparison.Ordinal);

    /// <summary>Whether this is one of the sixteen names of JavaScript.</summary>
    public bool IsJavaScript =>
        (Type is "text" or "application" && Subtype is "javascript" or "ecmascript" or "x-javascript" or "x-ecmascript")
        || (Type == "text" && Subtype is "jscript" or "livescript"
            or "javascript1.0" or "javascript1.1" or "javascript1.2" or "javascript1.3" or "javascript1.4" or "javascript1.5");

    /// <summary>Whether the type is <c>image</c>.</summary>
    public bool IsImage => Type == "image";

    /// <summary>Whether this is audio or video.</summary>
    public bool IsAudioOrVideo => Type is "audio" or "video" || Essence == "application/ogg";

    /// <summary>Parses a MIME type; null when it is invalid. Malformed parameters are left out.</summary>
    public static MimeType? TryParse(ReadOnlySpan<char> text)
    {
        text = text.Trim(HttpSyntax.Whitespace);
        var type = HttpSyntax.TakeUntil(ref text, "/");
        text = text.IsEmpty ? text : text[1..];
        var subtype = HttpSyntax.TakeUntil(ref text, ";").TrimEnd(HttpSyntax.Whitespace);
        return HttpSyntax.IsToken(type) && HttpSyntax.IsToken(subtype)
            ? new MimeType(Lower(type), Lower(subtype), ParseParameters(text))
            : null;
    }

    /// <summary>As <see cref="TryParse"/>, for text that must be valid.</summary>
    /// <exception cref="FormatException">The text is not a MIME type.</exception>
    public static MimeType Parse(ReadOnlySpan<char> text) =>
        TryParse(text) ?? throw new FormatException($"'{text}' is not a MIME type, such as text/html.");

    /// <summary>The type that a response's Content-Type values give, by Fetch's "extract a MIME type"; null when they give none.</summary>
    public static MimeType? Extract(params IEnumerable<string> headerValues)
    {
        MimeType? result = null;
        string? charset = null;
        foreach (var value in HttpSyntax.SplitList(string.Join(", ", headerValues)))
        {
            if (TryParse(value) is { Essence: not "*/*" } type)
            {
                charset = type.Essence == result?.Essence ? charset : type.Charset;
                result = type.Charset is null && charset is not null ? type.WithCharset(charset) : type;
            }
        }

        return result;
    }

    /// <summary>This type with its charset parameter set.</summary>
    public MimeType WithCharset(string charset) => new(Type, Subtype, new(_parameters) { ["charset"] = charset });

    /// <inheritdoc/>
    public bool Equals(MimeType? other) => ToString() == other?.ToString();

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as MimeType);

    /// <inheritdoc/>
    public override int GetHashCode() => Essence.GetHashCode(StringComparison.Ordinal);

    /// <summary>The serialization, such as <c>text/html;charset=utf-8</c>.</summary>
    public override string ToString()
    {
        var text = new StringBuilder(Essence);
        foreach (var (name, value) in _parameters)
        {
            text.Append(';').Append(name).Append('=');
            text.Append(HttpSyntax.IsToken(value) ? value : $"\"{value.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"");
        }

        return text.ToString();
    }

    private static string Lower(ReadOnlySpan<char> token) => token.ToString().ToLowerInvariant();

    private static OrderedDictionary<string, string> ParseParameters(ReadOnlySpan<char> text)
    {
        var parameters = new OrderedDictionary<string, string>();
        while (!text.IsEmpty)
        {
            text = text[1..].TrimStart(HttpSyntax.Whitespace);
            var name = HttpSyntax.TakeUntil(ref text, ";=");
            if (!text.StartsWith('='))
            {
                continue;
            }

            text = text[1..];
            var quoted = text.StartsWith('"') ? HttpSyntax.TakeQuoted(ref text) : null;
            var bare = HttpSyntax.TakeUntil(ref text, ";").TrimEnd(HttpSyntax.Whitespace);
            if ((quoted ?? (bare.IsEmpty ? null : bare.ToString())) is { } value
                && HttpSyntax.IsToken(name) && value.All(c => c is '\t' or (>= ' ' and <= '\xFF' and not '\x7F')))
            {
                parameters.TryAdd(Lower(name), value);
            }
        }

        return parameters;
    }
}
