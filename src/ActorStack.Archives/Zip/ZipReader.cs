using ActorStack.Archives.IO;
using ActorStack.Archives.Zip.Signing;
using ActorStack.Core.Buffers;
using ActorStack.Web.Encodings;

namespace ActorStack.Archives.Zip;

/// <summary>
/// Reads a zip or ZIP64 archive. Any number of threads may read entries at once. Failures are <see cref="ZipException"/>s.
/// </summary>
public sealed class ZipReader : IDisposable
{
    /// <summary>The most that a compressed archive inside an archive may unpack to, unless the caller says otherwise: 4 GiB.</summary>
    internal const long DefaultMaxInnerBytes = 4L << 30;

    private const int MaxImpliedChars = 64 << 20;

    private readonly ByteSource _source;
    private readonly IDisposable? _owned;
    private readonly WebEncoding? _legacyNames;
    private readonly OrderedDictionary<string, ZipEntry> _entries = [];
    private readonly Lazy<JarManifest?> _manifest;
    private readonly Lazy<JarSignatures> _signatures;
    private bool _isDisposed;

    private ZipReader(ByteSource source, IDisposable? owned, string name, WebEncoding? legacyNames)
    {
        (_source, _owned, Name, _legacyNames) = (source, owned, name, legacyNames);
        var directory = ZipDirectory.Read(source, name, legacyNames);
        Comment = ZipDirectory.DecodeText(directory.Comment, legacyNames);
        Listed = directory.Entries;
        directory.Entries.ForEach(entry => _entries[entry.Name] = entry);
        HasRepeatedNames = _entries.Count < Listed.Count;
        AddImpliedDirectories();
        _manifest = new(() => JarManifest.Of(this));
        _signatures = new(() => new JarSignatures(this));
    }

    /// <summary>The archive's path; for one inside another, the outer one's, <c>!/</c> and the entry.</summary>
    public string Name { get; }

    /// <summary>The archive's comment, or the empty string.</summary>
    public string Comment { get; }

    /// <summary>The entries in the archive's order, then the implied directories. Of two with one name, the later counts.</summary>
    public IReadOnlyList<ZipEntry> Entries => _entries.Values;

    /// <summary>The content of <c>META-INF/MANIFEST.MF</c>, or null.</summary>
    public JarManifest? Manifest => _manifest.Value;

    /// <summary>Who signed which entries.</summary>
    public JarSignatures Signatures => _signatures.Value;

    /// <summary>Exactly what the directory lists.</summary>
    internal IReadOnlyList<ZipEntry> Listed { get; }

    internal bool HasRepeatedNames { get; }

    /// <summary>Opens an archive on disk.</summary>
    /// <param name="path">Its path.</param>
    /// <param name="legacyNames">The encoding of names that are not UTF-8. By default it is code page 437, as the format says.</param>
    public static ZipReader Open(string path, WebEncoding? legacyNames = null)
    {
        var file = File.Exists(path)
            ? ByteSource.OpenFile(path, FileShare.Read | FileShare.Delete)
            : throw new ZipException(ZipError.NotFound, Directory.Exists(path) ? $"{path} is a folder." : $"There is no file {path}.");
        return Own(file, () => new ZipReader(ByteSource.Of(file), file, path, legacyNames));
    }

    /// <summary>Opens an archive that is held in a spool, and takes over disposing that.</summary>
    public static ZipReader Open(ByteSpool bytes, string name, WebEncoding? legacyNames = null) =>
        Own(bytes, () => new ZipReader(ByteSource.Of(bytes), bytes, name, legacyNames));

    /// <summary>The entry of exactly that name, or null.</summary>
    public ZipEntry? GetEntry(string name)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        return _entries.GetValueOrDefault(name);
    }

    /// <summary>Whether there is an entry, or an implied directory, of exactly that name.</summary>
    public bool HasEntry(string name) => GetEntry(name) is not null;

    /// <summary>The entries whose whole name matches; all of them for null or the empty string.</summary>
    /// <param name="pattern">
    /// <c>*</c> is any text and <c>?</c> any character; <c>[a-z]</c> and <c>[^az]</c> are classes; <c>(a|b)</c> is either; <c>$</c> is the
    /// end;
    /// <c>a~b</c> matches a but not b; a backslash escapes.
    /// </param>
    public IReadOnlyList<ZipEntry> FindEntries(string? pattern)
    {
        var parsed = string.IsNullOrEmpty(pattern) ? null : new EntryPattern(pattern);
        return [.. Entries.Where(entry => parsed?.Matches(entry.Name) != false)];
    }

    /// <summary>A stream of an entry's content, which fails at its end if the size or CRC is wrong. A directory's is empty.</summary>
    public Stream OpenEntry(string name) => OpenEntry(Require(name));

    /// <summary>Opens an archive inside this one, which must stay open meanwhile. A stored one is read in place.</summary>
    public ZipReader OpenInner(string name, long maxBytes = DefaultMaxInnerBytes)
    {
        var content = OpenSeekable(name, maxBytes, out var spool);
        return Own(spool, () => new ZipReader(content, spool, $"{Name}!/{name}", _legacyNames));
    }

    /// <summary>Checks the size and CRC of one entry, or of all for null, and throws for the first that is damaged.</summary>
    public void Test(string? name = null)
    {
        foreach (var entry in string.IsNullOrEmpty(name) ? Listed : [Require(name)])
        {
            Test(entry);
        }
    }

    /// <summary>Writes one entry to <paramref name="path"/>, whole or not at all. A directory is made empty.</summary>
    public void Extract(string name, string path) => ZipExtractor.Write(this, Require(name), path, default);

    /// <summary>
    /// Extracts under a folder, and returns the symbolic links, which are left out. Names and sizes are checked before anything is written.
    /// </summary>
    public IReadOnlyList<ZipEntry> ExtractAll(string folder, ZipExtractOptions? options = null, CancellationToken cancellation = default) =>
        ZipExtractor.WriteAll(this, folder, options ?? new ZipExtractOptions(), cancellation);

    /// <summary>Closes the archive. Its streams can no longer be read.</summary>
    public void Dispose()
    {
        _isDisposed = true;
        _owned?.Dispose();
    }

    internal void Test(ZipEntry entry)
    {
        using var content = OpenEntry(entry);
        content.CopyTo(Stream.Null);
    }

    /// <summary>
    /// An entry's content for random access: in place if it is stored, and otherwise in a spool that the caller disposes.
    /// </summary>
    internal ByteSource OpenSeekable(string name, long maxBytes, out ByteSpool? spool)
    {
        var entry = Require(name);
        spool = null;
        if (entry is { Method: ZipEntry.Stored, IsEncrypted: false })
        {
            return ZipDirectory.DataOf(entry, _source);
        }

        using var content = OpenAtMost(entry, maxBytes);
        var copy = spool = new ByteSpool(entry.Size);
        return Own(copy, () =>
        {
            content.CopyTo(copy.AsStream());
            return ByteSource.Of(copy);
        });
    }

    internal byte[] ReadAll(ZipEntry entry, int maxBytes)
    {
        using var content = OpenAtMost(entry, maxBytes);
        var bytes = new byte[entry.Size];
        content.ReadExactly(bytes);
        return bytes;
    }

    internal Stream OpenAtMost(ZipEntry entry, long maxBytes) => entry.Size <= maxBytes
        ? OpenEntry(entry)
        : throw new ZipException(ZipError.TooLarge, $"{entry.Name} has {entry.Size} bytes, and the limit is {maxBytes}.");

    internal ZipEntry Require(string name) => GetEntry(name) ?? throw new ZipException(ZipError.NotFound, $"{Name} has no entry {name}.");

    private static T Own<T>(IDisposable? resource, Func<T> create)
    {
        try
        {
            return create();
        }
        catch
        {
            resource?.Dispose();
            throw;
        }
    }

    private Stream OpenEntry(ZipEntry entry) => entry switch
    {
        { IsDirectory: true } => Stream.Null,
        { IsEncrypted: true } => throw new ZipException(ZipError.Unsupported, $"{entry.Name} is encrypted."),
        { Method: ZipEntry.Stored or ZipEntry.Deflated } => new ZipEntryStream(entry, ZipDirectory.DataOf(entry, _source)),
        _ => throw new ZipException(
            ZipError.Unsupported, $"{entry.Name} is compressed with method {entry.Method}; only deflate can be read."),
    };

    private void AddImpliedDirectories()
    {
        var chars = 0;
        foreach (var entry in Listed)
        {
            for (var name = entry.Name; name.Length > 1 && name.LastIndexOf('/', name.Length - 2) is > 0 and var slash;)
            {
                name = name[..(slash + 1)];
                if (!_entries.TryAdd(name, new ZipEntry(name) { IsImplied = true, Modified = entry.Modified }))
                {
                    break;
                }

                if ((chars += name.Length) > MaxImpliedChars)
                {
                    throw new ZipException(ZipError.TooLarge, $"The names in {Name} imply too many directories.");
                }
            }
        }
    }
}
