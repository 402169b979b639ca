using System.Text;

namespace ActorStack.Web.Encodings.Codecs;

/// <summary>The encodings whose output encoding is UTF-8. Without a decoder it is "replacement", which refuses to read anything.</summary>
internal sealed class UnicodeCodec(Encoding? decoder) : Codec
{
    public override string Decode(ReadOnlySpan<byte> bytes) =>
        decoder?.GetString(bytes) ?? new string(Replacement, Math.Min(bytes.Length, 1));

    public override void Encode(ReadOnlySpan<char> text, List<byte> output, Action<int> onUnmappable) =>
        output.AddRange(Encoding.UTF8.GetBytes(text.ToArray()));
}
