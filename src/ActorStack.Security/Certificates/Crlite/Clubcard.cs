using System.Buffers.Binary;
using System.Numerics;
using System.Security.Cryptography;

namespace ActorStack.Security.Certificates.Crlite;

/// <summary>
/// A CRLite filter or delta in the Clubcard form, version 3 or 4: two ribbon filters, with a block of each for every issuer.
/// </summary>
internal sealed class Clubcard
{
    private const int IdSize = 32;
    private const int MaxColumns = 255;

    private readonly List<LogCoverage> _coverage = [];
    private readonly Dictionary<string, Block> _issuers = [];
    private readonly List<ReadOnlyMemory<byte>> _approximate = [];
    private readonly ReadOnlyMemory<byte> _exact;
    private readonly bool _isVersion4;

    public Clubcard(ReadOnlyMemory<byte> data)
    {
        _isVersion4 = data.Span is [4, ..];
        var reader = new ByteReader(data, "Clubcard filter", bigEndian: _isVersion4);
        if (reader.Bytes(2).Span is not [3 or 4, 0])
        {
            throw reader.Malformed("its version is not 3 or 4");
        }

        for (var logs = reader.Count(Width(2), IdSize + 16); logs > 0; logs--)
        {
            _coverage.Add(new LogCoverage(Convert.ToBase64String(reader.Bytes(IdSize).Span), reader.Number(8), reader.Number(8)));
        }

        for (var issuers = reader.Count(Width(4), IdSize); issuers > 0; issuers--)
        {
            var id = _isVersion4 ? reader.Bytes(IdSize) : reader.Sized(8);
            _issuers[Convert.ToHexString(id.Span)] = id.Length == IdSize
                ? ReadBlock(reader)
                : throw reader.Malformed("an issuer's id is not a SHA-256");
        }

        var columns = reader.Count(Width(1), Width(4));
        if (columns > MaxColumns || _issuers.Values.Any(block => block.Rank > (ulong)columns))
        {
            throw reader.Malformed("its ranks and columns do not agree");
        }

        _approximate.AddRange(Enumerable.Range(0, columns).Select(_ => ReadColumn(reader)));
        _exact = ReadColumn(reader);
        if (!reader.AtEnd)
        {
            throw reader.Malformed("there are bytes after its end");
        }
    }

    public int IssuerCount => _issuers.Count;

    public CrliteState Query(CrliteQuery query)
    {
        // For a certificate that the filter never saw, its answer would be arbitrary.
        if (!query.IsCoveredBy(_coverage))
        {
            return CrliteState.NotCovered;
        }

        if (!_issuers.TryGetValue(Convert.ToHexString(query.IssuerHash), out var block))
        {
            return CrliteState.NotEnrolled;
        }

        var digest = SHA256.HashData(query.Key);
        ulong[] mask = [.. digest.Chunk(8).Select(word => BinaryPrimitives.ReadUInt64LittleEndian(word))];
        mask[0] |= 1;
        var isHit = block.Approximate.Size != 0 &&
            _approximate.Take((int)block.Rank).All(column => IsEven(column.Span, block.Approximate, mask)) &&
            IsEven(_exact.Span, block.Exact, mask) &&
            !HasException(block, query.Serial);
        return isHit != block.IsInverted ? CrliteState.Revoked : CrliteState.Good;
    }

    /// <summary>Version 3 writes every number in eight bytes.</summary>
    private int Width(int inVersion4) => _isVersion4 ? inVersion4 : 8;

    private ReadOnlyMemory<byte> ReadColumn(ByteReader reader) => reader.Bytes((ulong)reader.Count(Width(4), 8) * 8);

    private Block ReadBlock(ByteReader reader)
    {
        ulong approximateSize = reader.Number(Width(4)), rank, approximateOffset, exactSize;
        if (_isVersion4)
        {
            (rank, approximateOffset, exactSize) = (reader.Number(1), reader.Number(4), reader.Number(4));
        }
        else
        {
            (exactSize, rank, approximateOffset) = (reader.Number(8), reader.Number(8), reader.Number(8));
        }

        var (exactOffset, isInverted) = (reader.Number(Width(4)), reader.Flag());
        ReadOnlyMemory<byte>[] exceptions = [.. Enumerable.Range(0, reader.Count(Width(2), Width(1))).Select(_ => reader.Sized(Width(1)))];
        return new Block(new(approximateOffset, approximateSize), new(exactOffset, exactSize), rank, isInverted, exceptions);
    }

    private static bool HasException(Block block, byte[] serial) => block.Exceptions.Any(exception => exception.Span.SequenceEqual(serial));

    /// <summary>Whether an even number of the mask's 256 bits are set in the column, from the place that the mask itself chooses.</summary>
    private bool IsEven(ReadOnlySpan<byte> column, Stretch stretch, ulong[] mask)
    {
        var start = (UInt128)stretch.Offset + (mask[3] % Math.Max(1, stretch.Size));
        var (first, shift) = ((ulong)(start >> 6), (int)(start & 63));
        var sum = 0UL;
        for (var i = 0U; i < mask.Length; i++)
        {
            sum ^= mask[i] & (ulong)(new UInt128(Word(column, first + i + 1), Word(column, first + i)) >> shift);
        }

        return BitOperations.PopCount(sum) % 2 == 0;
    }

    private ulong Word(ReadOnlySpan<byte> column, ulong index) =>
        index >= (ulong)column.Length / 8 ? 0
        : _isVersion4 ? BinaryPrimitives.ReadUInt64BigEndian(column[((int)index * 8)..])
        : BinaryPrimitives.ReadUInt64LittleEndian(column[((int)index * 8)..]);

    private readonly record struct Stretch(ulong Offset, ulong Size);

    private sealed record Block(Stretch Approximate, Stretch Exact, ulong Rank, bool IsInverted, ReadOnlyMemory<byte>[] Exceptions);
}
