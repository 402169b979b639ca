using System.IO.Compression;
using System.Text;
using ActorStack.Archives.Zip;
using ActorStack.Core.Buffers;
using ActorStack.Web.Encodings;

namespace ActorStack.Archives.Tests.Zip;

public sealed class ZipReaderTests : ZipTest
{
    [Theory]
    [InlineData(null, "a.txt b.TXT d/e/c1.png z] x~y 😀 d/e/ d/")]
    [InlineData("*.txt", "a.txt")]
    [InlineData("?", "😀")]
    [InlineData("*/$", "d/e/ d/")]
    [InlineData("[ab].*", "a.txt b.TXT")]
    [InlineData("*[0-9].png", "d/e/c1.png")]
    [InlineData("[^a].*", "b.TXT")]
    [InlineData(@"z[\]]", "z]")]
    [InlineData("*.(txt|p(n|x)g)", "a.txt d/e/c1.png")]
    [InlineData("*.*~(a|b)*", "d/e/c1.png")]
    [InlineData(@"x\~y", "x~y")]
    [InlineData("a", "")]
    public void Patterns_find_entries_and_implied_directories(string? pattern, string names)
    {
        using var zip = Foreign("a.txt", "b.TXT", "d/e/c1.png", "z]", "x~y", "😀");
        Assert.Equal(names, string.Join(' ', zip.FindEntries(pattern).Select(entry => entry.Name)));
        Assert.True(zip.GetEntry("d/") is { IsImplied: true, IsDirectory: true } && !zip.HasEntry("d"));
    }

    [Theory]
    [InlineData("*~*z*~*y*")]
    [InlineData("(a~b|c)")]
    [InlineData("[z-a]")]
    [InlineData("[a-9]")]
    [InlineData("[a")]
    [InlineData("(a")]
    [InlineData("a)")]
    [InlineData(@"a\")]
    public void An_invalid_pattern_is_refused(string pattern)
    {
        using var zip = Foreign();
        AssertFails(ZipError.InvalidArgument, () => zip.FindEntries(pattern));
    }

    [Theory]
    [InlineData(437, null, "Ärger")]
    [InlineData(932, "shift_jis", "表示")]
    public void Legacy_names_are_decoded(int codePage, string? label, string name)
    {
        using (var foreign = ZipFile.Open(Archive, ZipArchiveMode.Create, CodePagesEncodingProvider.Instance.GetEncoding(codePage)))
        {
            foreign.CreateEntry(name);
        }

        using var zip = ZipReader.Open(Archive, WebEncoding.ForLabel(label));
        Assert.Equal(name, Assert.Single(zip.Entries).Name);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public async Task An_archive_opens_inside_another_and_after_a_preamble(int level)
    {
        await WriteAsync(Text("a"));
        var inner = await File.ReadAllBytesAsync(Archive);
        await WriteAsync(ZipChange.AddStream("inner.zip", new MemoryStream([.. "#!/bin/sh\n"u8, .. inner]), Noon, level));
        using var outer = ZipReader.Open(Archive);
        using var zip = outer.OpenInner("inner.zip");
        Assert.Equal("text", Read(zip, "a"));
        AssertFails(ZipError.Corrupt, () => outer.OpenInner("a"));
    }

    [Fact]
    public void A_closed_reader_and_its_streams_cannot_be_read()
    {
        var zip = Foreign("a");
        using var stream = zip.OpenEntry("a");
        zip.Dispose();
        Assert.Throws<ObjectDisposedException>(() => stream.ReadByte());
        Assert.Throws<ObjectDisposedException>(() => zip.Extract("a", Temp["a"]));
    }

    [Fact]
    public async Task Damage_anywhere_gives_an_error_or_the_right_content()
    {
        await WriteAsync(Text("stored", "text", 0), Text("d/deflated"));
        var refused = Damage.Survives<ZipException>(await File.ReadAllBytesAsync(Archive), bytes =>
        {
            var spool = new ByteSpool();
            spool.Write(bytes);
            using var zip = ZipReader.Open(spool, "damaged");
            Assert.All(
                zip.Entries.Where(entry => entry.Size > 0 && !entry.IsDirectory).Select(entry => Read(zip, entry.Name)).ToList(),
                text => Assert.Equal("text", text));
        });
        Assert.True(refused > 100);
    }

    [Fact]
    public void Extraction_writes_files_and_keeps_those_that_exist()
    {
        using var zip = Foreign("d/a", "b");
        zip.ExtractAll(Temp["out"], new() { Pattern = "d/*" });
        Assert.Equal("d/a", File.ReadAllText(Assert.Single(Directory.GetFiles(Temp["out"], "*", SearchOption.AllDirectories))));
        AssertFails(ZipError.AlreadyExists, () => zip.ExtractAll(Temp["out"]));
        zip.ExtractAll(Temp["out"], new() { Overwrite = true });
        zip.Extract("b", Temp["single"]);
        Assert.Equal(("b", "b"), (File.ReadAllText(Temp["out/b"]), File.ReadAllText(Temp["single"])));
    }

    [Theory]
    [InlineData("../escaped")]
    [InlineData("a/../../escaped")]
    [InlineData(@"..\escaped")]
    [InlineData("{temp}/escaped")]
    [InlineData("link/escaped")]
    public void Extraction_never_leaves_its_folder(string name)
    {
        Directory.CreateDirectory(Temp["out"]);
        Directory.CreateSymbolicLink(Temp["out/link"], Temp.Path);
        using var zip = Foreign("first", name.Replace("{temp}", Temp.Path));
        AssertFails(ZipError.UnsafePath, () => zip.ExtractAll(Temp["out"]));
        Assert.False(File.Exists(Temp["escaped"]) || File.Exists(Temp["out/first"]));
    }

    [Fact]
    public async Task Extraction_keeps_to_its_limits_even_when_a_size_lies()
    {
        await WriteAsync(Text("bomb", new string('0', 100_000)));
        using (var honest = ZipReader.Open(Archive))
        {
            AssertFails(ZipError.TooLarge, () => honest.ExtractAll(Temp["out"], new() { MaxBytes = 1000 }));
            AssertFails(ZipError.TooLarge, () => honest.ExtractAll(Temp["out"], new() { MaxEntries = 0 }));
        }

        var bytes = await File.ReadAllBytesAsync(Archive);
        BitConverter.GetBytes(10).CopyTo(bytes, bytes.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24);
        await File.WriteAllBytesAsync(Archive, bytes);
        using var liar = ZipReader.Open(Archive);
        AssertFails(ZipError.Corrupt, () => liar.ExtractAll(Temp["out"], new() { MaxBytes = 1000 }));
        Assert.Empty(Directory.GetFiles(Temp["out"]));
    }

    [Fact]
    public async Task The_manifest_is_unfolded()
    {
        await WriteAsync(Text("META-INF/MANIFEST.MF", "Main-Class: A\r\n\r\nName: lo\r\n ng\r\nSealed: true\n\nName: b\n"));
        using var zip = ZipReader.Open(Archive);
        Assert.Equal(["long", "b"], zip.Manifest.EntryNames);
        Assert.Equal(
            ("A", "true", false),
            (zip.Manifest.MainAttributes["main-class"], zip.Manifest.AttributesOf("long")["Sealed"], zip.Signatures.IsSigned));
    }
}
