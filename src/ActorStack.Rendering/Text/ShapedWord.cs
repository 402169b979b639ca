using System.Globalization;
using System.Text;
using HarfBuzzSharp;
using Buffer = HarfBuzzSharp.Buffer;

namespace ActorStack.Rendering.Text;

/// <summary>The glyphs of a stretch of one script in one font: a record for each character, and the details in logical order.</summary>
internal sealed record ShapedWord(CompressedGlyph[] Glyphs, DetailedGlyph[] Details)
{
    /// <summary>The scale to give HarfBuzz. It is finer than a run's units, so that only the result is rounded.</summary>
    public const int ShapingUnitsPerPixel = 16384;

    public static ShapedWord Shape(Font font, Feature[] features, Buffer buffer, ReadOnlySpan<char> context, Range word, bool rightToLeft)
    {
        var text = context[word];
        buffer.ClearContents();
        buffer.AddUtf16(context, word.Start.Value, text.Length);
        buffer.Direction = rightToLeft ? Direction.RightToLeft : Direction.LeftToRight;
        buffer.GuessSegmentProperties();
        font.Shape(buffer, features);
        if (rightToLeft)
        {
            buffer.Reverse();
        }

        var glyphs = MarkClusters(text);
        List<DetailedGlyph>? details = null;
        var infos = buffer.GetGlyphInfoSpan();
        var positions = buffer.GetGlyphPositionSpan();
        for (int first = 0, end; first < infos.Length; first = end)
        {
            var (character, isMissing) = ((int)infos[first].Cluster - word.Start.Value, false);
            for (end = first; end < infos.Length && infos[end].Cluster == infos[first].Cluster; end++)
            {
                isMissing |= infos[end].Codepoint == 0;
            }

            var (count, isClusterStart) = (Math.Min(end - first, ushort.MaxValue), glyphs[character].IsClusterStart);
            if (count == 1 && isClusterStart && !isMissing && Detail(infos[first], positions[first]) is
                { Advance: >= 0 and <= CompressedGlyph.MaxSimpleAdvance, XOffset: 0, YOffset: 0 } simple)
            {
                glyphs[character] = CompressedGlyph.ForSimple(simple.Glyph, simple.Advance);
                continue;
            }

            glyphs[character] = CompressedGlyph.ForDetails(count, isClusterStart, isMissing);
            for (var i = first; i < first + count; i++)
            {
                (details ??= []).Add(Detail(infos[i], positions[i]));
            }
        }

        return new ShapedWord(glyphs, details?.ToArray() ?? []);
    }

    private static CompressedGlyph[] MarkClusters(ReadOnlySpan<char> text)
    {
        var glyphs = new CompressedGlyph[text.Length];
        var isAscii = Ascii.IsValid(text);
        glyphs.AsSpan().Fill(CompressedGlyph.ForContinuation(isClusterStart: isAscii));
        for (var i = 0; !isAscii && i < text.Length; i += StringInfo.GetNextTextElementLength(text[i..]))
        {
            glyphs[i] = CompressedGlyph.ForContinuation(isClusterStart: true);
        }

        return glyphs;
    }

    private static DetailedGlyph Detail(in GlyphInfo info, in GlyphPosition position) =>
        new((ushort)info.Codepoint, ToUnits(position.XAdvance), ToUnits(position.XOffset), -ToUnits(position.YOffset));

    private static int ToUnits(int value) => (int)Math.Round(value * ((double)CompressedGlyph.UnitsPerPixel / ShapingUnitsPerPixel));
}
