namespace ActorStack.Web.Encodings.Codecs;

/// <summary>
/// A decoder and encoder of https://encoding.spec.whatwg.org/. The framework's code pages lack several of its encodings, map others
/// differently, and after a bad lead byte swallow the ASCII byte that follows, which may be the quote that ends a link.
/// </summary>
internal abstract class Codec
{
    protected const char Replacement = '\uFFFD';

    public abstract string Decode(ReadOnlySpan<byte> bytes);

    public abstract void Encode(ReadOnlySpan<char> text, List<byte> output, Action<int> onUnmappable);
}
