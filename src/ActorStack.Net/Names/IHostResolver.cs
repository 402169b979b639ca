using System.Net;

namespace ActorStack.Net.Names;

/// <summary>Looks host names up. The address guard judges whatever it answers.</summary>
public interface IHostResolver
{
    /// <summary>The addresses of a name, best first; none if it has none.</summary>
    ValueTask<IReadOnlyList<IPAddress>> ResolveAsync(string host, CancellationToken cancellation);
}
