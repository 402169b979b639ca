using System.Net;
using ActorStack.Core.Configuration;
using ActorStack.Net.Names;
using ActorStack.Security;
using ActorStack.Security.Permissions;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Tests.Checks;

// Every address here is loopback, so a broken guard could reach nothing but these servers.
public sealed class GuardTests : CheckTest
{
    [Fact]
    public async Task By_default_no_spelling_or_name_of_loopback_is_connected_to()
    {
        await RestartAsync("net.allow-net = []");
        foreach (var host in new[] { "127.0.0.1", "2130706433", "0x7f.1", "[::ffff:127.0.0.1]", "localhost", "a.test" })
        {
            Assert.Equal(Rules.PrivateAddress, await RuleAsync(At(host)));
        }

        Assert.Equal(0, Web.Connections);
    }

    [Fact]
    public async Task A_typed_url_cannot_redirect_to_another_private_port_or_name()
    {
        await RestartAsync("net.allow-net = []");
        var other = Own(new FakeWeb());
        Web.On("/port", Reply.Redirect(other.Url())).On("/name", Reply.Redirect(At("a.test"))).On("/self", Reply.Redirect("/end"));
        Stack.Security.Guard.Open(WebUrl.Parse(Web.Url()));
        Assert.Equal((Rules.PrivateAddress, Rules.PrivateAddress, null),
            (await RuleAsync("/port"), await RuleAsync("/name"), await RuleAsync("/self")));
        Assert.Equal((0, 0), (other.Connections, Web.Count("/")));
    }

    [Fact]
    public async Task A_name_whose_answer_changes_is_resolved_once_for_each_connection_and_judged_each_time()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs 127.0.0.2.");
        var hidden = Own(new FakeWeb(address: IPAddress.Parse("127.0.0.2"), port: Web.Port));
        Web.On("/", Reply.Text("allowed").WithHeader("Connection", "close"));
        var resolver = new ChangingResolver(new([Web.EndPoint.Address, hidden.EndPoint.Address]));
        var stack = Own(await NetworkStack.StartAsync(
            StackSettings.Default.With("net.allow-net", ["127.0.0.1/32"]), new NetworkStackSetup { Resolver = resolver, Time = Clock }));

        using var first = await stack.FetchAsync(At("changing.test"));
        using var second = await stack.FetchAsync(At("changing.test"));
        Assert.Equal(("allowed", Rules.PrivateAddress, 0), (first.ReadText(), second.Failure?.Rule, hidden.Connections));
    }

    [Fact]
    public async Task The_private_network_permission_opens_a_host_and_its_removal_ends_the_pooled_connection()
    {
        await RestartAsync("net.allow-net = []");
        await Stack.Security.Permissions.AddAsync(new("a.test", PermissionTypes.PrivateNetwork, PermissionAction.Allow));
        Assert.Null(await RuleAsync(At("a.test")));
        await Stack.Security.Permissions.RemoveAsync("a.test", PermissionTypes.PrivateNetwork);
        Assert.Equal(Rules.PrivateAddress, await RuleAsync(At("a.test")));
        await Eventually.TrueAsync(() => Web.OpenConnections == 0);
    }

    [Fact]
    public async Task A_host_outside_only_host_is_not_even_looked_up()
    {
        await RestartAsync("net.only-hosts = [\"A.test\"]");
        Web.On("/away", Reply.Redirect(At("b.test")));
        Assert.Equal(Rules.OnlyHost, await RuleAsync(At("a.test", "/away")));
        Assert.Equal(["a.test"], LookedUp);
    }

    private sealed class ChangingResolver(Queue<IPAddress> answers) : IHostResolver
    {
        public ValueTask<IReadOnlyList<IPAddress>> ResolveAsync(string host, CancellationToken cancellation) => new([answers.Dequeue()]);
    }
}
