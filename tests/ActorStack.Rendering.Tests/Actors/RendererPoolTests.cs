using ActorStack.Core.Configuration;
using ActorStack.Rendering.Actors;
using ActorStack.Rendering.Fonts;
using Akka.Actor;
using Microsoft.Extensions.Time.Testing;

namespace ActorStack.Rendering.Tests.Actors;

public sealed class RendererPoolTests : IAsyncLifetime
{
    private readonly ActorSystem _system = ActorSystem.Create("test", StackSettings.Default.AkkaConfig);
    private readonly FakeTimeProvider _clock = new();
    private RendererPool _pool;

    public async ValueTask InitializeAsync() => _pool = await RendererPool.StartAsync(_system, 2, _clock);

    [Fact]
    public async Task Each_renderer_has_a_thread_of_the_rendering_dispatcher_and_a_font_cache_of_its_own()
    {
        var seen = await Task.WhenAll(
            new[] { _pool.Choose(), _pool.Choose() }.Select(renderer => renderer.RunAsync(tools => (Thread.CurrentThread, tools.Fonts))));
        Assert.All(seen, renderer => Assert.Contains(RenderingActor.Dispatcher, renderer.CurrentThread.Name));
        Assert.NotSame(seen[0].CurrentThread, seen[1].CurrentThread);
        Assert.NotSame(seen[0].Fonts, seen[1].Fonts);
    }

    [Fact]
    public async Task A_failed_job_restarts_its_renderer_and_the_jobs_behind_it_still_run()
    {
        var renderer = _pool.Choose();
        var before = renderer.RunAsync(tools => tools.Fonts);
        var failed = renderer.RunAsync<int>(_ => throw new InvalidOperationException());
        var after = renderer.RunAsync(tools => tools.Fonts);
        await Assert.ThrowsAsync<InvalidOperationException>(() => failed);
        Assert.NotSame(await before, await after);
    }

    [Fact]
    public async Task The_actor_expires_the_fonts_of_a_finished_page()
    {
        var renderer = _pool.Choose();
        var fonts = await renderer.RunAsync(tools => new FontSet(tools.Fonts, FontCatalog.Bundled));
        await renderer.RunAsync(_ => fonts.GetGroup([], new FontStyle(16)));
        renderer.Release([fonts]);
        var counts = new List<int>();
        for (var i = 0; i <= FontCache.Generations; i++)
        {
            counts.Add(await renderer.RunAsync(tools => tools.Fonts.Count));
            _clock.Advance(FontCache.GenerationPeriod);
        }

        Assert.Equal([1, 1, 1, 0], counts);
    }

    [Fact]
    public async Task A_job_for_a_stopped_pool_fails_and_does_not_hang()
    {
        await _pool.DisposeAsync();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => _pool.Choose().RunAsync(_ => 1));
    }

    public async ValueTask DisposeAsync() => await _system.Terminate();
}
