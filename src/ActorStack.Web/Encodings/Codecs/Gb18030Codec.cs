using ActorStack.Web.Data;

namespace ActorStack.Web.Encodings.Codecs;

/// <summary>gb18030, and GBK, which decodes alike but never encodes to four bytes.</summary>
internal sealed class Gb18030Codec : StatelessCodec
{
    private const int Row = 190, Euro = 0x20AC, MovedPointer = 7457, MovedCodePoint = 0xE7C7;

    // Private-use code points that the 2022 edition took out of the index, and that still encode to their old bytes.
    private static readonly int[] RetiredCodePoints =
    [
        0xE78D, 0xE78E, 0xE78F, 0xE790, 0xE791, 0xE792, 0xE793, 0xE794, 0xE795, 0xE796,
        0xE81E, 0xE826, 0xE82B, 0xE82C, 0xE832, 0xE843, 0xE854, 0xE864,
    ];

    private static readonly int[] RetiredBytes =
    [
        0xA6D9, 0xA6DA, 0xA6DB, 0xA6DC, 0xA6DD, 0xA6DE, 0xA6DF, 0xA6EC, 0xA6ED, 0xA6F3,
        0xFE59, 0xFE61, 0xFE66, 0xFE67, 0xFE6D, 0xFE7E, 0xFE90, 0xFEA0,
    ];

    private readonly bool _isGbk;
    private readonly CodeIndex _index;
    private readonly int[] _rangePointers;
    private readonly int[] _rangeCodePoints;

    public Gb18030Codec(bool isGbk)
    {
        var tables = EmbeddedData.ReadTables("gb18030.bin", 3);
        (_isGbk, _index, _rangePointers, _rangeCodePoints) = (isGbk, new CodeIndex(tables[0]), tables[1], tables[2]);
    }

    protected override int DecodeOne(ReadOnlySpan<byte> bytes, Span<char> text, out int length)
    {
        (var codePoint, length) = bytes switch
        {
            [0x80, ..] => (Euro, 1),
            [0xFF, ..] => (0, 1),
            [var a, >= 0x30 and <= 0x39 and var b, >= 0x81 and <= 0xFE and var c, >= 0x30 and <= 0x39 and var d, ..] =>
                (FromFourBytes(((a - 0x81) * 12600) + ((b - 0x30) * 1260) + ((c - 0x81) * 10) + d - 0x30), 4),
            [_, >= 0x30 and <= 0x39] or [_, >= 0x30 and <= 0x39, >= 0x81 and <= 0xFE] => (0, bytes.Length),
            [var lead, >= 0x40 and <= 0xFE and not 0x7F and var trail, ..] =>
                (_index[((lead - 0x81) * Row) + trail - (trail < 0x7F ? 0x40 : 0x41)], 2),
            _ => (0, bytes is [_, 0xFF, ..] ? 2 : 1),
        };
        return Write(codePoint, text);
    }

    protected override int[]? EncodeOne(int codePoint)
    {
        if (codePoint == 0xE5E5 || (_isGbk && codePoint == Euro))
        {
            return codePoint == Euro ? [0x80] : null;
        }

        if (Array.IndexOf(RetiredCodePoints, codePoint) is >= 0 and var retired)
        {
            return [RetiredBytes[retired] >> 8, RetiredBytes[retired] & 0xFF];
        }

        if (_index.PointerOf(codePoint) is { } pair)
        {
            return [(pair / Row) + 0x81, (pair % Row) + (pair % Row < 0x3F ? 0x40 : 0x41)];
        }

        var p = codePoint == MovedCodePoint ? MovedPointer : Translate(codePoint, _rangeCodePoints, _rangePointers);
        return _isGbk ? null : [(p / 12600) + 0x81, (p / 1260 % 10) + 0x30, (p / 10 % 126) + 0x81, (p % 10) + 0x30];
    }

    private static int Translate(int value, int[] from, int[] to)
    {
        var found = Array.BinarySearch(from, value);
        var range = found >= 0 ? found : ~found - 1;
        return to[range] + value - from[range];
    }

    private int FromFourBytes(int pointer) => pointer switch
    {
        (> 39419 and < 189000) or > 1237575 => 0,
        MovedPointer => MovedCodePoint,
        _ => Translate(pointer, _rangePointers, _rangeCodePoints),
    };
}
