using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Security.ContentPolicies;

/// <summary>What a content policy is asked about.</summary>
public sealed class PolicyRequest
{
    /// <summary>Makes a question, as the test of a policy does.</summary>
    public PolicyRequest(ContentPolicyType type, WebUrl url, LoadInfo loadInfo, string? mimeType) =>
        (Type, Url, LoadInfo, MimeType) = (type, url, loadInfo, mimeType);

    /// <summary>What the content is for.</summary>
    public ContentPolicyType Type { get; }

    /// <summary>Where it is.</summary>
    public WebUrl Url { get; }

    /// <summary>Who asks for it, and from which document.</summary>
    public LoadInfo LoadInfo { get; }

    /// <summary>Before the load, the document's guess; afterwards, what the server said. Null if there is none.</summary>
    public string? MimeType { get; }
}
