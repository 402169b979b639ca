using System.Text.RegularExpressions;
using ActorStack.Rendering.Css.Syntax;
using ActorStack.Rendering.Style;

namespace ActorStack.Rendering.Css.Selectors;

/// <summary>The <c>:nth-*()</c> family: matches at positions step × n + offset among the siblings that count.</summary>
internal sealed partial class NthSelector(int step, int offset, bool fromEnd, bool sameType, Selector[]? filter)
{
    public static NthSelector? Parse(string function, Token[] formula, Selector[]? filter)
    {
        var text = string.Concat(formula.Select(token => token.Digits + token.Name));
        var match = Formula().Match(text switch { "odd" => "2n+1", "even" => "2n", _ => text });
        if (!match.Success || text.Length == 0)
        {
            return null;
        }

        var factor = match.Groups["step"];
        var step = !factor.Success ? 0 : int.TryParse(factor.Value, out var number) ? number : factor.Value == "-" ? -1 : 1;
        var offset = int.TryParse(match.Groups["offset"].Value, out number) ? number : 0;
        return new(step, offset, function.Contains("last"), function.Contains("type"), filter);
    }

    public bool Matches(StyledElement element)
    {
        long position = sameType ? element.PositionAmongType(fromEnd) : element.PositionAmongSiblings(fromEnd);
        if (filter is not null)
        {
            if (!element.MatchesRemembered(filter))
            {
                return false;
            }

            var counts = element.Parent?.Remember(this, static (parent, nth) => nth.CountMatches(parent)) ?? [0, 1];
            position = fromEnd ? counts[^1] - counts[element.Index] : counts[element.Index + 1];
        }

        return step == 0 ? position == offset : (position - offset) % step == 0 && (position - offset) / step >= 0;
    }

    /// <summary>For each child, and then for the end, how many of the children before it pass the filter.</summary>
    private int[] CountMatches(StyledElement parent)
    {
        var counts = new int[parent.LastChild!.Index + 2];
        foreach (var child in parent.Descendants(1))
        {
            counts[child.Index + 1] = counts[child.Index] + (child.MatchesRemembered(filter!) ? 1 : 0);
        }

        return counts;
    }

    [GeneratedRegex(@"^((?<step>[+-]?\d*)n(?<offset>[+-]\d+)?|(?<offset>[+-]?\d+))$")]
    private static partial Regex Formula();
}
