using System.Text;
using ActorStack.Web.Data;
using ActorStack.Web.Encodings.Codecs;

namespace ActorStack.Web.Encodings;

/// <summary>A text encoding of the WHATWG Encoding Standard. There is one instance for each, and its tables load on first use.</summary>
public sealed class WebEncoding
{
    private static readonly Lazy<Dictionary<string, WebEncoding>> ByLabel = new(ReadLabels);

    private readonly Lazy<Codec> _codec;

    private WebEncoding(string name, Func<Codec> createCodec) => (Name, _codec) = (name, new Lazy<Codec>(createCodec));

    /// <summary>UTF-8.</summary>
    public static WebEncoding Utf8 { get; } = new("UTF-8", () => new UnicodeCodec(Encoding.UTF8));

    /// <summary>windows-1252, which is also what the labels <c>ascii</c> and <c>iso-8859-1</c> mean on the web.</summary>
    public static WebEncoding Windows1252 => ByLabel.Value["windows-1252"];

    /// <summary>The standard's name, such as <c>Shift_JIS</c>.</summary>
    public string Name { get; }

    internal bool IsUtf16 => Name is "UTF-16LE" or "UTF-16BE";

    /// <summary>Whether text made only of ASCII bytes means those ASCII characters.</summary>
    private bool IsAsciiCompatible => !IsUtf16 && Name is not ("ISO-2022-JP" or "replacement");

    /// <summary>The encoding that a label such as <c>latin1</c> names, or null.</summary>
    public static WebEncoding? ForLabel(string? label) =>
        label is null || !Ascii.IsValid(label) ? null : ByLabel.Value.GetValueOrDefault(label.Trim('\t', '\n', '\f', '\r', ' '));

    /// <summary>The encoding that a leading byte-order mark declares, or null.</summary>
    public static WebEncoding? ForByteOrderMark(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Utf8,
        [0xFE, 0xFF, ..] => ForLabel("UTF-16BE"),
        [0xFF, 0xFE, ..] => ForLabel("UTF-16LE"),
        _ => null,
    };

    /// <summary>Decodes a whole body. A byte-order mark overrides this encoding and is dropped; bad bytes become U+FFFD.</summary>
    public string Decode(ReadOnlySpan<byte> bytes) =>
        ForByteOrderMark(bytes) is { } marked ? marked._codec.Value.Decode(bytes[(marked.IsUtf16 ? 2 : 3)..]) : _codec.Value.Decode(bytes);

    /// <summary>Encodes as a form does: UTF-16 gives UTF-8, and a character that the encoding lacks becomes <c>&amp;#NNN;</c>.</summary>
    public byte[] Encode(ReadOnlySpan<char> text)
    {
        var output = new List<byte>(text.Length);
        Encode(text, output, unmappable => output.AddRange(Encoding.ASCII.GetBytes($"&#{unmappable};")));
        return [.. output];
    }

    /// <summary>The same as <see cref="Name"/>.</summary>
    public override string ToString() => Name;

    /// <summary>The body as UTF-8 without a byte-order mark, for code that scans bytes. It is copied only when it must be.</summary>
    internal ReadOnlySpan<byte> ToUtf8(ReadOnlySpan<byte> bytes) =>
        this == Utf8 || (IsAsciiCompatible && Ascii.IsValid(bytes))
            ? bytes[(bytes.StartsWith(Encoding.UTF8.Preamble) ? 3 : 0)..]
            : Encoding.UTF8.GetBytes(Decode(bytes));

    internal void Encode(ReadOnlySpan<char> text, List<byte> output, Action<int> onUnmappable) =>
        _codec.Value.Encode(text, output, onUnmappable);

    private static Dictionary<string, WebEncoding> ReadLabels()
    {
        var byLabel = new Dictionary<string, WebEncoding>(StringComparer.OrdinalIgnoreCase);
        var lines = Encoding.ASCII.GetString(EmbeddedData.ReadBytes("encoding-labels.txt")).TrimEnd().Split('\n');
        for (var i = 0; i < lines.Length; i++)
        {
            var (labels, number) = (lines[i].Split(' '), i);
            var encoding = labels[0] == Utf8.Name ? Utf8 : new WebEncoding(labels[0], () => CreateCodec(labels[0], number));
            Array.ForEach(labels, label => byLabel.Add(label, encoding));
        }

        return byLabel;
    }

    private static Codec CreateCodec(string name, int number) => name switch
    {
        "UTF-16LE" => new UnicodeCodec(Encoding.Unicode),
        "UTF-16BE" => new UnicodeCodec(Encoding.BigEndianUnicode),
        "replacement" => new UnicodeCodec(null),
        "GBK" or "gb18030" => new Gb18030Codec(isGbk: name == "GBK"),
        "Big5" => new Big5Codec(),
        "EUC-KR" => new EucKrCodec(),
        "EUC-JP" => new EucJpCodec(),
        "Shift_JIS" => new ShiftJisCodec(),
        "ISO-2022-JP" => new Iso2022JpCodec(),
        _ => new SingleByteCodec(number),
    };
}
