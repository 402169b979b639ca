namespace ActorStack.Core.Text;

/// <summary>Finds what a misspelt word was meant to be.</summary>
internal static class Spelling
{
    private const int MostEdits = 3;

    public static string? Nearest(string word, IEnumerable<string> candidates) => candidates
        .Where(candidate => Math.Abs(candidate.Length - word.Length) <= MostEdits)
        .Select(candidate => (Word: candidate, Edits: EditDistance(word, candidate)))
        .Where(match => match.Edits <= MostEdits)
        .OrderBy(match => match.Edits)
        .ThenBy(match => match.Word, StringComparer.Ordinal)
        .Select(match => match.Word)
        .FirstOrDefault();

    private static int EditDistance(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var i = 1; i < row.Length; i++)
            {
                var replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
                diagonal = row[i];
                row[i] = Math.Min(replaced, Math.Min(row[i], row[i - 1]) + 1);
            }
        }

        return row[^1];
    }
}
