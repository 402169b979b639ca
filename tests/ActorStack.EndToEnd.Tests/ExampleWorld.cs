using System.IO.Compression;
using System.Text.RegularExpressions;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;

namespace ActorStack.EndToEnd.Tests;

/// <summary>The hosts and files that the documented commands name. Nothing but loopback can be reached from it.</summary>
public sealed class ExampleWorld : IAsyncDisposable
{
    private const string Page = """
        <!doctype html><title>Example</title><a href=/blog/>Blog</a>
        <form action=/ method=get><input id=user name=user><input id=password name=password type=password><button>Sign in</button></form>
        <a href=/logout>Sign out</a>
        """;

    private readonly TestCa _authority = new();
    private readonly TempFolder _template = new();
    private readonly FakeProxy _proxy = new(), _privateProxy = new("ann", "secret");
    private readonly FakeWeb _site;
    private readonly Lazy<Task> _prepared;
    private readonly Dictionary<string, string> _found = [];

    public ExampleWorld()
    {
        _site = new FakeWeb(_authority.Issue("127.0.0.1"))
            .Otherwise(_ => Reply.Html(Page).WithHeader("Cache-Control", "max-age=3600"))
            .On("/proxy.pac", Reply.Text("function FindProxyForURL(url, host) { return 'DIRECT'; }"))
            .On("/docs.zip", _ => Reply.Bytes(File.ReadAllBytes(_template["docs.zip"])).WithRanges());
        _prepared = new(PrepareAsync);
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(new IAsyncDisposable[] { _site, _proxy, _privateProxy }.Select(server => server.DisposeAsync().AsTask()));
        _template.Dispose();
    }

    internal async Task<TempFolder> CopyAsync()
    {
        await _prepared.Value;
        var copy = new TempFolder();
        (await ActorStackProcess.RunProgramAsync("cp", ["-r", _template["."], copy.Path])).Expect(0);
        return copy;
    }

    /// <summary>Starts a command line, of which only names of hosts, absolute paths and made-up ids are changed.</summary>
    internal ActorStackProcess Start(string command, string folder, int port)
    {
        (string Pattern, string Value)[] standIns =
        [
            (@"socks5h://\w+\.example", _proxy.Url("socks5h")), (@"http://ann:secret@proxy\.example:3128", _privateProxy.Url()),
            (@"http://config\.example|https://example\.org", _site.Url("")), (@"(?<= )example\.org", _site.EndPoint.ToString()),
            (":8700", $":{port}"), (@"node\d:8710", $"127.0.0.1:{port + 1}"), (@"postgres://\S+", "sqlite:store.sqlite"),
            ("file:///data", $"file://{folder}"), (" /(var/lib|mnt)/", " "), ("(?<= )hocon/|^tools/", $"{Require.RepositoryRoot}/$0"),
            (" DIR$", " cluster"), ("^curl ", "curl --silent --fail --noproxy '*' "),
                ("^actorstack leaks (?!--server)", $"$0--server http://127.0.0.1:{port} "),
            .. _found.Select(entry => (entry.Key, entry.Value)),
        ];
        var environment = new Dictionary<string, string>
        {
            ["PATH"] = $"{AppContext.BaseDirectory}:{Environment.GetEnvironmentVariable("PATH")}",
            ["PORT"] = $"{port}",
            ["ACTORSTACK_SERVER_LISTEN"] = $"127.0.0.1:{port}",
            ["ACTORSTACK_NET_ONLY_HOSTS"] = "127.0.0.1",
            ["ACTORSTACK_NET_ALLOW_NET"] = "127.0.0.1/32",
            ["ACTORSTACK_SECURITY_CA_FILES"] = _template["ca.pem"],
            ["ACTORSTACK_CRAWL_DELAY"] = "0",
        };
        var line = standIns.Aggregate(command, (text, standIn) => Regex.Replace(text, standIn.Pattern, standIn.Value));
        return new ActorStackProcess(Require.Program("bash", "bash"), ["-o", "pipefail", "-c", line], environment, folder);
    }

    private async Task PrepareAsync()
    {
        Array.ForEach(["curl", "dot", "jarsigner"], program => Require.Program(program, "curl, graphviz or default-jdk-headless"));
        File.Copy(Require.SharedData("conformance/crlite/gecko-v3/20200101-0-filter"), _template["20260624-0.filter"]);
        File.Copy(Require.SharedData("conformance/crlite/gecko-v3/20200101-1-filter.delta"), _template["20260624-1.filter.delta"]);
        _authority.WritePem(_template["ca.pem"]);
        _authority.Revoke(_authority.Issue("revoked.test"));
        _authority.WriteOneCrl(_template["onecrl.json"]);
        (string Name, string Text)[] files =
        [
            ("wiki.pem", TestCa.SelfSigned("wiki.test").ExportCertificatePem()), ("report.html", Page), ("seeds.txt", _site.Url()), ("urls.txt", _site.Url()),
            ("login.txt", $"open {_site.Url("/login")}\ntype [type=password] $SITE_PASSWORD\npress Enter\nexpect text Blog\n"),
            ("cookies.txt", "127.0.0.1\tFALSE\t/\tFALSE\t0\tk\t1\n"),
        ];
        Array.ForEach(files, file => File.WriteAllText(_template[file.Name], file.Text));
        Zip("docs.zip", ("index.html", "report.html"), ("readme.txt", "urls.txt"), ("docs/old.html", "report.html"));
        Zip("outer.zip", ("inner.zip", "docs.zip"));

        var printed = await RunAsync("""
            set -e
            actorstack crawl https://example.org/docs/ --out docs
            for copy in site monday tuesday; do cp -r docs $copy; done
            actorstack export site --format wacz --out site.wacz
            actorstack permissions add ads.example crawl deny --profile my-profile
            actorstack certs import onecrl.json --profile my-profile
            cp docs.zip app.jar
            keytool -genkeypair -keystore keys -storepass secret -alias me -keyalg EC -dname CN=Example >&2
            jarsigner -keystore keys -storepass secret app.jar me >&2
            actorstack certs list --profile my-profile | cut -f1
            keytool -exportcert -keystore keys -storepass secret -alias me | sha256sum | cut -c1-64
            """);
        (_found["(?<=certs remove )[0-9a-f]{16}"], _found[@"3f9a\.\.\."]) = (printed[0], printed[1]);
    }

    private async Task<string[]> RunAsync(string script)
    {
        using var process = Start(script, _template.Path, port: 0);
        return (await process.FinishAsync()).Expect(0).Output.Split('\n');
    }

    private void Zip(string name, params (string Entry, string File)[] entries)
    {
        using var zip = ZipFile.Open(_template[name], ZipArchiveMode.Create);
        Array.ForEach(entries, entry => zip.CreateEntryFromFile(_template[entry.File], entry.Entry));
    }
}
