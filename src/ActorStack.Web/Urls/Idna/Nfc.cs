namespace ActorStack.Web.Urls.Idna;

/// <summary>Normalization Form C. The framework's needs ICU, which ActorStack runs without.</summary>
internal static class Nfc
{
    private const int FirstSyllable = 0xAC00, FirstLead = 0x1100, FirstVowel = 0x1161, BeforeFirstTail = 0x11A7;
    private const int Leads = 19, Vowels = 21, Tails = 28;

    public static List<int> Normalize(IEnumerable<int> text)
    {
        var tables = UnicodeTables.Instance;
        var decomposed = tables.Decomposition.Apply(text);
        OrderMarks(decomposed, tables);

        var result = new List<int>(decomposed.Count);
        var starter = -1;
        foreach (var codePoint in decomposed)
        {
            var rank = tables.CombiningRank(codePoint);
            var reachesStarter = starter >= 0 && (starter == result.Count - 1 || tables.CombiningRank(result[^1]) < rank);
            if (reachesStarter && Compose(result[starter], codePoint, tables) is { } composite)
            {
                result[starter] = composite;
                continue;
            }

            starter = rank == 0 ? result.Count : starter;
            result.Add(codePoint);
        }

        return result;
    }

    private static void OrderMarks(List<int> text, UnicodeTables tables)
    {
        for (var i = 1; i < text.Count; i++)
        {
            var rank = tables.CombiningRank(text[i]);
            for (var j = i; rank != 0 && j > 0 && tables.CombiningRank(text[j - 1]) > rank; j--)
            {
                (text[j - 1], text[j]) = (text[j], text[j - 1]);
            }
        }
    }

    private static int? Compose(int first, int second, UnicodeTables tables) => (first, second) switch
    {
        ( >= FirstLead and < FirstLead + Leads, >= FirstVowel and < FirstVowel + Vowels) =>
            FirstSyllable + ((((first - FirstLead) * Vowels) + second - FirstVowel) * Tails),
        ( >= FirstSyllable and < FirstSyllable + (Leads * Vowels * Tails), > BeforeFirstTail and < BeforeFirstTail + Tails)
            when (first - FirstSyllable) % Tails == 0 => first + second - BeforeFirstTail,
        _ => tables.TryCompose(first, second, out var composite) ? composite : null,
    };
}
