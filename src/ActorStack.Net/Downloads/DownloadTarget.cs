namespace ActorStack.Net.Downloads;

/// <summary>Where a download's bytes go: the start of a file, which only ever grows, or begins again from nothing.</summary>
internal abstract class DownloadTarget : IDisposable
{
    public abstract long Length { get; }

    /// <summary>Null while it is not known which version the bytes in hand belong to.</summary>
    public FileVersion? Version { get; protected set; }

    /// <summary>When bytes of an unknown version were last written.</summary>
    public DateTimeOffset? WrittenAt { get; protected init; }

    public abstract void Append(ReadOnlySpan<byte> bytes);

    public abstract void Read(long position, Span<byte> bytes);

    /// <summary>Notes the version of the bytes in hand, and of those to come.</summary>
    public virtual void Describe(FileVersion version) => Version = version;

    /// <summary>Drops the bytes in hand, which are not of the file that the server has now.</summary>
    public abstract void Clear();

    public virtual void Complete()
    {
    }

    public virtual void Dispose()
    {
    }
}
