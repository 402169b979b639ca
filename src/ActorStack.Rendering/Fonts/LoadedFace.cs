using HarfBuzzSharp;
using SkiaSharp;

namespace ActorStack.Rendering.Fonts;

/// <summary>The native objects of a face, shared by its sizes within one font cache.</summary>
internal sealed class LoadedFace : IDisposable
{
    private readonly SKData _data;

    private LoadedFace(SKData data, SKTypeface typeface, int index)
    {
        (_data, Typeface) = (data, typeface);
        using var blob = new Blob(data.Data, (int)data.Size, MemoryMode.ReadOnly);
        Shaping = new Face(blob, index);
        try
        {
            var file = new FontFile(data.Span, index);
            (WeightAxis, HasSmallCaps) = (file.WeightAxis(), file.HasSubstitutionFeature("smcp"u8));
        }
        catch (ArgumentOutOfRangeException)
        {
            // Both tables are optional, and HarfBuzz too ignores a broken one.
        }
    }

    public SKTypeface Typeface { get; }

    public Face Shaping { get; }

    public (int Min, int Max)? WeightAxis { get; }

    public bool HasSmallCaps { get; }

    /// <summary>How many fonts are made of it.</summary>
    public int Users { get; set; }

    public static LoadedFace? Load(FontFace face)
    {
        var data = face.Open();
        if (data is not null && SKTypeface.FromData(data, face.Index) is { } typeface)
        {
            return new LoadedFace(data, typeface, face.Index);
        }

        data?.Dispose();
        return null;
    }

    public void Dispose()
    {
        Shaping.Dispose();
        Typeface.Dispose();
        _data.Dispose();
    }
}
