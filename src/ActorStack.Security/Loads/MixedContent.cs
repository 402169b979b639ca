using ActorStack.Web.Urls;

namespace ActorStack.Security.Loads;

/// <summary>Upgrading and blocking of insecure loads.</summary>
// https://w3c.github.io/webappsec-mixed-content/ and https://w3c.github.io/webappsec-upgrade-insecure-requests/
internal static class MixedContent
{
    public static UpgradeCause ChooseUpgrade(WebUrl url, LoadInfo load, SecuritySettings settings)
    {
        if (url.Scheme is not ("http" or "ws") || url.IsPotentiallyTrustworthy())
        {
            return UpgradeCause.None;
        }

        // A link to another site is not the page's to upgrade.
        if (load.Document is { UpgradesInsecureRequests: true } document &&
            (!load.IsTopLevel || load.IsFormSubmission || (url.Host == document.Url.Host && url.Port == document.Url.Port)))
        {
            return UpgradeCause.UpgradeInsecureRequests;
        }

        if (settings.HttpsOnly && !load.IsHttpsOnlyExempt)
        {
            return UpgradeCause.HttpsOnly;
        }

        var isUpgradable = load.Type is ContentPolicyType.Image or ContentPolicyType.Media && load.SecurityMode == SecurityMode.NoCors;
        return isUpgradable && url.HostKind == HostKind.Domain && IsMixed(url, load, settings)
            ? UpgradeCause.MixedContent
            : UpgradeCause.None;
    }

    public static WebUrl Upgrade(WebUrl url) => url.WithScheme(url.Scheme == "ws" ? "wss" : "https");

    public static Refusal? Check(WebUrl url, LoadInfo load, SecuritySettings settings) => IsMixed(url, load, settings)
        ? new Refusal(Rules.MixedContent, $"{load.Document!.Url.Brief()} is in a secure page, and {url.Brief()} is not secure.")
        : null;

    /// <summary>Refuses to upgrade again when the secure URL has just sent the load back, which would never end.</summary>
    public static Refusal? CheckLoop(WebUrl upgraded, LoadInfo load, UpgradeCause cause) =>
        load.RedirectChain.IsEmpty || load.RedirectChain[^1].WithoutFragment() != upgraded.WithoutFragment()
            ? null
            : new Refusal(
                cause == UpgradeCause.HttpsOnly ? Rules.HttpsOnly : Rules.MixedContent, $"{upgraded.Brief()} redirects back to HTTP.");

    private static bool IsMixed(WebUrl url, LoadInfo load, SecuritySettings settings) =>
        !load.IsTopLevel && load.Document is { IsInSecurePage: true } document &&
        (!settings.AllowsMixedContent || document.BlocksAllMixedContent) && !url.IsPotentiallyTrustworthy();
}
