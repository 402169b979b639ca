using System.Collections.Concurrent;
using System.Text;
using ActorStack.Core;
using ActorStack.Core.Configuration;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Http;

/// <summary>
/// Credentials and extra headers, each bound to one origin. They go with every request to that origin and with no other, and are never
/// recorded. What is bound to an <c>http:</c> origin also goes to its <c>https:</c> twin.
/// </summary>
public sealed class OriginHeaders
{
    private readonly ConcurrentDictionary<(Origin, OriginAttributes?), HeaderList> _bound = new();
    private volatile bool _isUsed;

    internal OriginHeaders(SettingsSection net)
    {
        foreach (var (origin, text) in Entries(net, "users", "\"ORIGIN NAME:PASSWORD\""))
        {
            AddUser(origin, text.Split(':')[0], text.Split(':', 2)[1]);
        }

        foreach (var (origin, text) in Entries(net, "headers", "\"ORIGIN Name: value\""))
        {
            Add(origin, text.Split(':')[0].Trim(), text.Split(':', 2)[1].Trim());
        }
    }

    /// <summary>Binds a header to the origin of a URL, in place of an earlier one of its name.</summary>
    /// <param name="origin">Any URL of the origin.</param>
    /// <param name="name">The header's name.</param>
    /// <param name="value">Its value.</param>
    /// <param name="attributes">The one job whose loads send it, or null for all.</param>
    /// <exception cref="ActorStackException">It is not a header that can be sent.</exception>
    public void Add(WebUrl origin, string name, string value, OriginAttributes? attributes = null)
    {
        if (!OutgoingRequest.IsValid(new Header(name, value)) || RequestComposer.IsTransportHeader(name))
        {
            throw new ActorStackException($"A header named \"{name}\" cannot be added, or its value is not one line.");
        }

        _bound.AddOrUpdate((origin.Origin, attributes), _ => [new Header(name, value)], (_, headers) => headers.With(name, value));
        _isUsed = true;
    }

    /// <summary>
    /// Binds a name and a password to the origin of a URL. They are sent as Basic without waiting for a challenge, and as Digest once the
    /// server has asked for that.
    /// </summary>
    public void AddUser(WebUrl origin, string user, string password, OriginAttributes? attributes = null) =>
        Add(origin, "Authorization", Basic(user, password), attributes);

    internal static string Basic(string user, string password) =>
        "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{password}"));

    /// <summary>The headers for a URL, the most specific first.</summary>
    internal IEnumerable<Header> For(WebUrl url, OriginAttributes attributes) => _isUsed ? Find(url, attributes) : [];

    private static IEnumerable<(WebUrl Origin, string Text)> Entries(SettingsSection net, string key, string form) =>
        net.List(key).Select((entry, index) =>
            entry.Split(' ', 2) is [var first, var text] && WebUrl.TryParse(first) is { IsHttp: true } origin &&
                text.Contains(':', StringComparison.Ordinal)
                ? (origin, text)
                : throw new SettingsException($"Item {index + 1} of actorstack.net.{key} must have the form {form}."));

    private IEnumerable<Header> Find(WebUrl url, OriginAttributes attributes) =>
        from origin in url.Scheme == "https" ? [url.Origin, url.WithScheme("http").Origin] : new[] { url.Origin }
        from owner in new[] { attributes, null }
        from header in _bound.GetValueOrDefault((origin, owner), [])
        select header;
}
