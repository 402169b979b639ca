using ActorStack.Core.Text;
using ActorStack.Crawler.Jobs;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Store;
using ActorStack.Net.Channels;
using ActorStack.Security.Loads;

namespace ActorStack.Crawler.Visits;

/// <summary>Says to the network stack who wants a queued URL, and as what.</summary>
internal static class LoadRequests
{
    public static LoadRequest For(JobRun job, QueuedUrl queued)
    {
        var link = queued.Link;
        var type = TypeOf(link.Kind);
        var policy = link.ReferrerPolicy is null ? default : Codes.Parse<ReferrerPolicy>(link.ReferrerPolicy).GetValueOrDefault();
        var info = queued.Referrer is { } referrer ? LoadInfo.ForLink(referrer, type, policy, job.Attributes)
            : link.Kind == UrlKind.Seed ? LoadInfo.ForOperator(type, job.Attributes) with { IsStoreOnly = true }
            : LoadInfo.ForStranger(type, job.Attributes) with { IsStoreOnly = true };
        var request = new LoadRequest(link.Url)
        {
            Info = link.Redirects > 0 && queued.Via is { } via ? info.AfterRedirect(via) : info,
            Group = job.Loads,
            Limits = job.Limits,
            Record = true,
            ShouldDecode = head => job.Node.PageHandler is not null || ContentReader.MustDecode(link.Kind, head.ContentType),
        };
        return link.Request is { } scripted ? job.Storage.Reveal(scripted).ApplyTo(request) : request;
    }

    public static ContentPolicyType TypeOf(UrlKind kind) => kind switch
    {
        UrlKind.Seed or UrlKind.Page => ContentPolicyType.Document,
        UrlKind.Frame => ContentPolicyType.Subdocument,
        UrlKind.Image => ContentPolicyType.Image,
        UrlKind.StyleSheet => ContentPolicyType.Stylesheet,
        UrlKind.Script => ContentPolicyType.Script,
        UrlKind.Font => ContentPolicyType.Font,
        UrlKind.Media => ContentPolicyType.Media,
        _ => ContentPolicyType.Other,
    };
}
