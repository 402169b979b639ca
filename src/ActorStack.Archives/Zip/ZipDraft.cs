using System.Buffers;
using System.IO.Compression;
using System.IO.Hashing;
using ActorStack.Archives.IO;

namespace ActorStack.Archives.Zip;

/// <summary>The next version of an archive, in a file beside it. It replaces the archive only when it is complete.</summary>
internal sealed class ZipDraft(string path) : IDisposable
{
    /// <summary>Deflate can make data slightly larger, so room for ZIP64 is kept well before 4 GiB.</summary>
    private const long WideFrom = 0xF000_0000;

    private readonly PendingFile _file = new(path);
    private readonly OrderedDictionary<string, ZipEntry> _entries = [];
    private long _preambleLength;
    private int _alignment = 1;
    private bool _needsRewrite;

    public byte[] Comment { get; set; } = [];

    private FileStream Output => _file.Stream;

    public void CopyExisting()
    {
        using var file = File.OpenHandle(path);
        var source = ByteSource.Of(file);
        var directory = ZipDirectory.Read(source, path, null);
        if (directory.Entries.Find(entry => !_entries.TryAdd(entry.Name, entry)) is { } repeated)
        {
            throw new ZipException(ZipError.Unsupported, $"{path} has two entries named {repeated.Name}, and a change would lose one.");
        }

        Comment = directory.Comment;
        _preambleLength = directory.Entries.Select(entry => entry.HeaderOffset).Append(directory.Start).Min();
        source.Slice(0, directory.Start).Open().CopyTo(Output);
    }

    public ZipEntry? Find(string name) => _entries.GetValueOrDefault(name);

    public void Align(int alignment) => (_alignment, _needsRewrite) = (alignment, _needsRewrite || _entries.Count > 0);

    public void Remove(string name)
    {
        if (!_entries.Remove(name))
        {
            throw new ZipException(ZipError.NotFound, $"{path} has no entry {name}.");
        }

        _needsRewrite = true;
    }

    /// <summary>Appends an entry. If that fails, the draft is as it was.</summary>
    public async Task AddAsync(string name, ZipContent content, CancellationToken cancellation)
    {
        var entry = content.ToEntry(name, Output.Length);
        if (_entries.ContainsKey(entry.Name))
        {
            throw new ZipException(ZipError.AlreadyExists, $"{path} already has an entry {entry.Name}.");
        }

        var mayBeWide = content.Stream is { CanSeek: false } or { Length: >= WideFrom };
        var headerLength = ZipHeaders.PlanLocal(entry, mayBeWide, _alignment);
        try
        {
            Output.Position = entry.HeaderOffset + headerLength;
            var (size, crc) =
                await CopyAsync(content.Stream ?? Stream.Null, entry.Method == ZipEntry.Stored ? 0 : content.Level, cancellation);
            var written = Output.Position - entry.HeaderOffset - headerLength;

            // Deflate writes nothing at all for no input, which is not valid deflate data.
            entry =
                entry with { Size = size, CompressedSize = written, Crc32 = crc, Method = written == 0 ? ZipEntry.Stored : entry.Method };
            if (ZipHeaders.IsWide(entry) && !mayBeWide)
            {
                throw new ZipException(ZipError.TooLarge, $"{name} grew past 4 GiB while it was being added.");
            }

            Output.Position = entry.HeaderOffset;
            Output.Write(ZipHeaders.Local(entry, headerLength, _alignment));
            _entries.Add(entry.Name, entry);
        }
        catch
        {
            Output.SetLength(entry.HeaderOffset);
            throw;
        }
    }

    public void Commit()
    {
        using var rewritten = _needsRewrite ? new PendingFile(path, ".rewrite") : null;
        var target = rewritten ?? _file;
        var entries = rewritten is null ? [.. _entries.Values] : Rewrite(rewritten.Stream);
        target.Stream.Seek(0, SeekOrigin.End);
        ZipHeaders.WriteDirectory(target.Stream, entries, Comment);
        target.Commit();
    }

    public void Dispose() => _file.Dispose();

    private async Task<(long Size, uint Crc)> CopyAsync(Stream source, int level, CancellationToken cancellation)
    {
        using var deflate = level == 0
            ? null
            : new DeflateStream(Output, new ZLibCompressionOptions { CompressionLevel = level }, leaveOpen: true);
        using var block = MemoryPool<byte>.Shared.Rent(128 << 10);
        var (size, checksum) = (0L, new Crc32());
        while (await source.ReadAsync(block.Memory, cancellation) is > 0 and var count)
        {
            checksum.Append(block.Memory.Span[..count]);
            (deflate ?? (Stream)Output).Write(block.Memory.Span[..count]);
            size += count;
        }

        return (size, checksum.GetCurrentHashAsUInt32());
    }

    /// <summary>Copies the entries that remain, without unpacking them, to close gaps and to align them.</summary>
    private List<ZipEntry> Rewrite(Stream output)
    {
        var source = ByteSource.Of(Output.SafeFileHandle);
        source.Slice(0, _preambleLength).Open().CopyTo(output);
        var entries = new List<ZipEntry>();
        foreach (var entry in _entries.Values)
        {
            var moved = entry with { HeaderOffset = output.Position };
            output.Write(ZipHeaders.Local(moved, ZipHeaders.PlanLocal(moved, ZipHeaders.IsWide(moved), _alignment), _alignment));
            ZipDirectory.DataOf(entry, source).Open().CopyTo(output);
            if ((entry.Flags & ZipFormat.HasDescriptor) != 0)
            {
                ZipHeaders.WriteDescriptor(output, moved);
            }

            entries.Add(moved);
        }

        return entries;
    }
}
