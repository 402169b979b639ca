using System.Collections.Concurrent;
using ActorStack.Core.Configuration;
using ActorStack.Crawler;
using ActorStack.Net;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Net.Names;
using ActorStack.Security.ContentPolicies;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;
using Akka.Actor;
using Akka.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ActorStack.Hosting.Tests;

public sealed class HostingTests
{
    private readonly HostApplicationBuilder _builder = Host.CreateEmptyApplicationBuilder(null);

    [Fact]
    public async Task An_http_client_gets_the_hosts_settings_and_content_policies()
    {
        await using var site = new FakeWeb().Otherwise(request => Reply.Text($"{request["User-Agent"]} {request["Accept-Language"]}"));
        _builder.Configuration.AddInMemoryCollection(
        [
            new("ActorStack:net:allow-net:0", "127.0.0.0/8"),
            new("ActorStack:Net:User-Agent", "Weak"),
            new("ActorStack:net:accept-language", "de"),
        ]);
        _builder.Services.AddActorStack(options => options.Settings["net.user-agent"] = ["Strong"])
            .AddSingleton<IContentPolicy, NoSecrets>();
        _builder.Services.AddHttpClient("web").ConfigurePrimaryHttpMessageHandler<StackHttpHandler>();
        using var host = _builder.Build();
        await host.StartAsync();

        using var client = host.Services.GetRequiredService<IHttpClientFactory>().CreateClient("web");

        Assert.Equal("Strong de", await client.GetStringAsync(site.Url()));
        await Assert.ThrowsAsync<HttpRequestException>(() => client.GetStringAsync(site.Url("/secret")));
        Assert.Equal(["/"], site.Targets);
    }

    [Fact]
    public void Settings_are_read_as_an_appsettings_file_spells_them_and_a_plain_provider_can_be_disposed()
    {
        var json = """
            { "ActorStack": { "Net": { "UserAgent": "Bot", "AcceptLanguage": "", "AllowNet": [], "Dns": {}, "Http2": false } } }
            """u8;
        var configuration = new ConfigurationBuilder().AddJsonStream(new MemoryStream(json.ToArray())).Build();
        using var services = new ServiceCollection().AddSingleton<IConfiguration>(configuration).AddActorStack().BuildServiceProvider();

        var options = services.GetRequiredService<NetworkStack>().Options;

        Assert.Equal(("Bot", "", false), (options.UserAgent, options.AcceptLanguage, options.Http2));
    }

    [Fact]
    public async Task A_policy_may_take_the_stack_and_one_that_refuses_everything_leaves_it_healthy()
    {
        _builder.Services.AddActorStack().AddSingleton<IContentPolicy, RefuseAll>();
        using var host = _builder.Build();
        await Task.Run(() => host.StartAsync()).WaitAsync(TimeSpan.FromMinutes(2));

        using var refused = await host.Services.GetRequiredService<NetworkStack>().FetchAsync("about:blank");

        Assert.Equal("actorstack", refused.Failure.Reason);
        Assert.Equal(HealthStatus.Healthy, (await host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Status);
    }

    [Fact]
    public async Task A_test_can_replace_the_settings_and_the_resolver_and_a_client_can_keep_no_cookies()
    {
        await using var site = new FakeWeb().Otherwise(request => Reply.Text($"{request["Cookie"]}").WithHeader("Set-Cookie", "a=1"));
        _builder.Services.AddActorStack().AddHttpClient("web").ConfigurePrimaryHttpMessageHandler<StackHttpHandler>();
        _builder.Services.AddHttpClient("previews").ConfigurePrimaryHttpMessageHandler(services =>
            new StackHttpHandler(services.GetRequiredService<NetworkStack>())
            {
                Customize = load => load with { Flags = LoadFlags.Anonymous },
            });
        _builder.Services.AddSingleton(TestStack.Settings).AddSingleton<IHostResolver, LoopbackResolver>();
        using var host = _builder.Build();
        await host.StartAsync();

        Assert.Equal(("", "a=1", ""), (await GetAsync("web"), await GetAsync("web"), await GetAsync("previews")));

        Task<string> GetAsync(string client) =>
            host.Services.GetRequiredService<IHttpClientFactory>().CreateClient(client).GetStringAsync(site.Url("/", "shop.test"));
    }

    [Fact]
    public async Task The_stack_joins_the_hosts_actor_system_and_is_healthy_until_that_ends()
    {
        _builder.Services.AddActorStack().AddAkka("mine", (akka, services) => akka.WithActorStack(services));
        using var host = _builder.Build();
        await host.StartAsync();
        var (stack, health) = (host.Services.GetRequiredService<NetworkStack>(), host.Services.GetRequiredService<HealthCheckService>());

        Assert.Same(host.Services.GetRequiredService<ActorSystem>(), stack.System);
        Assert.Equal(stack.Channels, host.Services.GetRequiredService<IRequiredActor<NetworkStack>>().ActorRef);
        Assert.Equal("INFO", stack.System.Settings.LogLevel);
        Assert.Equal(HealthStatus.Healthy, (await health.CheckHealthAsync()).Status);
        await host.StopAsync();
        Assert.Equal(HealthStatus.Unhealthy, (await health.CheckHealthAsync()).Status);
    }

    [Fact]
    public async Task A_crawl_logs_to_the_hosts_loggers()
    {
        using var folder = new TempFolder();
        await using var site = new FakeWeb().On("/robots.txt", Reply.Text("User-agent: *\nDisallow: /"));
        using var log = new Log();
        _builder.Logging.AddProvider(log);
        _builder.Services.AddActorStack();
        using var host = _builder.Build();
        await host.StartAsync();

        await Crawl.RunAsync(
            host.Services.GetRequiredService<NetworkStack>(),
            new CrawlRequest(folder.Path) { Seeds = [new(WebUrl.Parse(site.Url()), true)] });

        await Eventually.TrueAsync(() => log.Lines.Any(line => line.Contains(site.Url(), StringComparison.Ordinal)));
        Assert.Contains(log.Lines, line => line.Contains("robots", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("ActorStack:net:user-agnt", "Did you mean actorstack.net.user-agent?")]
    [InlineData("ActorStack:net:max-redirects", "(from ActorStack:net:max-redirects) must be")]
    public async Task A_bad_setting_stops_the_start(string key, string message)
    {
        _builder.Configuration.AddInMemoryCollection([new(key, "many")]);
        _builder.Services.AddActorStack();
        using var host = _builder.Build();

        Assert.Contains(message, (await Assert.ThrowsAsync<SettingsException>(() => host.StartAsync())).Message);
    }

    [Fact]
    public async Task An_actor_system_without_the_dispatchers_is_explained()
    {
        _builder.Services.AddActorStack().AddAkka("mine", _ => { });
        using var host = _builder.Build();

        Assert.Contains("WithActorStack", (await Assert.ThrowsAsync<SettingsException>(() => host.StartAsync())).Message);
    }

    private sealed class NoSecrets : IContentPolicy
    {
        public ValueTask<PolicyAnswer> ShouldLoadAsync(PolicyRequest request, CancellationToken cancellation) =>
            new(request.Url.Path == "/secret" ? new PolicyAnswer(PolicyCode.RejectRequest) : PolicyAnswer.Accept);
    }

    private sealed class RefuseAll(NetworkStack stack) : IContentPolicy
    {
        public ValueTask<PolicyAnswer> ShouldLoadAsync(PolicyRequest request, CancellationToken cancellation) =>
            new(new PolicyAnswer(PolicyCode.RejectRequest, stack.System.Name));
    }

    private sealed class Log : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        void ILogger.Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
            Lines.Enqueue(formatter(state, exception));

        public void Dispose()
        {
        }
    }
}
