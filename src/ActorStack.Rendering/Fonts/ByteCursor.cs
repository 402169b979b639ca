namespace ActorStack.Rendering.Fonts;

/// <summary>Reads the number formats of WOFF2 in order. Reading past the end throws <see cref="ArgumentOutOfRangeException"/>.</summary>
internal sealed class ByteCursor(ReadOnlyMemory<byte> data)
{
    public ReadOnlyMemory<byte> Rest { get; private set; } = data;

    public ReadOnlyMemory<byte> Take(int length)
    {
        var taken = Rest[..length];
        Rest = Rest[length..];
        return taken;
    }

    public int U8() => Take(1).Span[0];

    public int U16() => Take(2).Span.U16(0);

    public int I16() => Take(2).Span.I16(0);

    public int I32() => Take(4).Span.I32(0);

    public int Base128()
    {
        int value = 0, next;
        do
        {
            next = U8();
            value = checked((value * 128) + (next & 127));
        }
        while (next > 127);
        return value;
    }

    public int Short255() => U8() switch { 253 => U16(), 254 => U8() + 506, 255 => U8() + 253, var small => small };
}
