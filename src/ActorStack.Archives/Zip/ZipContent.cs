using System.Buffers.Binary;
using System.Text;
using static ActorStack.Archives.Zip.ZipFormat;

namespace ActorStack.Archives.Zip;

/// <summary>The source of a new entry. Without a stream it is a directory.</summary>
internal sealed record ZipContent(Stream? Stream, DateTimeOffset Modified, int Level)
{
    public static readonly DateTimeOffset EarliestTime = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public UnixFileMode? Permissions { get; init; }

    /// <summary>Checks the values and describes the entry, but for its sizes and CRC.</summary>
    public ZipEntry ToEntry(string name, long headerOffset)
    {
        name += Stream is null && !name.EndsWith('/') ? "/" : "";
        var rawName = Encoding.UTF8.GetBytes(name);
        var problem = ZipExtractor.IsUnsafe(name) ? "a name must be a relative path without '..'"
            : rawName.Length > ushort.MaxValue ? "its name is longer than 65,535 bytes"
            : Stream is not null && name.EndsWith('/') ? "only the name of a directory ends in '/'"
            : Level is < 0 or > 9 ? "the level must be from 0 to 9"
            : Modified < EarliestTime ? "a zip cannot hold a time before 1980"
            : null;
        const uint File = 0x8000, Directory = 0x4000, ReadableByAll = 0x1A4, SearchableByAll = 0x1ED, DosDirectory = 0x10;
        var mode = Stream is null ? Directory | ((uint?)Permissions ?? SearchableByAll) : File | ((uint?)Permissions ?? ReadableByAll);
        return problem is not null
            ? throw new ZipException(ZipError.InvalidArgument, $"Cannot add '{name}': {problem}.")
            : new ZipEntry(name)
            {
                RawName = rawName,
                Flags = Ascii.IsValid(name) ? default : HasUtf8Name,
                Method = Stream is null || Level == 0 ? ZipEntry.Stored : ZipEntry.Deflated,
                MadeBy = (UnixHost << 8) | 45,
                VersionNeeded = 20,
                Modified = Modified,
                DosTime = ToDosTime(Modified),
                Extra = ExactTimeField(),
                ExternalAttributes = (mode << 16) | (Stream is null ? DosDirectory : 0),
                HeaderOffset = headerOffset,
            };
    }

    /// <summary>Info-ZIP's field for the time in UTC, which ends in 2038.</summary>
    private byte[] ExactTimeField()
    {
        byte[] field = [0, 0, 5, 0, 1, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt16LittleEndian(field, TimeField);
        BinaryPrimitives.WriteInt32LittleEndian(field.AsSpan(5), (int)Modified.ToUnixTimeSeconds());
        return Modified.ToUnixTimeSeconds() <= int.MaxValue ? field : [];
    }
}
