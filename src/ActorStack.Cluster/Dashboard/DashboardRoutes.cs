using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ActorStack.Cluster.Dashboard;

/// <summary>Serves the dashboard's embedded files.</summary>
internal static class DashboardRoutes
{
    // Trusted Types make the browser refuse any assignment of markup, so text from a crawled page can only ever be text.
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    public static void Map(RouteGroupBuilder routes)
    {
        routes.MapGet("", (HttpResponse response) => Serve(response, "index.html"));
        routes.MapGet("dashboard/{name}", Serve);
    }

    private static IResult Serve(HttpResponse response, string name)
    {
        response.Headers.ContentSecurityPolicy = Policy;
        var type = Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => "text/javascript",
        };
        return typeof(DashboardRoutes).Assembly.GetManifestResourceStream($"dashboard/{name}") is { } file
            ? Results.Stream(file, $"{type}; charset=utf-8")
            : Results.NotFound();
    }
}
