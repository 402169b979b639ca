using System.Net;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Proxies;

/// <summary>One question to the PAC script, with the names that have been looked up for it so far.</summary>
internal sealed class PacQuery(WebUrl url, CancellationToken cancellation)
{
    public WebUrl Url => url;

    public CancellationToken Cancellation => cancellation;

    public Dictionary<string, IReadOnlyList<IPAddress>> Names { get; } = [];

    public TaskCompletionSource<IReadOnlyList<ProxyInfo>> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}
