using System.Text;
using SkiaSharp;

namespace ActorStack.Rendering.Fonts;

/// <summary>Reads what choosing a font needs from an OpenType file or collection, without handing the file to native code.</summary>
internal readonly ref struct FontFile
{
    private const int MaxFacesInCollection = 256;

    private readonly ReadOnlySpan<byte> _data;
    private readonly int _directory;

    public FontFile(ReadOnlySpan<byte> data, int index)
    {
        _data = data;
        _directory = data.StartsWith("ttcf"u8) ? data.I32(12 + (4 * index)) : 0;
    }

    public static int CountFaces(ReadOnlySpan<byte> data) => data.StartsWith("ttcf"u8) ? Math.Min(data.I32(8), MaxFacesInCollection) : 1;

    /// <summary>The table with this tag, or nothing.</summary>
    public ReadOnlySpan<byte> Table(ReadOnlySpan<byte> tag)
    {
        for (int i = 0, count = _data.U16(_directory + 4); i < count; i++)
        {
            var entry = _data[(_directory + 12 + (16 * i))..];
            if (entry.StartsWith(tag))
            {
                return _data.Slice(entry.I32(8), entry.I32(12));
            }
        }

        return default;
    }

    /// <summary>Every spelling of the given entries of the naming table.</summary>
    public string[] Names(params ReadOnlySpan<int> ids)
    {
        var table = Table("name"u8);
        var names = new List<string>();
        for (var i = 0; !table.IsEmpty && i < table.U16(2); i++)
        {
            var record = table[(6 + (12 * i))..];
            if (ids.Contains(record.U16(6)))
            {
                var bytes = table.Slice(table.U16(4) + record.U16(10), record.U16(8));
                var name = (record.U16(0) == 1 ? Encoding.Latin1 : Encoding.BigEndianUnicode).GetString(bytes);
                if (!names.Contains(name))
                {
                    names.Add(name);
                }
            }
        }

        return [.. names];
    }

    public FaceTraits ReadTraits()
    {
        ReadOnlySpan<float> widths = [50, 62.5f, 75, 87.5f, 100, 112.5f, 125, 150, 200];
        var os2 = Table("OS/2"u8);
        var style = Table("head"u8).U16(44);
        var weight = os2.Length >= 8 ? os2.U16(4) : (style & 1) != 0 ? 700 : 400;
        var stretch = os2.Length >= 8 && os2.U16(6) is >= 1 and <= 9 ? widths[os2.U16(6) - 1] : 100;
        var isItalic = (style & 2) != 0 || (os2.Length >= 64 && (os2.U16(62) & 0x201) != 0);
        return new FaceTraits(WeightAxis() ?? (weight, weight), (stretch, stretch), isItalic);
    }

    /// <summary>The range of a variable font's weight axis.</summary>
    public (int Min, int Max)? WeightAxis()
    {
        var table = Table("fvar"u8);
        for (var i = 0; !table.IsEmpty && i < table.U16(8); i++)
        {
            var axis = table[(table.U16(4) + (i * table.U16(10)))..];
            if (axis.StartsWith("wght"u8) && axis.I16(4) <= axis.I16(12))
            {
                return (axis.I16(4), axis.I16(12));
            }
        }

        return null;
    }

    public bool HasSubstitutionFeature(ReadOnlySpan<byte> tag)
    {
        var table = Table("GSUB"u8);
        var features = table.IsEmpty ? default : table[table.U16(6)..];
        for (var i = 0; !features.IsEmpty && i < features.U16(0); i++)
        {
            if (features[(2 + (6 * i))..].StartsWith(tag))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Maps a file into memory, or gives null where it cannot be read.</summary>
    public static SKData? Map(string path) => SKData.Create(path) is { IsEmpty: false } data ? data : null;
}
