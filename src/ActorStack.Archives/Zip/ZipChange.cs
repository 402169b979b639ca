namespace ActorStack.Archives.Zip;

/// <summary>
/// One change to an archive, to apply at once or to queue. Its source is opened, and its values are checked, when it is applied.
/// A compression level is from 0, which stores, to 9, which is smallest.
/// </summary>
public sealed class ZipChange
{
    internal const int DefaultLevel = 6;

    private ZipChange(string name, Func<CancellationToken, Task<ZipContent>>? open) => (Name, Open) = (name, open);

    /// <summary>The entry that it adds or removes.</summary>
    public string Name { get; }

    /// <summary>Null for a removal.</summary>
    internal Func<CancellationToken, Task<ZipContent>>? Open { get; }

    /// <summary>Adds a file with its time and permissions. For a folder it adds a directory entry, without what is in it.</summary>
    public static ZipChange AddFile(string name, string path, int level = DefaultLevel) => new(name, _ =>
    {
        if (!Path.Exists(path))
        {
            throw new ZipException(ZipError.NotFound, $"There is no file {path}.");
        }

        // Build tools date their files 1970, which a zip cannot say.
        var modified = new DateTimeOffset[] { File.GetLastWriteTimeUtc(path), ZipContent.EarliestTime.AddDays(1) }.Max();
        var stream = Directory.Exists(path)
            ? null
            : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        return Task.FromResult(
            new ZipContent(stream, modified, level) { Permissions = OperatingSystem.IsWindows() ? null : File.GetUnixFileMode(path) });
    });

    /// <summary>Adds a directory entry. A missing '/' is appended to the name.</summary>
    public static ZipChange AddDirectory(string name, DateTimeOffset modified) =>
        new(name, _ => Task.FromResult(new ZipContent(null, modified, 0)));

    /// <summary>Adds the rest of a stream, and disposes that.</summary>
    public static ZipChange AddStream(string name, Stream content, DateTimeOffset modified, int level = DefaultLevel) =>
        AddStream(name, _ => Task.FromResult(content), modified, level);

    /// <summary>Adds a stream that is opened only when its turn comes, and disposes that.</summary>
    public static ZipChange AddStream(
        string name, Func<CancellationToken, Task<Stream>> open, DateTimeOffset modified, int level = DefaultLevel) =>
        new(name, async cancellation => new ZipContent(await open(cancellation), modified, level));

    /// <summary>Removes an entry, and with it its bytes.</summary>
    public static ZipChange Remove(string name) => new(name, null);
}
