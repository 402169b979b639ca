using ActorStack.Core;

namespace ActorStack.Archives.IO;

/// <summary>
/// A file that is written beside its final path and takes that path's place in one step. Until <see cref="Commit"/>, neither a
/// failure nor a kill can harm the file that is there. A second writer of the same path is refused.
/// </summary>
internal sealed class PendingFile : IDisposable
{
    private readonly string _path;
    private bool _isCommitted;

    public PendingFile(string path, string suffix = ".partial")
    {
        var given = new FileInfo(path);
        _path = (given.LinkTarget is null ? given : given.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
        try
        {
            Stream = Directory.Exists(_path)
                ? throw new IOException("It is a folder.")
                : new FileStream(_path + suffix, FileMode.Create, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new ActorStackException($"Cannot write {path}: {(e is DirectoryNotFoundException ? "its folder does not exist." : e.Message)}", e);
        }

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
        Stream.Dispose();
        File.Move(Stream.Name, _path, overwrite: true);
        _isCommitted = true;
    }

    public void Dispose()
    {
        Stream.Dispose();
        if (!_isCommitted)
        {
            File.Delete(Stream.Name);
        }
    }
}
