namespace ActorStack.Web.Encodings;

/// <summary>A text encoding of the Encoding Standard.</summary>
public sealed class WebEncoding
{
    private readonly System.Text.Encoding _encoding = System.Text.Encoding.UTF8;

    /// <summary>UTF-8.</summary>
    public static WebEncoding Utf8 { get; } = new();

    internal void Encode(ReadOnlySpan<char> text, List<byte> output, Action<int> onUnmappable) => output.AddRange(_encoding.GetBytes(text.ToString()));
}
