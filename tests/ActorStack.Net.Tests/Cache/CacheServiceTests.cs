using System.Text;
using ActorStack.Core.Buffers;
using ActorStack.Core.Sqlite;
using ActorStack.Net.Cache;
using ActorStack.Net.Channels;

namespace ActorStack.Net.Tests.Cache;

public sealed class CacheServiceTests : NetTest
{
    private CacheService Cache => Stack.Cache.Service;

    private string[] BodyFiles => Directory.GetFiles(TempPath("cache/bodies"));

    [Theory]
    [InlineData("Read", false, "None")]
    [InlineData("Read", true, "Read")]
    [InlineData("Write", false, "Write")]
    [InlineData("Write", true, "Write")]
    [InlineData("ReadWrite", false, "Write")]
    [InlineData("ReadWrite", true, "ReadWrite")]
    public async Task Access_is_granted_by_the_table(string wanted, bool isCached, string granted)
    {
        await PutAsync(isCached ? "key" : "other", "old");

        using var descriptor = (await Cache.OpenAsync("key", Enum.Parse<CacheAccess>(wanted))).Descriptor;

        Assert.Equal(
            (granted, granted.StartsWith("Read", StringComparison.Ordinal)),
            ($"{descriptor?.Access ?? CacheAccess.None}", descriptor?.Metadata is not null));
    }

    [Fact]
    public async Task Others_wait_for_the_writer_and_once_it_has_validated_may_only_read()
    {
        using var writer = (await Cache.OpenAsync("key", CacheAccess.ReadWrite)).Descriptor;
        var waiting = Cache.OpenAsync("key", CacheAccess.ReadWrite);

        Assert.Equal(new CacheOpening(null, MustWait: true), await Cache.OpenAsync("key", CacheAccess.Read, blocking: false));
        Assert.False(waiting.IsCompleted);
        writer.MarkValid([1], Spool("new"));

        using var reader = (await waiting).Descriptor;
        Assert.Equal((CacheAccess.Read, "new"), (reader.Access, BodyOf(reader)));
        Assert.Throws<InvalidOperationException>(() => reader.MarkValid());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task When_the_writer_dooms_or_abandons_an_entry_the_first_that_still_waits_gets_a_new_one(bool dooms)
    {
        using var givingUp = new CancellationTokenSource();
        using var writer = (await Cache.OpenAsync("key", CacheAccess.Write)).Descriptor;
        var gone = Cache.OpenAsync("key", CacheAccess.ReadWrite, cancellation: givingUp.Token);
        var (first, second) = (Cache.OpenAsync("key", CacheAccess.ReadWrite), Cache.OpenAsync("key", CacheAccess.ReadWrite));
        await givingUp.CancelAsync();

        (dooms ? writer.Doom : (Action)writer.Dispose)();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => gone);
        using var next = (await first).Descriptor;
        Assert.Equal((CacheAccess.Write, false), (next.Access, second.IsCompleted));
    }

    [Fact]
    public async Task A_write_dooms_the_entry_of_an_open_writer_and_readers_keep_what_they_opened()
    {
        await UseDiskAsync();
        await PutAsync("key", "first", StoragePolicy.OnDiskAsFile);
        using var old = (await Cache.OpenAsync("key", CacheAccess.ReadWrite)).Descriptor;

        await PutAsync("key", "second");
        old.MarkValid([1], Spool("late"));
        old.Doom();

        Assert.Equal(("first", "second"), (BodyOf(old), await GetAsync("key")));
    }

    [Theory]
    [InlineData(StoragePolicy.Anywhere, true, 0)]
    [InlineData(StoragePolicy.InMemory, false, 0)]
    [InlineData(StoragePolicy.OnDisk, true, 0)]
    [InlineData(StoragePolicy.OnDiskAsFile, true, 1)]
    [InlineData(StoragePolicy.Offline, true, 0)]
    public async Task The_policy_decides_what_outlasts_the_stack(StoragePolicy policy, bool lasts, int files)
    {
        Assert.Equal(policy <= StoragePolicy.InMemory, Cache.Supports(policy));
        await UseDiskAsync();
        await PutAsync("key", "body", policy);
        Assert.Equal("body", await GetAsync("key"));

        await UseDiskAsync();

        Assert.Equal((lasts ? "body" : null, files), (await GetAsync("key"), BodyFiles.Length));
    }

    [Theory]
    [InlineData(StoragePolicy.InMemory)]
    [InlineData(StoragePolicy.OnDiskAsFile)]
    public async Task The_least_recently_used_go_when_room_is_needed_but_never_an_offline_entry(StoragePolicy policy)
    {
        await UseDiskAsync("net.cache { memory-size = 45000, disk-size = 45000 }");
        var body = new string('x', 10_000);
        await PutAsync("offline", body, StoragePolicy.Offline);
        foreach (var key in new[] { "a", "b", "c", "d", "e", "f" })
        {
            await PutAsync(key, body, policy);
            await GetAsync("a");
        }

        var kept = await Task.WhenAll(
            new[] { "offline", "a", "b", "c", "d", "e", "f" }.Select(async key => await GetAsync(key) is null ? "" : key));

        Assert.Equal(("offlineadef", policy == StoragePolicy.InMemory ? 0 : 4), (string.Concat(kept), BodyFiles.Length));
    }

    [Fact]
    public async Task Memory_entries_expire_unless_they_are_used()
    {
        await PutAsync("used", "1");
        await PutAsync("unused", "2");

        for (var minute = 0; minute < 10; minute++)
        {
            Assert.Equal("1", await GetAsync("used"));
            Clock.Advance(TimeSpan.FromMinutes(1));
        }

        Assert.Null(await GetAsync("unused"));
    }

    [Fact]
    public async Task What_a_crash_or_a_bad_disk_leaves_is_never_served_and_is_cleared_away()
    {
        await UseDiskAsync();
        await PutAsync("cut", "whole body", StoragePolicy.OnDiskAsFile);
        await PutAsync("small", "body");
        await UseDiskAsync();
        File.WriteAllText(BodyFiles.Single(), "whole");
        File.WriteAllText(TempPath("cache/bodies/orphan"), "half");
        File.SetLastWriteTimeUtc(TempPath("cache/bodies/orphan"), DateTime.UnixEpoch);

        Assert.Equal((null, "body", 0), (await GetAsync("cut"), await GetAsync("small"), BodyFiles.Length));

        await UseDiskAsync();
        File.WriteAllBytes(TempPath("cache/index.sqlite"), Noise(10_000));
        await PutAsync("new", "works");
        Assert.Equal((null, "works"), (await GetAsync("small"), await GetAsync("new")));
    }

    [Fact]
    public async Task A_newer_cache_is_refused_by_name()
    {
        await UseDiskAsync();
        await PutAsync("key", "body");
        await UseDiskAsync();
        using (var sql = SqlSession.Open(TempPath("cache/index.sqlite")))
        {
            sql.ExecuteScript("PRAGMA user_version = 99");
        }

        var failure = await FailureAsync(Request());

        Assert.Equal(LoadError.StorageFailed, failure.Error);
        Assert.Contains("newer ActorStack", failure.Reason);
    }

    private static ByteSpool Spool(string text)
    {
        var spool = new ByteSpool();
        spool.Write(Encoding.UTF8.GetBytes(text));
        return spool;
    }

    private static string BodyOf(CacheDescriptor descriptor)
    {
        using var reader = new StreamReader(descriptor.TakeBody());
        return reader.ReadToEnd();
    }

    private Task UseDiskAsync(string more = "") => RestartAsync($"profile.folder = \"{TempPath("")}\"\n{more}");

    private async Task PutAsync(string key, string body, StoragePolicy policy = default)
    {
        using var writer = (await Cache.OpenAsync(key, CacheAccess.Write, policy)).Descriptor;
        writer.MarkValid([1], Spool(body));
    }

    private async Task<string> GetAsync(string key)
    {
        using var reader = (await Cache.OpenAsync(key, CacheAccess.Read)).Descriptor;
        return reader is null ? null : BodyOf(reader);
    }
}
