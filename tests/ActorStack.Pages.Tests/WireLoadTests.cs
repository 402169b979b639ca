using System.Reflection;
using System.Text.Json;
using ActorStack.Pages.Workers;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Tests;

public sealed class WireLoadTests
{
    private static readonly WebUrl Url = WebUrl.Parse("https://a.test/page");

    [Fact]
    public void Every_property_that_a_page_can_set_on_a_load_reaches_the_parent()
    {
        var settable = typeof(LoadInfo).GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.SetMethod?.IsPublic == true).ToList();
        Assert.NotEmpty(settable);
        foreach (var property in settable)
        {
            var info = LoadInfo.ForSubresource(DocumentContext.ForUrl(Url), ContentPolicyType.Fetch);
            property.SetValue(info, property.PropertyType switch
            {
                { IsEnum: true } type => Enum.GetValues(type).Cast<object>().Last(value => !value.Equals(property.GetValue(info))),
                var type when type == typeof(bool) => !(bool)property.GetValue(info),
                var type when type == typeof(Principal) => Principal.NewNull(),
                var type when type == typeof(WebUrl) => WebUrl.Parse("https://b.test/"),
                _ => "text",
            });
            Assert.Equal((property.Name, property.GetValue(info)), (property.Name, property.GetValue(Cross(info))));
        }
    }

    [Fact]
    public void A_frame_keeps_its_job_its_sandbox_its_ancestors_and_their_policies()
    {
        var top = DocumentContext.ForResponse(
            Url, name => name == "Content-Security-Policy" ? "img-src 'self'; report-uri /r" : null,
            LoadInfo.ForOperator(attributes: new OriginAttributes("job")));
        var load = LoadInfo.ForSubresource(top.WithMetaPolicy("font-src 'none'; sandbox"), ContentPolicyType.Subdocument) with
        {
            SandboxFlags = SandboxTokens.Parse("allow-scripts"),
        };
        var frame = DocumentContext.ForResponse(WebUrl.Parse("about:srcdoc"), _ => null, load);

        var crossed = Cross(LoadInfo.ForSubresource(frame, ContentPolicyType.Image));
        Assert.Equal(
            ("job", frame.Principal, frame.Sandbox), (crossed.OriginAttributes.Job, crossed.Document.Principal, crossed.Document.Sandbox));
        Assert.Equal(top.Principal, crossed.TopLevelPrincipal);
        Assert.Equal(frame.Csp.Policies.Select(WirePolicy.Of), crossed.Document.Csp.Policies.Select(WirePolicy.Of));
    }

    private static LoadInfo Cross(LoadInfo info)
    {
        var json = JsonSerializer.Serialize(new LoadWanted(Url, WireLoad.Of(info), 1, null, []), WorkerJson.Default.WorkerMessage);
        return ((LoadWanted)JsonSerializer.Deserialize(json, WorkerJson.Default.WorkerMessage)).Info.ToInfo(null);
    }
}
