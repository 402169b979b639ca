namespace ActorStack.Security.Certificates.Crlite;

/// <summary>Reads a binary format without copying. No length or count is believed until the bytes for it are seen to be there.</summary>
internal sealed class ByteReader(ReadOnlyMemory<byte> data, string what, bool bigEndian = false)
{
    private ReadOnlyMemory<byte> _rest = data;

    public bool AtEnd => _rest.IsEmpty;

    public ReadOnlyMemory<byte> Bytes(ulong count)
    {
        var bytes = count <= (ulong)_rest.Length ? _rest[..(int)count] : throw Malformed("it ends too early");
        _rest = _rest[bytes.Length..];
        return bytes;
    }

    /// <summary>An unsigned number of <paramref name="size"/> bytes.</summary>
    public ulong Number(int size)
    {
        var bytes = Bytes((ulong)size).Span;
        var number = 0UL;
        for (var i = 0; i < size; i++)
        {
            number = (number << 8) | bytes[bigEndian ? i : size - 1 - i];
        }

        return number;
    }

    /// <summary>Bytes that follow their length.</summary>
    public ReadOnlyMemory<byte> Sized(int lengthSize) => Bytes(Number(lengthSize));

    /// <summary>The number of items that follow, each of which takes at least <paramref name="leastItemSize"/> bytes.</summary>
    public int Count(int size, int leastItemSize) =>
        Number(size) is var count && count <= (ulong)(_rest.Length / leastItemSize) ? (int)count : throw Malformed("it ends too early");

    public bool Flag() => Number(1) switch
    {
        0 => false,
        1 => true,
        _ => throw Malformed("a flag is neither 0 nor 1"),
    };

    public CertificateDataException Malformed(string problem) => new($"Not a valid {what}: {problem}.");
}
