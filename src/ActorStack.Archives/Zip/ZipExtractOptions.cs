namespace ActorStack.Archives.Zip;

/// <summary>What <see cref="ZipReader.ExtractAll"/> extracts, and how much it accepts.</summary>
public sealed class ZipExtractOptions
{
    /// <summary>A pattern of <see cref="ZipReader.FindEntries"/>; null for everything.</summary>
    public string? Pattern { get; init; }

    /// <summary>The most that the entries may unpack to in all. Default 16 GiB.</summary>
    public long MaxBytes { get; init; } = 16L << 30;

    /// <summary>The most files and directories. Default one million.</summary>
    public int MaxEntries { get; init; } = 1_000_000;

    /// <summary>Whether files that exist are replaced. By default they stop the extraction before it starts.</summary>
    public bool Overwrite { get; init; }
}
