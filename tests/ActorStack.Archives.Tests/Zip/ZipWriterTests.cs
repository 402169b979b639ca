using System.IO.Pipelines;
using ActorStack.Archives.Zip;
using ActorStack.Core;

namespace ActorStack.Archives.Tests.Zip;

public sealed class ZipWriterTests : ZipTest
{
    [Fact]
    public async Task Entries_come_from_files_streams_and_directories_and_can_be_appended()
    {
        await File.WriteAllTextAsync(Temp["f"], "file");
        await WriteAsync(ZipChange.AddFile("é/f", Temp["f"]), ZipChange.AddFile("folder", Temp.Path), ZipChange.AddDirectory("d", Noon));
        await WriteAsync(Text("s"), Text("empty", ""));
        Assert.Equal(["é/f=file", "folder/=", "d/=", "s=text", "empty="], Contents());
        using var zip = ZipReader.Open(Archive);
        Assert.Equal((Noon, 4, 0x3B8BA7C7u), (zip.GetEntry("s").Modified, zip.GetEntry("s").Size, zip.GetEntry("s").Crc32));
    }

    [Fact]
    public async Task Level_0_stores_and_higher_levels_compress_more()
    {
        var text = string.Join(' ', Enumerable.Range(0, 5000).Select(i => i * i % 977));
        await WriteAsync([.. Enumerable.Range(0, 10).Select(level => Text($"{level}", text, level))]);
        using var zip = ZipReader.Open(Archive);
        Assert.All(zip.Entries, entry => Assert.Equal(text, Read(zip, entry.Name)));
        Assert.Equal(text.Length, zip.Entries[0].CompressedSize);
        Assert.True(zip.Entries[9].CompressedSize < zip.Entries[1].CompressedSize && zip.Entries[1].CompressedSize < text.Length);
    }

    [Fact]
    public async Task Any_series_of_changes_gives_the_entries_of_a_model_aligned_and_without_removed_bytes()
    {
        var (random, model) = (new Random(1), new Dictionary<string, string>());
        for (var round = 0; round < 20; round++)
        {
            var alignment = 2 << random.Next(15);
            using (var writer = ZipWriter.Open(Archive))
            {
                for (var step = 0; step < 6; step++)
                {
                    var name = new string('n', random.Next(1, 9));
                    await writer.ApplyAsync(
                        model.Remove(name) ? ZipChange.Remove(name) : Text(name, model[name] = $"<{round}.{step}>", step % 2));
                    if (step == round % 6)
                    {
                        writer.AlignStoredFiles(alignment);
                    }
                }

                writer.Comment = $"round {round}";
                writer.Close();
            }

            Assert.Equal(model.Select(entry => $"{entry.Key}={entry.Value}").Order(), Contents().Order());
            using var zip = ZipReader.Open(Archive);
            var bytes = await File.ReadAllTextAsync(Archive, System.Text.Encoding.Latin1);
            Assert.Equal($"round {round}", zip.Comment);
            Assert.All(
                zip.Entries.Where(entry => entry.Method == 0),
                entry => Assert.Equal(0, bytes.IndexOf(model[entry.Name], StringComparison.Ordinal) % alignment));
            Assert.All(
                System.Text.RegularExpressions.Regex.Matches(bytes, @"<\d+\.\d>"), match => Assert.Contains(match.Value, model.Values));
        }
    }

    [Fact]
    public async Task Wrong_changes_are_refused_and_the_writer_goes_on()
    {
        using var writer = ZipWriter.Open(Archive);
        await writer.ApplyAsync(Text("a"));
        (ZipChange Change, ZipError Error)[] cases =
        [
            (Text("a"), ZipError.AlreadyExists),
            (Text("/b"), ZipError.InvalidArgument),
            (Text("../b"), ZipError.InvalidArgument),
            (Text("b", level: 10), ZipError.InvalidArgument),
            (ZipChange.AddDirectory("b", DateTimeOffset.UnixEpoch), ZipError.InvalidArgument),
            (ZipChange.AddFile("b", Temp["none"]), ZipError.NotFound),
            (ZipChange.Remove("b"), ZipError.NotFound),
        ];
        await Assert.AllAsync(
            cases,
            async item => Assert.Equal(item.Error, (await Assert.ThrowsAsync<ZipException>(() => writer.ApplyAsync(item.Change))).Error));
        AssertFails(ZipError.InvalidArgument, () => writer.AlignStoredFiles(3));
        writer.Close();
        Assert.Equal(["a=text"], Contents());
        Assert.Throws<ObjectDisposedException>(() => writer.Comment);
        Assert.Throws<ObjectDisposedException>(writer.Close);
    }

    [Fact]
    public async Task Opening_checks_the_mode_the_content_and_other_writers()
    {
        AssertFails(ZipError.NotFound, () => ZipWriter.Open(Archive, FileMode.Open));
        await File.WriteAllTextAsync(Archive, "not a zip");
        AssertFails(ZipError.Corrupt, () => ZipWriter.Open(Archive));
        AssertFails(ZipError.AlreadyExists, () => ZipWriter.Open(Archive, FileMode.CreateNew));
        using var first = ZipWriter.Open(Archive, FileMode.Create);
        Assert.Throws<ActorStackException>(() => ZipWriter.Open(Archive, FileMode.Create));
        first.Close();
        Assert.Empty(Contents());
    }

    [Fact]
    public async Task The_archive_is_untouched_until_the_writer_is_closed()
    {
        await WriteAsync(Text("a"));
        var before = await File.ReadAllBytesAsync(Archive);
        using (var writer = ZipWriter.Open(Archive))
        {
            await writer.ApplyAsync(ZipChange.Remove("a"));
            await writer.ApplyAsync(Text("b"));
            Assert.Equal(before, await File.ReadAllBytesAsync(Archive));
        }

        Assert.Equal(before, await File.ReadAllBytesAsync(Archive));
        Assert.Equal([Archive], Directory.GetFiles(Temp.Path));
    }

    [Fact]
    public async Task The_queue_is_exclusive_stops_at_a_failure_and_carries_on()
    {
        var (pipe, observer) = (new Pipe(), new Observer());
        using var writer = ZipWriter.Open(Archive);
        Array.ForEach([Text("a"), ZipChange.AddStream("broken", pipe.Reader.AsStream(), Noon), Text("c")], writer.Enqueue);
        Assert.False(writer.HasEntry("a"));

        var running = writer.ProcessQueueAsync(observer);
        await pipe.Writer.WriteAsync(new byte[1 << 20]);
        Assert.True(writer.InQueue);
        AssertFails(ZipError.InProgress, () => writer.ProcessQueueAsync());
        AssertFails(ZipError.InProgress, writer.Close);
        Assert.Equal(ZipError.InProgress, (await Assert.ThrowsAsync<ZipException>(() => writer.ApplyAsync(Text("x")))).Error);

        await pipe.Writer.CompleteAsync(new IOException("cut"));
        Assert.Equal(("broken", 1, false), ((await running).Change.Name, writer.QueueLength, writer.InQueue));
        Assert.Null(await writer.ProcessQueueAsync(observer));
        writer.Close();
        Assert.Equal(["start", "cut", "start", "done"], observer.Events);
        Assert.Equal(["a=text", "c=text"], Contents());
    }

    [Fact]
    public async Task More_than_65535_entries_take_zip64()
    {
        await WriteAsync([.. Enumerable.Range(0, 66_000).Select(i => ZipChange.AddDirectory($"{i}", Noon))]);
        using var ours = ZipReader.Open(Archive);
        using var theirs = await System.IO.Compression.ZipFile.OpenReadAsync(Archive);
        Assert.Equal((66_000, 66_000), (ours.Entries.Count, theirs.Entries.Count));
    }

    [Fact]
    public void Sizes_and_offsets_past_4_gib_take_zip64()
    {
        // A sparse file: only the directory is written.
        var entry = new ZipContent(Stream.Null, Noon, 6).ToEntry("big", 5L << 30) with { Size = 9L << 30, CompressedSize = 1 };
        using (var file = File.Create(Archive))
        {
            file.Position = entry.HeaderOffset + 100;
            ZipHeaders.WriteDirectory(file, [entry], []);
        }

        using var ours = ZipReader.Open(Archive);
        using var theirs = System.IO.Compression.ZipFile.OpenRead(Archive);
        Assert.Equal(
            (entry.Size, entry.HeaderOffset, entry.Size), (ours.Entries[0].Size, ours.Entries[0].HeaderOffset, theirs.Entries[0].Length));
    }

    private sealed class Observer : IZipQueueObserver
    {
        public List<string> Events { get; } = [];

        public void OnStart(ZipWriter writer) => Events.Add("start");

        public void OnStop(ZipWriter writer, ZipFailure failure) => Events.Add(failure?.Error.Message ?? "done");
    }
}
