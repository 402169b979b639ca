using ActorStack.Core.Text;

namespace ActorStack.Archives.Zip;

/// <summary>Writes entries to disk, never outside the folder: not by name, and not through a link that is already there.</summary>
internal static class ZipExtractor
{
    public static List<ZipEntry> WriteAll(ZipReader zip, string folder, ZipExtractOptions options, CancellationToken cancellation)
    {
        var entries = zip.FindEntries(options.Pattern).ToLookup(entry => entry.IsSymbolicLink);
        var (count, size) = (entries[false].Count(), entries[false].Sum(entry => (double)entry.Size));
        if (size > options.MaxBytes || count > options.MaxEntries)
        {
            throw new ZipException(ZipError.TooLarge, $"{zip.Name} unpacks to {Quantity.FormatBytes(size)} in {count} entries; "
                + $"the limits are {Quantity.FormatBytes(options.MaxBytes)} and {options.MaxEntries}.");
        }

        var targets = entries[false].Select(entry => (Entry: entry, Path: PathOf(entry, Path.GetFullPath(folder), options.Overwrite)))
            .ToList();
        foreach (var (entry, path) in targets)
        {
            Write(zip, entry, path, cancellation);
        }

        return [.. entries[true]];
    }

    public static void Write(ZipReader zip, ZipEntry entry, string path, CancellationToken cancellation)
    {
        var folder = Directory.CreateDirectory(entry.IsDirectory ? path : Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
        if (entry.IsDirectory)
        {
            return;
        }

        // The name is random, because any fixed one could be that of another entry or of a link.
        var temporary = Path.Combine(folder, "." + Path.GetRandomFileName());
        try
        {
            using (var content = zip.OpenEntry(entry.Name))
            using (var file = new FileStream(temporary, CreationOf(entry)))
            {
                Span<byte> block = stackalloc byte[32 << 10];
                while (content.Read(block) is > 0 and var count)
                {
                    cancellation.ThrowIfCancellationRequested();
                    file.Write(block[..count]);
                }
            }

            File.SetLastWriteTimeUtc(temporary, entry.Modified.UtcDateTime);
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>Whether a name could lead out of a folder on some system.</summary>
    public static bool IsUnsafe(string name) =>
        name is "" or ['/' or '\\', ..] or [_, ':', '/' or '\\', ..] || name.Contains('\0') || name.Split('/', '\\').Contains("..");

    private static FileStreamOptions CreationOf(ZipEntry entry)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 0 };
        if (!OperatingSystem.IsWindows() && entry.Permissions != UnixFileMode.None)
        {
            options.UnixCreateMode = entry.Permissions | UnixFileMode.UserRead;
        }

        return options;
    }

    private static string PathOf(ZipEntry entry, string folder, bool overwrite)
    {
        var parts = entry.Name.Split('/', StringSplitOptions.RemoveEmptyEntries).Where(part => part != ".").ToList();
        if (IsUnsafe(entry.Name) || (parts.Count == 0 && !entry.IsDirectory) || (OperatingSystem.IsWindows() && entry.Name.Contains(':')))
        {
            throw new ZipException(ZipError.UnsafePath, $"The entry '{entry.Name}' would lie outside {folder}. Nothing was extracted.");
        }

        var path = folder;
        foreach (var part in parts)
        {
            path = Path.Join(path, part);
            if (new FileInfo(path).LinkTarget is not null)
            {
                throw new ZipException(
                    ZipError.UnsafePath, $"The entry '{entry.Name}' would go through the link {path}. Nothing was extracted.");
            }
        }

        return overwrite || !File.Exists(path)
            ? path
            : throw new ZipException(ZipError.AlreadyExists, $"{path} exists. Nothing was extracted.");
    }
}
