using System.Collections.Concurrent;
using System.Text.Json;
using ActorStack.Core;
using ActorStack.Core.Sqlite;
using ActorStack.Security.Permissions;
using ActorStack.Security.Principals;
using ActorStack.TestKit;
using static ActorStack.Security.Permissions.PermissionAction;
using static ActorStack.Security.Tests.Given;

namespace ActorStack.Security.Tests.Permissions;

public sealed class PermissionManagerTests : StoreTests
{
    [Fact]
    public async Task The_nearest_host_decides_and_the_search_stops_at_the_public_suffix()
    {
        await using var manager = await OpenAsync(Settings());
        await manager.AddAsync(new("Example.CO.uk.", "image", Deny));
        await manager.AddAsync(new("good.example.co.uk", "image", Allow));
        await manager.AddAsync(new("co.uk", "image", Allow));
        await manager.AddAsync(new("github.io", "image", Deny));
        string[] hosts =
        [
            "example.co.uk", "a.b.example.co.uk.", "a.good.example.co.uk", "other.co.uk", "co.uk", "me.github.io", "badexample.co.uk",
        ];
        Assert.Equal(
            [Deny, Deny, Allow, Unknown, Allow, Unknown, Unknown], hosts.Select(host => manager.Test(Url($"https://{host}:8/"), "image")));
        Assert.Equal([Deny, Unknown], hosts[..2].Select(host => manager.TestExact(Url($"http://{host}/"), "image")));
        Assert.Equal(Unknown, manager.Test(Url("https://example.co.uk/"), "Image"));
    }

    [Fact]
    public async Task A_jobs_permission_binds_that_job_alone()
    {
        await using var manager = await OpenAsync(Settings());
        var (one, two) = (Principal.ForUrl(Url("https://a.test/"), new("one")), Principal.ForUrl(Url("https://a.test/"), new("two")));
        await manager.AddAsync(one, "cookie", Allow);
        Assert.Equal((Allow, Unknown), (manager.Test(one, "cookie"), manager.Test(two, "cookie")));
        await manager.AddAsync(new("a.test", "cookie", Deny));
        Assert.Equal((Allow, Deny), (manager.TestExact(one, "cookie"), manager.Test(two, "cookie")));
        Assert.Equal((false, true), (await manager.RemoveAsync(two, "cookie"), await manager.RemoveAsync(one, "cookie")));
        Assert.Equal((Allow, Unknown), (manager.Test(Principal.System, "cookie"), manager.Test(Principal.NewNull(), "cookie")));
    }

    [Fact]
    public async Task Each_kind_of_expiry_ends_when_it_says()
    {
        await using (var first = await OpenAsync(Profile))
        {
            await first.AddAsync(new("never.test", "crawl", Deny));
            await first.AddAsync(new("never.test", "crawl", Allow, PermissionExpiry.Session));
            await first.AddAsync(new("session.test", "crawl", Deny, PermissionExpiry.Session));
            await first.AddAsync(new("time.test", "crawl", Deny, PermissionExpiry.Time, Clock.GetUtcNow().AddHours(1)));
            Assert.Equal([Allow, Deny, Deny], first.All.Select(permission => permission.Action));
        }

        await using var second = await OpenAsync(Profile);
        var changes = Listen(second);
        Assert.Equal([("never.test", Deny), ("time.test", Deny)], second.All.Select(permission => (permission.Host, permission.Action)));
        Clock.Advance(TimeSpan.FromHours(1));
        Assert.Equal(Unknown, second.Test(Url("https://time.test/"), "crawl"));
        await Eventually.TrueAsync(() => changes.SingleOrDefault() is { Kind: PermissionChangeKind.Deleted, Permission.Host: "time.test" });
    }

    [Fact]
    public async Task Each_change_is_announced_once_and_is_in_force_by_then()
    {
        await using var manager = await OpenAsync(Settings());
        List<(PermissionChangeKind, PermissionAction?, PermissionAction)> seen = [];
        manager.Changed += _ => throw new InvalidOperationException("A faulty listener.");
        manager.Changed += change => seen.Add((change.Kind, change.Permission?.Action, manager.Test(Url("https://a.test/"), "script")));
        await manager.AddAsync(new("a.test", "script", Allow));
        await manager.AddAsync(new("a.test", "script", Allow));
        await manager.AddAsync(new("a.test", "script", Deny));
        await manager.RemoveAsync("a.test", "script");
        await manager.RemoveAsync("a.test", "script");
        await manager.RemoveAllAsync();
        Assert.Equal(
            [
                (PermissionChangeKind.Added, Allow, Allow), (PermissionChangeKind.Changed, Deny, Deny),
                (PermissionChangeKind.Deleted, Deny, Unknown), (PermissionChangeKind.Cleared, null, Unknown),
            ],
            seen);
    }

    [Fact]
    public async Task A_change_through_another_connection_is_noticed_and_replaces_a_session_permission()
    {
        await using var running = await OpenAsync(Profile);
        await using var other = await OpenAsync(Profile);
        await running.AddAsync(new("a.test", "crawl", Allow, PermissionExpiry.Session));
        await other.AddAsync(new("a.test", "crawl", Deny));
        await Eventually.TrueAsync(() => running.Test(Url("https://a.test/"), "crawl") == Deny);
        await other.RemoveAllAsync();
        await Eventually.TrueAsync(() => running.All.Count == 0);
    }

    [Fact]
    public async Task Replaying_the_serialized_changes_of_random_work_makes_an_equal_manager()
    {
        await using var source = await OpenAsync(Profile);
        await using var replica = await OpenAsync(Settings());
        var (changes, random) = (Listen(source), new Random(4));
        var steps = Enumerable.Range(0, 200)
            .Select(_ => (Host: $"h{random.Next(6)}.test", Job: $"{random.Next(2)}", Roll: random.Next(40)));
        await Task.WhenAll(steps.Select(step =>
            step.Roll == 0 ? source.RemoveAllAsync()
            : step.Roll < 10 ? source.RemoveAsync(step.Host, "crawl", new(step.Job))
            : source.AddAsync(
                new(step.Host, "crawl", step.Roll % 2 == 0 ? Allow : Deny, (PermissionExpiry)(step.Roll % 3 % 2), job: step.Job))));
        await Task.WhenAll(
            changes.Select(change => replica.ApplyAsync(JsonSerializer.Deserialize<PermissionChange>(JsonSerializer.Serialize(change)))));
        Assert.NotEmpty(source.All);
        Assert.Equal(source.All, replica.All);
    }

    [Fact]
    public async Task What_is_not_a_permission_is_refused()
    {
        await using var manager = await OpenAsync(Settings());
        Permission[] wrong = [new("*.a.test", "crawl", Deny), new(
            "a.test", "", Deny), new("a.test", "crawl", Unknown), new("a.test", "crawl", Deny, PermissionExpiry.Time)];
        await Assert.AllAsync(wrong, permission => Assert.ThrowsAsync<ArgumentException>(() => manager.AddAsync(permission)));
    }

    [Fact]
    public async Task A_newer_store_is_refused()
    {
        await (await OpenAsync(Profile)).DisposeAsync();
        using (var session = SqlSession.Open(Path.Combine(Folder["profile"], PermissionTable.FileName)))
        {
            session.ExecuteScript("PRAGMA user_version = 99");
        }

        Assert.Contains("newer ActorStack", (await Assert.ThrowsAsync<ActorStackException>(() => OpenAsync(Profile))).Message);
    }

    private static ConcurrentQueue<PermissionChange> Listen(PermissionManager manager)
    {
        ConcurrentQueue<PermissionChange> changes = [];
        manager.Changed += changes.Enqueue;
        return changes;
    }

    private Task<PermissionManager> OpenAsync(SecuritySettings settings) =>
        PermissionManager.OpenAsync(Actors, settings, Given.Sites, Clock);
}
