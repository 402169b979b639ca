using ActorStack.Net.Bodies;
using ActorStack.Net.Channels;
using ActorStack.Security.Loads;
using ActorStack.Web.Urls;

namespace ActorStack.Net.Protocols;

internal sealed class FileProtocolHandler : IProtocolHandler
{
    public string Scheme => "file";

    public ProtocolFlags Flags => ProtocolFlags.NoAuthority | ProtocolFlags.IsLocalFile | ProtocolFlags.IsLocalResource;

    public async ValueTask<ProtocolResponse> LoadAsync(LoadHop hop, CancellationToken cancellation)
    {
        var path = PathOf(hop.Url);

        // Opening can block, on a slow disk or a named pipe.
        var file = await Task.Run(() => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0), cancellation)
            .WaitAsync(cancellation);
        return new ProtocolResponse(
            ProtocolResponse.OkHead(TypeOf(path), file.CanSeek ? file.Length : null),
            new LimitedReader(new StreamBodyReader(file), hop.Limits.MaxBodyBytes, "file"));
    }

    /// <summary>The path of the file that a URL names. It throws if there is no such file.</summary>
    internal static string PathOf(WebUrl url)
    {
        var path = PercentEncoding.DecodeToString(url.Path);
        path = OperatingSystem.IsWindows() && path is ['/', _, ':', ..] ? path[1..] : path;
        return url.Host.Length == 0 && File.Exists(path)
            ? path
            : throw new LoadException(
                LoadError.NotFound, Directory.Exists(path) ? $"{path} is a folder." : $"There is no local file {path}.");
    }

    // Only the types that sniffing cannot find.
    internal static string? TypeOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".html" or ".htm" => "text/html",
        ".xhtml" or ".xht" => "application/xhtml+xml",
        ".xml" => "text/xml",
        ".svg" => "image/svg+xml",
        ".css" => "text/css",
        ".js" or ".mjs" => "text/javascript",
        ".json" => "application/json",
        ".txt" => "text/plain",
        _ => null,
    };
}
