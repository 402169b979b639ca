using System.Globalization;
using ActorStack.Rendering.Text;

namespace ActorStack.Rendering.Tests.Text;

public sealed class UnicodeConformanceTests
{
    private static readonly Dictionary<string, char> CharacterOfClass = (
        "L:a R:\u05D0 AL:\u0627 EN:1 ES:+ ET:$ AN:\u0660 CS:, NSM:\u0300 BN:\u00AD B:\u2029 S:\t WS:\u2003 ON:! " +
        "LRE:\u202A LRO:\u202D RLE:\u202B RLO:\u202E PDF:\u202C LRI:\u2066 RLI:\u2067 FSI:\u2068 PDI:\u2069")
        .Split(' ').ToDictionary(entry => entry[..^2], entry => entry[^1]);

    [Fact]
    public void Every_case_of_BidiCharacterTest_gets_its_levels_and_order()
    {
        var cases = Lines("BidiCharacterTest.txt").Select(line => line.Split(';')).ToList();
        Assert.True(cases.Count > 90_000);
        Assert.Empty(cases.Where(fields =>
        {
            var text = string.Concat(fields[0].Split(' ').Select(Character));
            return !Resolves(text, fields[1] == "2" ? null : Number(fields[1]), Words(fields[3]), Words(fields[4]), out var level)
                || level != Number(fields[2]);
        }).Take(10));
    }

    [Fact]
    public void Every_case_of_BidiTest_gets_its_levels_and_order()
    {
        var (levels, order, failures, count) = (Array.Empty<string>(), Array.Empty<string>(), new List<string>(), 0);
        foreach (var line in Lines("BidiTest.txt"))
        {
            levels = line.StartsWith("@Levels:", StringComparison.Ordinal) ? Words(line[8..]) : levels;
            order = line.StartsWith("@Reorder:", StringComparison.Ordinal) ? Words(line[9..]) : order;
            if (line.Split(';') is [var classes, var directions])
            {
                var text = string.Concat(Words(classes).Select(name => CharacterOfClass[name]));
                foreach (var (bit, level) in new (int, int?)[] { (1, null), (2, 0), (4, 1) }.Where(
                    direction => (Number(directions) & direction.Item1) != 0))
                {
                    count++;
                    failures.AddRange(Resolves(text, level, levels, order, out _) ? [] : [$"{classes} ({bit})"]);
                }
            }
        }

        Assert.True(count > 700_000);
        Assert.Empty(failures.Take(10));
    }

    [Fact]
    public void Every_case_of_LineBreakTest_breaks_where_it_says()
    {
        var cases = Lines("auxiliary/LineBreakTest.txt").Select(Words).ToList();
        Assert.True(cases.Count > 7000);
        Assert.Empty(cases.Where(words =>
        {
            var characters = words[..^1].Chunk(2).Select(pair => (Breaks: pair[0] == "÷", Text: Character(pair[1]))).ToList();
            var expected = characters.SelectMany(character => character.Text.Select((_, unit) => character.Breaks && unit == 0)).ToArray();
            var actual = new bool[expected.Length];
            UnicodeLineBreaks.Find(string.Concat(characters.Select(character => character.Text)), actual);
            return !actual.SequenceEqual(expected);
        }).Select(words => string.Join(' ', words)).Take(10));
    }

    [Theory]
    [InlineData("see |/usr/share/doc |now", WordBreaking.Normal)]
    [InlineData("well-|known |-5 |a-|1 |why?|not", WordBreaking.Normal)]
    [InlineData("f(x)|[0] |! |a\u00A0b |soft\u00ADhyphen", WordBreaking.Normal)]
    [InlineData("日|本|語。|「で|す」", WordBreaking.Normal)]
    [InlineData("日本語。|です", WordBreaking.KeepAll)]
    [InlineData("a|b|c. |d", WordBreaking.BreakAll)]
    [InlineData("e\u0301|.| |b", WordBreaking.Anywhere)]
    [InlineData("a|\uFFFC|b\n|c", WordBreaking.Normal)]
    public void Pages_break_as_in_browsers(string marked, object mode)
    {
        var text = marked.Replace("|", "", StringComparison.Ordinal);
        var breaks = new bool[text.Length];
        LineBreaker.FindBreaks(text, breaks, (WordBreaking)mode);
        Assert.Equal(marked, string.Concat(text.Select((character, i) => breaks[i] ? $"|{character}" : $"{character}")));
    }

    [Fact]
    public void Both_halves_of_a_surrogate_pair_get_one_level()
    {
        const string Text = "a \U00010900\U00010901 b";
        var levels = new byte[Text.Length];
        Assert.True(Bidi.HasRightToLeft(Text));
        Bidi.Resolve(Text, 0, levels);
        Assert.Equal([0, 0, 1, 1, 1, 1, 0, 0], levels);
    }

    private static bool Resolves(string text, int? direction, string[] expectedLevels, string[] expectedOrder, out int paragraphLevel)
    {
        var levels = new byte[text.Length];
        paragraphLevel = Bidi.Resolve(text, direction, levels);
        var kept = Enumerable.Range(0, text.Length).Where(i => expectedLevels[i] != "x").ToArray();
        var order = new int[kept.Length];
        Bidi.Reorder(Array.ConvertAll(kept, i => levels[i]), order);
        return Array.TrueForAll(kept, i => levels[i] == Number(expectedLevels[i]))
            && order.Select(i => kept[i]).SequenceEqual(expectedOrder.Select(Number));
    }

    private static IEnumerable<string> Lines(string name) =>
        File.ReadLines(Require.Installed($"/usr/share/unicode/{name}", "unicode-data")).Select(line => line.Split('#')[0])
            .Where(line => line.Length > 0);

    private static string[] Words(string text) => text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static string Character(string hex) =>
        Convert.ToInt32(hex, 16) is var code && code <= char.MaxValue ? $"{(char)code}" : char.ConvertFromUtf32(code);
}
