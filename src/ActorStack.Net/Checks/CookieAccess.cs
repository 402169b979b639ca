namespace ActorStack.Net.Checks;

/// <summary>What the cookie jar must know of one request.</summary>
/// <param name="Allowed">Whether cookies and credentials are sent and stored at all.</param>
/// <param name="IsSameSite">Whether the request is same-site, so that <c>SameSite</c> holds nothing back.</param>
/// <param name="IsTopLevelNavigation">Whether lax cookies may go with it even across sites, given a safe method.</param>
internal readonly record struct CookieAccess(bool Allowed, bool IsSameSite, bool IsTopLevelNavigation);
