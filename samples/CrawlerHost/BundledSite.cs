using ActorStack.TestKit.Servers;

namespace CrawlerHost;

/// <summary>Serves the folder <c>site</c> on loopback, so that the sample works without a network.</summary>
internal static class BundledSite
{
    public static FakeWeb Serve()
    {
        var root = Path.Combine(AppContext.BaseDirectory, "site");
        var web = new FakeWeb().On("/guide", Reply.Redirect("/guide/", 301));
        foreach (var file in Directory.EnumerateFiles(root, "*", SearchOption.AllDirectories))
        {
            var path = "/" + Path.GetRelativePath(root, file).Replace('\\', '/').Replace("index.html", "", StringComparison.Ordinal);
            web.On(path, Reply.Bytes(File.ReadAllBytes(file), Path.GetExtension(file) switch
            {
                ".html" => "text/html; charset=utf-8",
                ".css" => "text/css",
                ".json" => "application/json",
                ".svg" => "image/svg+xml",
                _ => "text/plain",
            }));
        }

        return web;
    }
}
