using ActorStack.Web.Data;

namespace ActorStack.Web.Urls.Idna;

/// <summary>Unicode data for IDNA, unpacked when the first host that is not ASCII is met.</summary>
internal sealed class UnicodeTables
{
    private static readonly Lazy<UnicodeTables> Shared = new(() => new UnicodeTables(EmbeddedData.ReadTables("idna.bin", 11)));

    private readonly int[] _rangeStarts;
    private readonly int[] _rangeValues;
    private readonly Dictionary<(int, int), int> _composites = [];

    private UnicodeTables(int[][] tables)
    {
        (_rangeStarts, _rangeValues) = (tables[0], tables[1]);
        Mapping = new Replacements(tables[2], tables[3], tables[4]);
        Decomposition = new Replacements(tables[5], tables[6], tables[7]);
        for (var i = 0; i < tables[8].Length; i++)
        {
            _composites[(tables[8][i], tables[9][i])] = tables[10][i];
        }
    }

    public static UnicodeTables Instance => Shared.Value;

    public Replacements Mapping { get; }

    /// <summary>Full canonical decompositions, but for Hangul, which is arithmetic.</summary>
    public Replacements Decomposition { get; }

    public bool Has(int codePoint, CodePointTraits anyOf) => (ValueOf(codePoint) & (int)anyOf) != 0;

    /// <summary>Zero for a starter; otherwise a number that sorts as the canonical combining class does.</summary>
    public int CombiningRank(int codePoint) => ValueOf(codePoint) >> 16;

    public bool TryCompose(int first, int second, out int composite) => _composites.TryGetValue((first, second), out composite);

    private int ValueOf(int codePoint)
    {
        var index = _rangeStarts.AsSpan().BinarySearch(codePoint);
        return _rangeValues[index >= 0 ? index : ~index - 1];
    }

    internal sealed class Replacements(int[] keys, int[] offsets, int[] values)
    {
        public List<int> Apply(IEnumerable<int> text)
        {
            var result = new List<int>();
            foreach (var codePoint in text)
            {
                var index = keys.AsSpan().BinarySearch(codePoint);
                result.AddRange(index < 0 ? new ReadOnlySpan<int>(in codePoint) : values.AsSpan(offsets[index]..offsets[index + 1]));
            }

            return result;
        }
    }
}
