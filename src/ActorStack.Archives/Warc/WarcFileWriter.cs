namespace ActorStack.Archives.Warc;

/// <summary>Appends encoded records to one WARC file.</summary>
internal sealed class WarcFileWriter : IDisposable
{
    private const int BufferSize = 256 << 10;

    private readonly FileStream _file;

    /// <summary>Creates the file, which must not exist.</summary>
    public WarcFileWriter(string path) => _file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, BufferSize);

    public long Length => _file.Position;

    /// <summary>Returns the offset at which the records begin.</summary>
    public long Append(EncodedRecords records)
    {
        var offset = Length;
        foreach (var chunk in records.Bytes.Chunks())
        {
            _file.Write(chunk.Span);
        }

        return offset;
    }

    /// <summary>Returns once everything appended is on the disk itself.</summary>
    public void Sync() => _file.Flush(flushToDisk: true);

    public void Dispose()
    {
        try
        {
            _file.Dispose();
        }
        catch (Exception e) when (e is IOException or ArgumentOutOfRangeException)
        {
            // Only bytes after the last Sync can be left to write, and nobody relies on those.
        }
    }
}
