using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using ActorStack.Core.Configuration;
using ActorStack.Pages.Pictures;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;
using SkiaSharp;

namespace ActorStack.Benchmarks.Rendering;

/// <summary>Two pages that must look the same. The paths are from the suite's folder.</summary>
internal sealed record Reftest(string Area, string Test, string Reference);

/// <param name="Pair">What was run.</param>
/// <param name="Problem">Null for a pass.</param>
/// <param name="Test">The test's picture, kept only for a failure.</param>
/// <param name="Reference">The reference's picture, likewise.</param>
internal sealed record ReftestOutcome(
    Reftest Pair, string Problem, ReadOnlyMemory<byte> Test = default, ReadOnlyMemory<byte> Reference = default);

/// <summary>Runs pairs of web-platform-tests at 800x600. A pair passes when every pixel is equal and the reference is not blank.</summary>
internal static class ReftestSuite
{
    public static List<Reftest> ReadManifest(string folder) =>
        [.. File.ReadLines(Path.Combine(folder, "manifest.tsv")).Select(line => line.Split('\t'))
            .Select(row => new Reftest(row[0], row[1], row[2]))];

    public static async Task<ReftestOutcome[]> RunAsync(string folder, IReadOnlyList<Reftest> pairs, bool useSystemFonts)
    {
        var settings = StackSettings.Default.With("render.viewport", "800x600").With("render.system-fonts", useSystemFonts ? "on" : "off");
        await using var web = new FakeWeb().Otherwise(request => Serve(folder, request.Target));
        await using var host = await RenderHost.StartAsync(settings, ["127.0.0.1"]);
        var references = new ConcurrentDictionary<string, Lazy<Task<(RenderResult Result, bool IsBlank)>>>();
        return await host.MapAsync(pairs, async pair =>
        {
            var test = await RenderAsync(pair.Test);
            var (reference, isBlank) = await references.GetOrAdd(pair.Reference, path => new(() => RenderReferenceAsync(path))).Value;
            var problem = (test.Failure ?? reference.Failure) is { } failure
                ? $"{failure} {failure.Cause?.StackTrace?.Split('\n')[0].Trim()}"
                : isBlank ? "the reference is blank"
                : test.Png.Span.SequenceEqual(reference.Png.Span) ? null
                : $"{Pictures.CountDifferences(test.Png, reference.Png)} pixels differ";
            return problem is null ? new ReftestOutcome(pair, null) : new ReftestOutcome(pair, problem, test.Png, reference.Png);
        });

        Task<RenderResult> RenderAsync(string path) => host.RenderAsync(WebUrl.Parse(web.Url("/" + path)));

        async Task<(RenderResult, bool)> RenderReferenceAsync(string path)
        {
            var result = await RenderAsync(path);
            using var picture = result.Failure is null ? SKBitmap.Decode(result.Png.Span) : null;
            return (result, picture is null || !MemoryMarshal.Cast<byte, uint>(picture.GetPixelSpan()).ContainsAnyExcept(uint.MaxValue));
        }
    }

    private static Reply Serve(string folder, string target)
    {
        var path = Path.Join(folder, Uri.UnescapeDataString(target.Split('?')[0]));
        if (!File.Exists(path))
        {
            return Reply.Status(404);
        }

        var headers = File.Exists(path + ".headers")
            ? File.ReadLines(path + ".headers").Select(line => line.Split(':', 2)).Where(header => header.Length == 2).ToList()
            : [];
        var type = Path.GetExtension(path) switch
        {
            _ when headers.Exists(header => header[0].Equals("Content-Type", StringComparison.OrdinalIgnoreCase)) => null,
            ".html" or ".htm" => "text/html",
            ".xht" or ".xhtml" => "application/xhtml+xml",
            ".xml" => "application/xml",
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => null,
        };
        return headers.Aggregate(
            Reply.Bytes(File.ReadAllBytes(path), type), (reply, header) => reply.WithHeader(header[0], header[1].Trim()));
    }
}
