using System.Collections.Concurrent;
using ActorStack.Security;
using ActorStack.Security.ContentPolicies;
using ActorStack.Security.Loads;
using ActorStack.Security.Permissions;
using ActorStack.TestKit.Servers;
using static ActorStack.Security.Loads.ContentPolicyType;

namespace ActorStack.Net.Tests.Checks;

public sealed class ContentPolicyTests : CheckTest
{
    [Fact]
    public async Task A_policy_is_asked_about_a_refresh_each_hop_and_the_final_response()
    {
        ConcurrentQueue<string> asked = [];
        Stack.Security.ContentPolicies.Add(new Policy((step, request) =>
        {
            asked.Enqueue($"{step} {request.Type} {request.Url.Path} {request.MimeType}");
            return PolicyAnswer.Accept;
        }));
        Web.On("/", Reply.Redirect("/end")).On("/end", Reply.Html(""));
        Assert.Null(await RuleAsync(Request() with { Info = LoadInfo.ForSubresource(Page(), Refresh) with { MimeTypeGuess = "a/b" } }));
        Assert.Equal(["process Refresh / ", "load Document / a/b", "load Document /end a/b", "process Document /end text/html"], asked);
    }

    [Theory]
    [InlineData("load", PolicyCode.RejectRequest, "reject-request")]
    [InlineData("load", PolicyCode.RejectType, "reject-type")]
    [InlineData("load", (PolicyCode)0, "an unknown code")]
    [InlineData("process", PolicyCode.RejectServer, "reject-server")]
    [InlineData("process", PolicyCode.RejectOther, "reject-other")]
    public async Task A_rejection_delivers_nothing_until_the_policy_is_removed(string when, PolicyCode code, string named)
    {
        var policy = new Policy((step, _) => step == when ? new PolicyAnswer(code) : PolicyAnswer.Accept);
        Stack.Security.ContentPolicies.Add(policy);
        Web.On("/", Reply.Text("body"));
        using var result = await FetchAsync();
        Assert.Equal((Rules.ContentPolicy, $"The content policy Policy answered {named}."), (result.Failure.Rule, result.Failure.Reason));
        Assert.Equal((0, when == "load" ? 0 : 1), (result.Body.Length, Web.Count("/")));
        Assert.True(Stack.Security.ContentPolicies.Remove(policy));
        Assert.Equal("body", await TextAsync());
    }

    [Fact]
    public async Task A_policy_that_throws_gives_null_or_blocks_refuses_the_load()
    {
        using var never = new ManualResetEventSlim();
        var entered = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Stack.Security.ContentPolicies.Add(new Policy((_, request) => request.Url.Path switch
        {
            "/throws" => throw new InvalidOperationException("It broke."),
            "/blocks" when entered.TrySetResult() && never.Wait(Timeout.Infinite) => PolicyAnswer.Accept,
            _ => null,
        }));
        Assert.Equal("refused by rule check-failed: The content policy Policy failed: It broke.",
            (await FailureAsync(Request("/throws"))).ToString());
        Assert.Equal(Rules.CheckFailed, await RuleAsync("/null"));
        var blocked = FailureAsync(Request("/blocks"));
        await entered.Task;
        Clock.Advance(TimeSpan.FromSeconds(10));
        Assert.EndsWith("did not answer within 10 s.", (await blocked).Reason);
        never.Set();
        Assert.Equal(0, Web.Connections);
    }

    [Fact]
    public async Task A_block_list_holds_on_redirects_and_names_its_line_unless_a_permission_overrides_it()
    {
        await File.WriteAllTextAsync(TempPath("list"), "# ads\nads.test\n");
        await RestartAsync($"security.block-lists = [\"\"\"{TempPath("list")}\"\"\"]");
        Web.On("/away", Reply.Redirect(At("x.ads.test.")));
        var failure = await FailureAsync(Request("/away"));
        Assert.Equal((Rules.BlockList, $"x.ads.test. is blocked by line 2 of {TempPath("list")}."), (failure.Rule, failure.Reason));
        await Stack.Security.Permissions.AddAsync(new("ads.test", PermissionTypes.Crawl, PermissionAction.Allow));
        Assert.Null(await RuleAsync(At("ads.test")));
    }

    [Fact]
    public async Task A_blocked_type_is_refused_except_from_a_host_with_its_permission()
    {
        await RestartAsync("security { block-types = [image, refresh], allow = [\"image:b.test\"] }");
        Assert.Equal(Rules.BlockedType, await RuleAsync(From(Page(), ImageSet, At("a.test"))));
        Assert.Equal(Rules.BlockedType, await RuleAsync(From(Page(), Refresh, At("a.test"))));
        Assert.Null(await RuleAsync(From(Page(), Image, At("b.test"))));
        Assert.Null(await RuleAsync(From(Page(), Stylesheet, At("a.test"))));
    }

    [Theory]
    [InlineData("crawl", "b.test", Document, true)]
    [InlineData("crawl", "b.test", Stylesheet, true)]
    [InlineData("image", "b.test", Image, true)]
    [InlineData("image", "b.test", Script, false)]
    [InlineData("image", "a.test", Image, false)]
    [InlineData("script", "b.test", Script, true)]
    [InlineData("script", "a.test", Script, true)]
    public async Task A_denied_permission_refuses_the_next_load_that_it_covers(
        string permission, string host, ContentPolicyType type, bool refused)
    {
        var request = From(Page("a.test"), type, At("www.b.test"));
        Assert.Null(await RuleAsync(request));
        await Stack.Security.Permissions.AddAsync(new(host, permission, PermissionAction.Deny));
        Assert.Equal(refused ? Rules.Permission : null, await RuleAsync(request));
    }

    private sealed class Policy(Func<string, PolicyRequest, PolicyAnswer> answer) : IContentPolicy
    {
        public ValueTask<PolicyAnswer> ShouldLoadAsync(PolicyRequest request, CancellationToken cancellation) =>
            new(answer("load", request));

        public ValueTask<PolicyAnswer> ShouldProcessAsync(PolicyRequest request, CancellationToken cancellation) =>
            new(answer("process", request));
    }
}
