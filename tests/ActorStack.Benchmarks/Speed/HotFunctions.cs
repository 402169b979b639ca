using System.CommandLine;
using System.Text;
using ActorStack.Archives.Warc;
using ActorStack.Core.Buffers;
using ActorStack.Crawler.Frontier;
using ActorStack.Crawler.Results;
using ActorStack.Crawler.Scanning;
using ActorStack.Net.Http;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace ActorStack.Benchmarks.Speed;

/// <summary>What a crawl does for each link and each page. The page is java.util.ArrayList from Debian's openjdk-17-doc.</summary>
[MemoryDiagnoser]
public class HotFunctions : IDisposable
{
    private readonly WebUrl _url = WebUrl.Parse("https://docs.example.org/api/java.base/java/util/ArrayList.html");
    private readonly MimeType _html = MimeType.Parse("text/html");
    private readonly byte[] _page = File.ReadAllBytes("/usr/share/doc/openjdk-17-jre-headless/api/java.base/java/util/ArrayList.html");
    private readonly byte[] _head = Encoding.ASCII.GetBytes(
        "HTTP/1.1 200 OK\r\nServer: nginx\r\nContent-Type: text/html\r\nContent-Length: 9\r\nETag: \"1\"\r\n\r\n");
    private readonly SeenFilter _seen = new();
    private readonly ByteSpool _body = new();

    public HotFunctions() => _body.Write(_page);

    public static Command Create()
    {
        var command = new Command("functions", "Times the crawl's hot functions with BenchmarkDotNet.");
        var config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
        command.SetAction(_ => BenchmarkRunner.Run<HotFunctions>(config).HasCriticalValidationErrors ? 1 : 0);
        return command;
    }

    [Benchmark]
    public WebUrl ResolveLink() => WebUrl.TryParse("../lang/Object.html", _url);

    [Benchmark]
    public bool AskSeenFilter() => _seen.HasAccepted(UrlKey.Of(_url.Href, 1), UrlKind.Page, 1);

    [Benchmark]
    public ResponseHead ParseHead() => ResponseHead.Parse(_head);

    [Benchmark]
    public int ScanPage() => LinkScanner.Scan(_page, _html, _url, "ActorStack").Links.Count;

    [Benchmark]
    public void DigestAndCompressPage() =>
        WarcEncoder.Encode(new HttpCapture(_url, default, _head, _head, _body, WarcDigest.Of([], _body)), compressionLevel: 1).Dispose();

    public void Dispose()
    {
        _body.Dispose();
        GC.SuppressFinalize(this);
    }
}
