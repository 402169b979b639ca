using System.IO.Hashing;
using System.Text;
using System.Text.Unicode;
using ActorStack.Archives.IO;
using ActorStack.Web.Encodings;
using static ActorStack.Archives.Zip.ZipFormat;

namespace ActorStack.Archives.Zip;

/// <summary>An archive's central directory.</summary>
/// <param name="Entries">In the order listed. Names may repeat.</param>
/// <param name="Comment">The archive's comment.</param>
/// <param name="Start">Where the directory begins, and so where the entries' data ends.</param>
internal sealed record ZipDirectory(List<ZipEntry> Entries, byte[] Comment, long Start)
{
    /// <summary>Room for more than two million entries with ordinary names.</summary>
    private const int MaxBytes = 256 << 20;

    public static ZipDirectory Read(ByteSource source, string name, WebEncoding? legacyNames)
    {
        var tailStart = Math.Max(0, source.Length - EndLength - ushort.MaxValue);
        var tail = source.Read(tailStart, EndLength + ushort.MaxValue);
        var at = FindEnd(tail);
        if (at < 0)
        {
            throw new ZipException(ZipError.Corrupt, $"{name} is not a zip file, or its end is missing.");
        }

        var (end, disk, size, offset) = (tailStart + at, (uint)U16(tail, at + 4), (long)U32(tail, at + 12), (long)U32(tail, at + 16));
        if (FindEnd64(source, end) is { } end64)
        {
            var record = source.Read(end64, End64Length);
            (end, disk, size, offset) = (end64, U32(record, 16), U64(record, 40), U64(record, 48));
        }

        if (disk != 0)
        {
            throw new ZipException(ZipError.Unsupported, $"{name} is one part of an archive that spans several files.");
        }

        // Whatever was put in front of the archive, such as a self-extractor, moves every offset.
        var shift = end - size - offset;
        if (shift >= 0 && size > MaxBytes)
        {
            throw new ZipException(ZipError.TooLarge, $"The directory of {name} is larger than {MaxBytes >> 20} MiB.");
        }

        var entries = (shift < 0 ? null : ReadEntries(source.Read(end - size, (int)size), shift, end - size, legacyNames))
            ?? throw new ZipException(ZipError.Corrupt, $"The directory of {name} is damaged.");
        return new ZipDirectory(entries, tail.AsSpan(at + EndLength, U16(tail, at + 20)).ToArray(), end - size);
    }

    /// <summary>The compressed content of an entry, which follows a local header of its own length.</summary>
    public static ByteSource DataOf(ZipEntry entry, ByteSource source)
    {
        var header = source.Read(entry.HeaderOffset, LocalLength + entry.RawName.Length);
        var isValid = header.Length >= LocalLength && U32(header, 0) == LocalSignature
            && header.AsSpan(LocalLength).SequenceEqual(entry.RawName);
        var data = isValid
            ? source.Slice(entry.HeaderOffset + LocalLength + U16(header, 26) + U16(header, 28), entry.CompressedSize)
            : null;
        return data?.Length == entry.CompressedSize
            ? data
            : throw new ZipException(ZipError.Corrupt, $"{entry.Name} is damaged: its header does not match the directory.");
    }

    /// <summary>Text that is not marked as UTF-8 is still taken for it if it is valid, as most Unix tools wrote it so.</summary>
    public static string DecodeText(ReadOnlySpan<byte> bytes, WebEncoding? legacy) =>
        Utf8.IsValid(bytes)
            ? Encoding.UTF8.GetString(bytes)
            : legacy?.Decode(bytes) ?? CodePagesEncodingProvider.Instance.GetEncoding(437)!.GetString(bytes);

    /// <summary>
    /// The end record whose comment ends the file, or else the last one that fits. A comment may itself hold the signature.
    /// </summary>
    private static int FindEnd(ReadOnlySpan<byte> tail)
    {
        var found = -1;
        for (var at = tail.Length - EndLength; at >= 0; at--)
        {
            var spare = U32(tail, at) == EndSignature ? tail.Length - at - EndLength - U16(tail, at + 20) : -1;
            if (spare == 0)
            {
                return at;
            }

            found = found < 0 && spare > 0 ? at : found;
        }

        return found;
    }

    private static long? FindEnd64(ByteSource source, long end)
    {
        if (end < LocatorLength + End64Length
            || source.Read(end - LocatorLength, LocatorLength) is var locator && U32(locator, 0) != LocatorSignature)
        {
            return null;
        }

        long[] places = [end - LocatorLength - End64Length, U64(locator, 8)];
        return places.Cast<long?>().FirstOrDefault(at => at <= places[0] && U32(source.Read(at.Value, 4), 0) == End64Signature);
    }

    private static List<ZipEntry>? ReadEntries(ReadOnlySpan<byte> bytes, long shift, long dataLength, WebEncoding? legacyNames)
    {
        var entries = new List<ZipEntry>();
        while (bytes.Length >= CentralLength && U32(bytes, 0) == CentralSignature)
        {
            var length = CentralLength + U16(bytes, 28) + U16(bytes, 30) + U16(bytes, 32);
            if (length > bytes.Length)
            {
                return null;
            }

            entries.Add(ReadEntry(bytes[..length], shift, legacyNames));
            bytes = bytes[length..];

            // Entries that claim more than there is overlap, which is how a small archive unpacks to terabytes.
            if ((dataLength -= entries[^1].CompressedSize) < 0)
            {
                return null;
            }
        }

        return bytes.IsEmpty ? entries : null;
    }

    private static ZipEntry ReadEntry(ReadOnlySpan<byte> record, long shift, WebEncoding? legacyNames)
    {
        var rawName = record.Slice(CentralLength, U16(record, 28));
        var name = (U16(record, 8) & HasUtf8Name) != 0 ? Encoding.UTF8.GetString(rawName) : DecodeText(rawName, legacyNames);
        var modified = FromDosTime(U32(record, 12));
        long[] wide = [U32(record, 24), U32(record, 20), U32(record, 42)];
        var kept = new List<byte>();
        var fields = record.Slice(CentralLength + rawName.Length, U16(record, 30));
        for (; fields.Length >= 4 && U16(fields, 2) <= fields.Length - 4; fields = fields[(4 + U16(fields, 2))..])
        {
            var value = fields.Slice(4, U16(fields, 2));
            kept.AddRange(U16(fields, 0) == Zip64Field ? [] : fields[..(4 + value.Length)]);
            switch (U16(fields, 0))
            {
                case Zip64Field:
                    Widen(wide, value);
                    break;
                case TimeField when value.Length >= 5 && (value[0] & 1) != 0:
                    modified = DateTimeOffset.FromUnixTimeSeconds((int)U32(value, 1));
                    break;
                case UnicodePathField when value.Length > 5 && U32(value, 1) == Crc32.HashToUInt32(rawName):
                    name = Encoding.UTF8.GetString(value[5..]);
                    break;
            }
        }

        // Some Windows programs write their own separator.
        return new ZipEntry(record[5] == UnixHost ? name : name.Replace('\\', '/'))
        {
            MadeBy = U16(record, 4),
            VersionNeeded = U16(record, 6),
            Flags = U16(record, 8),
            Method = U16(record, 10),
            DosTime = U32(record, 12),
            Modified = modified,
            Crc32 = U32(record, 16),
            Size = wide[0],
            CompressedSize = wide[1],
            HeaderOffset = wide[2] + shift,
            InternalAttributes = U16(record, 36),
            ExternalAttributes = U32(record, 38),
            RawName = rawName.ToArray(),
            Extra = [.. kept],
            Comment = record[^U16(record, 32)..].ToArray(),
        };
    }

    /// <summary>A ZIP64 field holds, in order, only the numbers that did not fit.</summary>
    private static void Widen(Span<long> numbers, ReadOnlySpan<byte> field)
    {
        foreach (ref var number in numbers)
        {
            if (number == uint.MaxValue && field.Length >= 8)
            {
                number = U64(field, 0);
                field = field[8..];
            }
        }
    }
}
