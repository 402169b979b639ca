using SkiaSharp;

namespace ActorStack.Rendering.Fonts;

/// <summary>One face of a font file. It holds no native memory and never changes, so all renderers share it.</summary>
internal sealed class FontFace
{
    private const int FamilyId = 1, FullNameId = 4, PostScriptNameId = 6, TypographicFamilyId = 16;

    private readonly Func<SKData?> _open;

    private FontFace(Func<SKData?> open, FontFile file, int index)
    {
        (_open, Index) = (open, index);
        Families = file.Names(FamilyId, TypographicFamilyId);
        LocalNames = file.Names(FullNameId, PostScriptNameId);
        Traits = file.ReadTraits();
    }

    public int Index { get; }

    public IReadOnlyList<string> Families { get; }

    /// <summary>The names by which <c>local()</c> finds it.</summary>
    public IReadOnlyList<string> LocalNames { get; }

    public FaceTraits Traits { get; }

    public CharacterMap Characters => field ??= ReadCharacters();

    /// <summary>The faces of a file, of which there are none if it is not a font.</summary>
    /// <param name="open">Gives the file's bytes each time that they are needed, or null if it is gone.</param>
    public static List<FontFace> ReadAll(Func<SKData?> open)
    {
        var faces = new List<FontFace>();
        using var data = open();
        try
        {
            for (var i = 0; data is not null && i < FontFile.CountFaces(data.Span); i++)
            {
                faces.Add(new FontFace(open, new FontFile(data.Span, i), i));
            }
        }
        catch (ArgumentOutOfRangeException)
        {
            // A table that points outside its file: the faces read so far stand.
        }

        return faces;
    }

    public SKData? Open() => _open();

    private CharacterMap ReadCharacters()
    {
        using var data = _open();
        try
        {
            return data is null ? CharacterMap.Empty : CharacterMap.Read(new FontFile(data.Span, Index).Table("cmap"u8));
        }
        catch (ArgumentOutOfRangeException)
        {
            return CharacterMap.Empty;
        }
    }
}
