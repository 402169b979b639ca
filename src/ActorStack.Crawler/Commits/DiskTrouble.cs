using ActorStack.Core;

namespace ActorStack.Crawler.Commits;

/// <summary>Says in plain words why a write failed.</summary>
internal static class DiskTrouble
{
    // ENOSPC, EDQUOT on Linux and on macOS, and Windows' two codes for a full disk.
    private static readonly int[] FullDiskCodes = [28, 122, 69, unchecked((int)0x80070070), unchecked((int)0x80070027)];

    public static ActorStackException Describe(string path, Exception failure) => new(
        failure switch
        {
            IOException when FullDiskCodes.Contains(failure.HResult) => $"Cannot write to {path}: the disk is full.",

            // How .NET reports EFBIG.
            ArgumentOutOfRangeException => $"Cannot write to {path}: the disk is full, or the file is as large as the system allows.",
            _ => $"Cannot write to {path}: {failure.Message}",
        },
        failure);
}
