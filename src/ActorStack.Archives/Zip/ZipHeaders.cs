using static ActorStack.Archives.Zip.ZipFormat;

namespace ActorStack.Archives.Zip;

/// <summary>Writes the records around the entries' data. ZIP64 is used only where a number needs it.</summary>
internal static class ZipHeaders
{
    private const int Zip64Version = 45, LocalZip64Length = 20, ShortestPadding = 6;

    /// <summary>The length of a local header that aligns the data after it, and has room for wide sizes if they may be needed.</summary>
    public static int PlanLocal(ZipEntry entry, bool mayBeWide, int alignment)
    {
        var length = LocalLength + entry.RawName.Length + entry.Extra.Length + (mayBeWide ? LocalZip64Length : 0);
        var step = entry is { Method: ZipEntry.Stored, IsDirectory: false } ? alignment : 1;
        var padding = (int)(-(entry.HeaderOffset + length) & (step - 1));
        while (padding is > 0 and < ShortestPadding)
        {
            padding += step;
        }

        return length + padding - LocalLength - entry.RawName.Length <= ushort.MaxValue
            ? length + padding
            : throw new ZipException(ZipError.TooLarge, $"The header of {entry.Name} has no room for padding.");
    }

    public static bool IsWide(ZipEntry entry) => Math.Max(entry.Size, entry.CompressedSize) >= uint.MaxValue;

    /// <summary>A local header of exactly the planned length. Room that is not needed becomes padding.</summary>
    public static byte[] Local(ZipEntry entry, int length, int alignment)
    {
        var header = new byte[length];
        using var writer = new BinaryWriter(new MemoryStream(header));
        writer.Write(LocalSignature);
        WriteShared(writer, entry);
        writer.Write((ushort)(length - LocalLength - entry.RawName.Length));
        writer.Write(entry.RawName);
        WriteZip64Field(writer, IsWide(entry) ? [entry.Size, entry.CompressedSize] : []);
        writer.Write(entry.Extra);
        if (length - writer.BaseStream.Position is > 0 and var padding)
        {
            writer.Write(PaddingField);
            writer.Write((ushort)(padding - 4));
            writer.Write((ushort)alignment);
        }

        return header;
    }

    /// <summary>
    /// What follows the data of an entry that another program wrote as a stream. Its flag must stay, as encryption depends on it.
    /// </summary>
    public static void WriteDescriptor(Stream output, ZipEntry entry)
    {
        using var writer = new BinaryWriter(output, System.Text.Encoding.UTF8, leaveOpen: true);
        writer.Write(DescriptorSignature);
        writer.Write(entry.Crc32);
        Action<long> writeSize = IsWide(entry) ? writer.Write : size => writer.Write((uint)size);
        writeSize(entry.CompressedSize);
        writeSize(entry.Size);
    }

    public static void WriteDirectory(Stream output, IReadOnlyCollection<ZipEntry> entries, byte[] comment)
    {
        // Not disposed, which would close the file.
        var buffered = new BufferedStream(output, 64 << 10);
        using var writer = new BinaryWriter(buffered, System.Text.Encoding.UTF8, leaveOpen: true);
        var start = buffered.Position;
        foreach (var entry in entries)
        {
            WriteCentral(writer, entry);
        }

        var size = buffered.Position - start;
        if (entries.Count >= ushort.MaxValue || Math.Max(start, size) >= uint.MaxValue)
        {
            WriteEnd64(writer, entries.Count, start, size);
        }

        writer.Write(EndSignature);
        writer.Write(0u);
        writer.Write((ushort)Math.Min(entries.Count, ushort.MaxValue));
        writer.Write((ushort)Math.Min(entries.Count, ushort.MaxValue));
        writer.Write(Narrow(size));
        writer.Write(Narrow(start));
        writer.Write((ushort)comment.Length);
        writer.Write(comment);
    }

    private static uint Narrow(long number) => (uint)Math.Min(number, uint.MaxValue);

    private static void WriteShared(BinaryWriter writer, ZipEntry entry)
    {
        writer.Write((ushort)Math.Max((int)entry.VersionNeeded, IsWide(entry) || entry.HeaderOffset >= uint.MaxValue ? Zip64Version : 0));
        writer.Write(entry.Flags);
        writer.Write((ushort)entry.Method);
        writer.Write(entry.DosTime);
        writer.Write(entry.Crc32);
        writer.Write(IsWide(entry) ? uint.MaxValue : (uint)entry.CompressedSize);
        writer.Write(IsWide(entry) ? uint.MaxValue : (uint)entry.Size);
        writer.Write((ushort)entry.RawName.Length);
    }

    private static void WriteCentral(BinaryWriter writer, ZipEntry entry)
    {
        List<long> wide = IsWide(entry) ? [entry.Size, entry.CompressedSize] : [];
        wide.AddRange(entry.HeaderOffset >= uint.MaxValue ? [entry.HeaderOffset] : Array.Empty<long>());
        writer.Write(CentralSignature);
        writer.Write(entry.MadeBy);
        WriteShared(writer, entry);
        writer.Write((ushort)(entry.Extra.Length + (wide.Count > 0 ? 4 + (8 * wide.Count) : 0)));
        writer.Write((ushort)entry.Comment.Length);
        writer.Write((ushort)0);
        writer.Write(entry.InternalAttributes);
        writer.Write(entry.ExternalAttributes);
        writer.Write(Narrow(entry.HeaderOffset));
        writer.Write(entry.RawName);
        WriteZip64Field(writer, wide);
        writer.Write(entry.Extra);
        writer.Write(entry.Comment);
    }

    private static void WriteZip64Field(BinaryWriter writer, List<long> numbers)
    {
        if (numbers.Count > 0)
        {
            writer.Write(Zip64Field);
            writer.Write((ushort)(8 * numbers.Count));
            numbers.ForEach(writer.Write);
        }
    }

    private static void WriteEnd64(BinaryWriter writer, long count, long start, long size)
    {
        writer.Write(End64Signature);
        writer.Write(End64Length - 12L);
        writer.Write((ushort)((UnixHost << 8) | Zip64Version));
        writer.Write((ushort)Zip64Version);
        Array.ForEach([0L, count, count, size, start], writer.Write);
        writer.Write(LocatorSignature);
        writer.Write(0u);
        writer.Write(start + size);
        writer.Write(1u);
    }
}
