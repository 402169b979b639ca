using ActorStack.Core.Expiration;
using ActorStack.Core.Ownership;

namespace ActorStack.Rendering.Fonts;

/// <summary>
/// The fonts of one renderer. A font that nothing refers to stays for three generations of ten seconds, in which a look-up revives it;
/// then its native memory is freed. Not thread-safe.
/// </summary>
internal sealed class FontCache : IDisposable
{
    public const int Generations = 3;
    public static readonly TimeSpan GenerationPeriod = TimeSpan.FromSeconds(10);

    /// <summary>More unused fonts than this count as memory pressure.</summary>
    private const int MaxUnusedFonts = 512;

    private readonly Dictionary<FontKey, Font> _fonts = [];
    private readonly Dictionary<FontFace, LoadedFace> _faces = [];
    private readonly ExpirationTracker<Font> _unused;
    private bool _isShutDown;

    /// <summary>A cache without a timer, whose unused fonts go only under pressure or at its end.</summary>
    public FontCache() => _unused = new ExpirationTracker<Font>(Generations, Destroy);

    /// <param name="clock">The source of the timer.</param>
    /// <param name="runAsOwner">Brings the timer's work to the thread that owns the cache.</param>
    public FontCache(TimeProvider clock, Action<Action> runAsOwner) =>
        _unused = new ExpirationTracker<Font>(Generations, Destroy, GenerationPeriod, clock, runAsOwner);

    public int Count => _fonts.Count;

    /// <summary>Finds or makes a font, and counts one reference to it. Null means that the face's file cannot be used.</summary>
    public Font? Acquire(FontKey key)
    {
        if (!_fonts.TryGetValue(key, out var font))
        {
            if ((_faces.GetValueOrDefault(key.Face) ?? LoadedFace.Load(key.Face)) is not { } face)
            {
                return null;
            }

            face.Users++;
            _faces[key.Face] = face;
            _fonts[key] = font = new Font(key, face);
        }
        else if (font.Expiration.IsTracked)
        {
            _unused.Remove(font);
        }

        font.References++;
        Owners.Count(font, "font", key.Face.Families is [var family, ..] ? family : "");
        return font;
    }

    public void Release(Font font)
    {
        Owners.Release(font);
        if (--font.References == 0)
        {
            _unused.Add(font);
            if (_isShutDown || _unused.Count > MaxUnusedFonts)
            {
                FreeUnused();
            }
        }
    }

    /// <summary>The answer to memory pressure.</summary>
    public void FreeUnused() => _unused.AgeAllGenerations();

    /// <summary>Frees the unused fonts now, and each of the others when it is released.</summary>
    public void Dispose()
    {
        _isShutDown = true;
        FreeUnused();
        _unused.Dispose();
    }

    private void Destroy(Font font)
    {
        _unused.Remove(font);
        _fonts.Remove(font.Key);
        font.Dispose();
        if (--font.Face.Users == 0)
        {
            _faces.Remove(font.Key.Face);
            font.Face.Dispose();
        }
    }
}
