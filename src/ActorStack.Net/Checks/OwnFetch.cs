using ActorStack.Security;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Checks;

/// <summary>Loads something that a check needs, through a channel and so through every check. Null means that the load failed.</summary>
internal delegate Task<OwnResponse?> OwnFetch(OwnRequest request, CancellationToken cancellation);

/// <summary>A preflight, a CSP report, or the request for an issuer's certificate. Only a GET follows redirects.</summary>
internal sealed record OwnRequest(WebUrl Url, LoadInfo LoadInfo, string Method = "GET")
{
    public IReadOnlyList<(string Name, string Value)> Headers { get; init; } = [];

    public byte[] Body { get; init; } = [];

    public int MaxBytes { get; init; } = 1 << 20;
}

internal sealed record OwnResponse(int Status, HeaderLookup Headers, byte[] Body);
