using System.Buffers.Binary;

namespace ActorStack.Archives.Zip;

/// <summary>The numbers of PKWARE's APPNOTE that reading and writing share.</summary>
internal static class ZipFormat
{
    public const uint LocalSignature = 0x04034B50, CentralSignature = 0x02014B50, DescriptorSignature = 0x08074B50;
    public const uint EndSignature = 0x06054B50, End64Signature = 0x06064B50, LocatorSignature = 0x07064B50;
    public const int LocalLength = 30, CentralLength = 46, EndLength = 22, End64Length = 56, LocatorLength = 20;
    public const ushort Zip64Field = 0x0001, TimeField = 0x5455, UnicodePathField = 0x7075, PaddingField = 0xD935;
    public const ushort HasDescriptor = 1 << 3, HasUtf8Name = 1 << 11;
    public const int UnixHost = 3;

    public static ushort U16(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes[at..]);

    public static uint U32(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]);

    /// <summary>Capped far above any real size, so that sums of a few cannot overflow.</summary>
    public static long U64(ReadOnlySpan<byte> bytes, int at) =>
        (long)Math.Min(BinaryPrimitives.ReadUInt64LittleEndian(bytes[at..]), 1UL << 60);

    /// <summary>Local time in two-second steps, as MS-DOS kept it.</summary>
    public static uint ToDosTime(DateTimeOffset time)
    {
        var t = time.LocalDateTime;
        var date = (Math.Clamp(t.Year - 1980, 0, 127) << 9) | (t.Month << 5) | t.Day;
        return (uint)((date << 16) | (t.Hour << 11) | (t.Minute << 5) | (t.Second / 2));
    }

    /// <summary>Fields that are out of range carry over, since archives with a zero or garbled date are common.</summary>
    public static DateTimeOffset FromDosTime(uint time)
    {
        int Bits(int lowest, int count) => (int)(time >> lowest) & ((1 << count) - 1);
        var year = new DateTime(1980 + Bits(25, 7), 1, 1, 0, 0, 0, DateTimeKind.Local);
        var month = year.AddMonths(Math.Max(Bits(21, 4) - 1, 0));
        return month + new TimeSpan(Math.Max(Bits(16, 5) - 1, 0), Bits(11, 5), Bits(5, 6), Bits(0, 5) * 2);
    }
}
