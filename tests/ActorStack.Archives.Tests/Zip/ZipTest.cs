using System.IO.Compression;
using System.Text;
using ActorStack.Archives.Zip;

namespace ActorStack.Archives.Tests.Zip;

public abstract class ZipTest : IDisposable
{
    protected static readonly DateTimeOffset Noon = new(2020, 6, 1, 12, 0, 1, TimeSpan.Zero);

    private protected TempFolder Temp { get; } = new();

    protected string Archive => Temp["a.zip"];

    public void Dispose()
    {
        Temp.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static ZipChange Text(string name, string text = "text", int level = 6) =>
        ZipChange.AddStream(name, new MemoryStream(Encoding.UTF8.GetBytes(text)), Noon, level);

    protected static string Read(ZipReader zip, string name)
    {
        using var reader = new StreamReader(zip.OpenEntry(name));
        return reader.ReadToEnd();
    }

    protected static void AssertFails(ZipError error, Action action) => Assert.Equal(error, Assert.Throws<ZipException>(action).Error);

    protected async Task WriteAsync(params ZipChange[] changes)
    {
        using var writer = ZipWriter.Open(Archive);
        foreach (var change in changes)
        {
            await writer.ApplyAsync(change);
        }

        writer.Close();
    }

    /// <summary>An archive by the framework's writer, which takes any name. Each entry holds its own name.</summary>
    protected ZipReader Foreign(params string[] names)
    {
        using (var zip = ZipFile.Open(Archive, ZipArchiveMode.Create))
        {
            foreach (var name in names)
            {
                using var content = zip.CreateEntry(name).Open();
                content.Write(Encoding.UTF8.GetBytes(name));
            }
        }

        return ZipReader.Open(Archive);
    }

    /// <summary>The names and contents as the framework's reader sees them.</summary>
    protected string[] Contents()
    {
        using var zip = ZipFile.OpenRead(Archive);
        return [.. zip.Entries.Select(entry => $"{entry.FullName}={new StreamReader(entry.Open()).ReadToEnd()}")];
    }
}
