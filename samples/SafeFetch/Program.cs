// Loads URLs that somebody else chose, as a link preview or a webhook sender has to.
//
//   dotnet run --project samples/SafeFetch -- https://example.org/
//
// Without arguments it shows what happens to good and bad URLs, on two loopback sites of its own.
using ActorStack.Core.Configuration;
using ActorStack.Net;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;

// The defaults already refuse private addresses and local files. A preview also wants small, quick answers.
var settings = StackSettings.Default.WithHocon($$"""
    actorstack.net {
      max-body-size = 1 MiB
      max-decoded-size = 4 MiB
      total-timeout = 30 s
      proxy.use-environment = {{(args.Length > 0 ? "on" : "off")}}
    }
    """);
await using var stack = await NetworkStack.StartAsync(settings);
if (args.Length > 0)
{
    await PreviewAsync(args);
    return;
}

await using var intranet = new FakeWeb().On("/", Reply.Text("for staff only"));
await using var site = new FakeWeb()
    .On("/", Reply.Html("<h1>Hello</h1>"))
    .On("/sly", Reply.Redirect(intranet.Url()))
    .On("/huge", Reply.Bytes(new byte[2 << 20]));

// One of the two stands in for a public site.
stack.Security.Guard.Open(WebUrl.Parse(site.Url()));
await PreviewAsync(
    [site.Url(), intranet.Url(), site.Url("/sly"), site.Url("/huge"), new Uri(typeof(Program).Assembly.Location).AbsoluteUri]);

// Code that already uses HttpClient gets the same protection from the handler.
using var client = new HttpClient(new StackHttpHandler(stack));
try
{
    Console.WriteLine(await client.GetStringAsync(site.Url("/sly")));
}
catch (HttpRequestException e) when (e.InnerException is LoadException load)
{
    Console.WriteLine($"HttpClient\n  {load.Failure}");
}

Console.WriteLine($"The intranet saw {intranet.Connections} connections.");

async Task PreviewAsync(string[] texts)
{
    foreach (var text in texts)
    {
        if (WebUrl.TryParse(text) is not { } url)
        {
            Console.WriteLine($"{text}\n  not a URL");
            continue;
        }

        // Anonymous, so that one user's URL never meets the cookies that another's has left.
        using var result = await stack.FetchAsync(new LoadRequest(url) { Flags = LoadFlags.Anonymous });
        var outcome = result.Failure?.ToString() ?? $"{result.Status}, {result.Body.Length} bytes of {result.ContentType?.Essence}";
        Console.WriteLine($"{url.WithoutCredentials()}\n  {outcome}");
    }
}
