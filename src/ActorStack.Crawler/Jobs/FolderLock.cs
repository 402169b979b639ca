using ActorStack.Core;
using ActorStack.Crawler.Commits;
using ActorStack.Crawler.Results;

namespace ActorStack.Crawler.Jobs;

/// <summary>Keeps a second process out of a folder. The system lets go of the lock when its holder ends, however that happens.</summary>
internal static class FolderLock
{
    // EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.
    private static readonly int[] LockedCodes = [11, 35, unchecked((int)0x80070020)];

    public static IDisposable Take(CrawlPaths paths, int retries = 3)
    {
        try
        {
            Directory.CreateDirectory(paths.Folder);
            return File.OpenHandle(paths.Lock, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException e) when (LockedCodes.Contains(e.HResult) && retries > 0)
        {
            // IsHeld holds it for an instant.
            Thread.Sleep(30);
            return Take(paths, retries - 1);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw LockedCodes.Contains(e.HResult)
                ? new ActorStackException($"{paths.Folder} is in use: another ActorStack process is already running there.", e)
                : DiskTrouble.Describe(paths.Folder, e);
        }
    }

    public static bool IsHeld(CrawlPaths paths)
    {
        try
        {
            File.OpenHandle(paths.Lock, FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
            return false;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return LockedCodes.Contains(e.HResult);
        }
    }
}
