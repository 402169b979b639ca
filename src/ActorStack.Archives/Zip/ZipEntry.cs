namespace ActorStack.Archives.Zip;

/// <summary>A file or directory in a zip archive.</summary>
public sealed record ZipEntry
{
    internal ZipEntry(string name) => Name = name;

    /// <summary>Its path, with '/' between parts and after a directory.</summary>
    public string Name { get; }

    internal const int Stored = 0, Deflated = 8;

    /// <summary>The size of its content.</summary>
    public long Size { get; internal init; }

    /// <summary>The bytes that its content takes in the archive.</summary>
    public long CompressedSize { get; internal init; }

    /// <summary>The CRC-32 of its content.</summary>
    public uint Crc32 { get; internal init; }

    /// <summary>The compression method: 0 is stored and 8 is deflate. Others can be listed and kept, but not read.</summary>
    public int Method { get; internal init; }

    /// <summary>When it was last changed.</summary>
    public DateTimeOffset Modified { get; internal init; }

    /// <summary>Whether it is a directory.</summary>
    public bool IsDirectory => Name.EndsWith('/');

    /// <summary>Whether it is a directory that the archive does not list, but that the names of other entries imply.</summary>
    public bool IsImplied { get; internal init; }

    /// <summary>Whether it needs a password.</summary>
    public bool IsEncrypted => (Flags & 1) != 0;

    /// <summary>Whether it is a symbolic link, whose content is its target.</summary>
    public bool IsSymbolicLink => (UnixMode & 0xF000) == 0xA000;

    /// <summary>Its permissions; none if the archive was not made on Unix.</summary>
    public UnixFileMode Permissions => (UnixFileMode)(UnixMode & 0x1FF);

    // The rest is kept as it was read, so that rewriting an archive changes nothing that another program put there.
    internal long HeaderOffset { get; init; }

    internal ushort MadeBy { get; init; }

    internal ushort VersionNeeded { get; init; }

    internal ushort Flags { get; init; }

    internal uint DosTime { get; init; }

    internal ushort InternalAttributes { get; init; }

    internal uint ExternalAttributes { get; init; }

    internal byte[] RawName { get; init; } = [];

    /// <summary>The extra fields of the central directory, without that of ZIP64.</summary>
    internal byte[] Extra { get; init; } = [];

    internal byte[] Comment { get; init; } = [];

    private uint UnixMode => MadeBy >> 8 == ZipFormat.UnixHost ? ExternalAttributes >> 16 : 0;
}
