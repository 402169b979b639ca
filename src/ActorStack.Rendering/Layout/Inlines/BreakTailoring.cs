using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Inlines;

/// <summary>The departures from the usual break opportunities that <c>line-break</c> asks for in Chinese and Japanese text.</summary>
internal static class BreakTailoring
{
    public const string SmallKana = "ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶーｧｨｩｪｫｬｭｮｯｰㇰㇱㇲㇳㇴㇵㇶㇷㇸㇹㇺㇻㇼㇽㇾㇿ";
    private const string WaveDashes = "〜゠";
    private const string IterationMarks = "々〻ゝゞヽヾ";
    private const string LooseMarks = "‐–・：；･！？‼⁇⁈⁉％℃¢°‰′″℉﹪￠";
    private const string WidePrefixes = "№￥＄€￡￦﹩±";

    public static void Apply(ReadOnlySpan<char> text, Span<bool> breakBefore, LineBreak strictness, string language)
    {
        var isCjk = language.StartsWith("ja", StringComparison.OrdinalIgnoreCase)
            || language.StartsWith("zh", StringComparison.OrdinalIgnoreCase);
        for (var i = 1; i < text.Length; i++)
        {
            var (before, after) = (text[i - 1], text[i]);
            breakBefore[i] = strictness switch
            {
                LineBreak.Strict => breakBefore[i] && (before == ' ' || !SmallKana.Contains(after)),
                _ when isCjk && WaveDashes.Contains(after) => true,
                LineBreak.Loose when IterationMarks.Contains(after) || (after is '‥' or '…' && before is '‥' or '…') => true,
                LineBreak.Loose when isCjk =>
                    breakBefore[i] || (before >= '\u2E80' && LooseMarks.Contains(after)) || WidePrefixes.Contains(before),
                _ => breakBefore[i],
            };
        }
    }

    public static bool Applies(ComputedStyle style) => style.LineBreak is LineBreak.Loose or LineBreak.Normal or LineBreak.Strict;
}
