using System.Buffers.Binary;
using System.Numerics;
using System.Security.Cryptography;

namespace ActorStack.Security.Certificates.Crlite;

/// <summary>A CRLite filter in the older form, version 1 or 2: Bloom filters, each holding the false positives of the one before.</summary>
internal sealed class BloomCascade
{
    private const int MaxHashCount = 256;

    private readonly List<Layer> _layers = [];
    private readonly byte[] _salt = [];
    private readonly bool _isInverted;
    private readonly Algorithm _algorithm;

    public BloomCascade(ReadOnlyMemory<byte> data)
    {
        var reader = new ByteReader(data, "Bloom filter cascade");
        var version = reader.Number(2);
        if (version != 1)
        {
            (_isInverted, _salt) = version == 2
                ? (reader.Flag(), reader.Sized(1).ToArray())
                : throw reader.Malformed("its version is not 1 or 2");
        }

        do
        {
            var (algorithm, size, hashCount, number) =
                ((Algorithm)reader.Number(1), (uint)reader.Number(4), reader.Number(4), reader.Number(1));
            if (!Enum.IsDefined(algorithm) || (_layers.Count > 0 && algorithm != _algorithm))
            {
                throw reader.Malformed("its hash algorithm is unknown, or differs between layers");
            }

            if (size == 0 || hashCount > MaxHashCount || (int)number != _layers.Count + 1)
            {
                throw reader.Malformed($"the size, hash count or number of layer {_layers.Count + 1} is wrong");
            }

            _algorithm = algorithm;
            _layers.Add(new Layer((byte)number, size, (uint)hashCount, reader.Bytes((size + 7UL) / 8)));
        }
        while (!reader.AtEnd);
    }

    private enum Algorithm
    {
        Murmur3 = 1,
        Sha256Prefix = 2,
        Sha256Stream = 3,
    }

    public bool Contains(byte[] key)
    {
        using var stream = HashStream(key).GetEnumerator();
        var matches = _layers.TakeWhile(layer => Matches(layer, key, stream)).Count();
        return matches % 2 == 1 != _isInverted;
    }

    private static byte[] LittleEndian(uint number) => [(byte)number, (byte)(number >> 8), (byte)(number >> 16), (byte)(number >> 24)];

    private static uint Take(IEnumerator<byte> stream, uint size)
    {
        var bits = size == 1 ? 0 : BitOperations.Log2(size - 1) + 1;
        var number = 0U;
        for (var shift = 0; shift < bits && stream.MoveNext(); shift += 8)
        {
            number |= (uint)stream.Current << shift;
        }

        return number;
    }

    private bool Matches(Layer layer, byte[] key, IEnumerator<byte> stream)
    {
        for (var j = 0U; j < layer.HashCount; j++)
        {
            var bit = _algorithm switch
            {
                Algorithm.Murmur3 => Murmur3.Hash(key, (j << 16) + layer.Number),
                Algorithm.Sha256Prefix =>
                    BinaryPrimitives.ReadUInt32LittleEndian(SHA256.HashData([.. _salt, .. LittleEndian(j), layer.Number, .. key])),
                _ => Take(stream, layer.Size),
            } % layer.Size;
            if ((layer.Bits.Span[(int)(bit / 8)] & (1 << (int)(bit % 8))) == 0)
            {
                return false;
            }
        }

        return true;
    }

    private IEnumerable<byte> HashStream(byte[] key) =>
        Enumerable.Range(0, int.MaxValue).SelectMany(counter => SHA256.HashData([.. LittleEndian((uint)counter), .. _salt, .. key]));

    private sealed record Layer(byte Number, uint Size, uint HashCount, ReadOnlyMemory<byte> Bits);
}
