using ActorStack.Rendering.Fonts;
using Microsoft.Extensions.Time.Testing;

namespace ActorStack.Rendering.Tests.Fonts;

public sealed class FontCacheTests : IDisposable
{
    private static readonly FontKey Key = new(FontCatalog.Bundled.Standard[0], 16, 400, false, false, FontFeatures.None);

    private readonly FakeTimeProvider _clock = new();
    private readonly FontCache _cache;

    public FontCacheTests() => _cache = new FontCache(_clock, work => work());

    [Fact]
    public void A_font_lives_while_referenced_and_is_freed_twenty_to_thirty_seconds_later()
    {
        var font = _cache.Acquire(Key);
        Assert.Same(font, _cache.Acquire(Key));
        _cache.Release(font);
        Wait(60);
        _cache.Release(font);
        Wait(20);
        Assert.NotEqual(0, font.Skia.Handle);
        Wait(10);
        Assert.Equal((0, 0, 0, 0), (_cache.Count, font.Skia.Handle, font.Face.Typeface.Handle, font.Face.Shaping.Handle));
    }

    [Fact]
    public void A_look_up_revives_an_unused_font_with_its_shaped_words()
    {
        var font = _cache.Acquire(Key);
        var word = font.Shape("word", rightToLeft: false);
        _cache.Release(font);
        Wait(20);
        Assert.Same(word, _cache.Acquire(Key).Shape("word", rightToLeft: false));
        Wait(60);
        Assert.Equal(1, _cache.Count);
    }

    [Fact]
    public void Pressure_frees_the_unused_fonts_but_not_a_face_that_another_size_uses()
    {
        var (kept, unused) = (_cache.Acquire(Key), _cache.Acquire(Key with { Size = 20 }));
        _cache.Release(unused);
        _cache.FreeUnused();
        Assert.Equal((1, 0), (_cache.Count, unused.Skia.Handle));
        Assert.NotEqual(0, kept.Face.Typeface.Handle);
    }

    [Fact]
    public void A_font_that_outlives_its_cache_is_freed_when_its_document_ends()
    {
        var document = new FontSet(_cache, FontCatalog.Bundled);
        var group = document.GetGroup([], new FontStyle(16));
        _cache.Dispose();
        Assert.True(group.Shape("still here").GetAdvanceWidth(0, 10) > 0);
        document.Dispose();
        Assert.Equal(0, group.Primary.Skia.Handle);
    }

    public void Dispose() => _cache.Dispose();

    private void Wait(int seconds)
    {
        for (var i = 0; i < seconds; i++)
        {
            _clock.Advance(TimeSpan.FromSeconds(1));
        }
    }
}
