using ActorStack.Core;

namespace ActorStack.Archives.IO;

/// <summary>
/// A file that is written beside its final path and takes that path's place in one step. Until <see cref="Commit"/>, neither a
/// failure nor a kill can harm the file that is there. A second writer of the same path is refused.
/// </summary>
internal sealed class PendingFile : IDisposable
{
    // The lock is held while the file is renamed or deleted, which Windows must be told to allow.
    private static readonly FileShare Exclusive = OperatingSystem.IsWindows() ? FileShare.Delete : FileShare.None;

    private readonly string _path;

    public PendingFile(string path, string suffix = ".partial")
    {
        var given = new FileInfo(path);
        _path = (given.LinkTarget is null ? given : given.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
        try
        {
            Stream = Directory.Exists(_path)
                ? throw new IOException("It is a folder.")
                : new FileStream(_path + suffix, FileMode.OpenOrCreate, FileAccess.ReadWrite, Exclusive, bufferSize: 0);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new ActorStackException(
                $"Cannot write {path}: {(e is DirectoryNotFoundException ? "its folder does not exist." : e.Message)}", e);
        }

        // Between opening and locking, another writer may have made this very file the finished one.
        if (!File.Exists(Stream.Name))
        {
            Stream.Dispose();
            throw new ActorStackException($"Cannot write {path}: another process is writing it.");
        }

        Stream.SetLength(0);
        if (File.Exists(_path) && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(Stream.SafeFileHandle, File.GetUnixFileMode(_path));
        }
    }

    /// <summary>Unbuffered, so that a write that fails leaves nothing behind to fail again.</summary>
    public FileStream Stream { get; }

    public void Commit()
    {
        Stream.Flush(flushToDisk: true);
        File.Move(Stream.Name, _path, overwrite: true);
        Stream.Dispose();
    }

    public void Dispose()
    {
        if (Stream.CanWrite)
        {
            File.Delete(Stream.Name);
            Stream.Dispose();
        }
    }
}
