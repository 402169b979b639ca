using static ActorStack.Rendering.Text.BidiClass;

namespace ActorStack.Rendering.Text;

/// <summary>The rules of UAX 9 that work inside one isolating run sequence: W1 to W7, N0 to N2, I1 and I2.</summary>
internal sealed class BidiRunSequence(List<int> indices, BidiClass[] classes, int level, int levelAtStart, int levelAtEnd)
{
    private const int MaxOpenBrackets = 63;

    private readonly BidiClass[] _types = [.. indices.Select(index => classes[index])];
    private readonly BidiClass _start = DirectionOf(levelAtStart);
    private readonly BidiClass _end = DirectionOf(levelAtEnd);
    private readonly BidiClass _embedding = DirectionOf(level);

    public void Resolve(ReadOnlySpan<char> text, Span<byte> levels)
    {
        ResolveWeakTypes();
        ResolveBrackets(text);
        ResolveNeutrals();
        for (var i = 0; i < _types.Length; i++)
        {
            var raise = _types[i] == _embedding ? 0 : _embedding == L && _types[i] is EN or AN ? 2 : 1;
            levels[indices[i]] = (byte)(level + raise);
        }
    }

    private static BidiClass DirectionOf(int level) => level % 2 == 0 ? L : R;

    /// <summary>L, R or ON: what a type counts as for the neutrals beside it.</summary>
    private static BidiClass Influence(BidiClass type) => type switch { L => L, R or EN or AN => R, _ => ON };

    private void ResolveWeakTypes()
    {
        var types = _types;
        for (var i = 0; i < types.Length; i++)
        {
            types[i] = types[i] != NSM ? types[i] : i == 0 ? _start : types[i - 1] is LRI or RLI or FSI or PDI ? ON : types[i - 1];
        }

        var strong = _start;
        for (var i = 0; i < types.Length; i++)
        {
            strong = types[i] is L or R or AL ? types[i] : strong;
            types[i] = types[i] switch { EN when strong == AL => AN, AL => R, var other => other };
        }

        for (var i = 1; i < types.Length - 1; i++)
        {
            if (types[i - 1] == types[i + 1] && (types[i - 1], types[i]) is (EN, ES or CS) or (AN, CS))
            {
                types[i] = types[i - 1];
            }
        }

        for (var i = 0; i < types.Length; i++)
        {
            var first = i;
            while (i < types.Length && types[i] == ET)
            {
                i++;
            }

            if (i > first && ((first > 0 && types[first - 1] == EN) || (i < types.Length && types[i] == EN)))
            {
                types.AsSpan(first..i).Fill(EN);
            }
        }

        strong = _start;
        for (var i = 0; i < types.Length; i++)
        {
            strong = types[i] is L or R ? types[i] : strong;
            types[i] = types[i] switch { ES or ET or CS => ON, EN when strong == L => L, var other => other };
        }
    }

    private void ResolveBrackets(ReadOnlySpan<char> text)
    {
        foreach (var (open, close) in FindBracketPairs(text))
        {
            var inside = ON;
            for (var i = open + 1; i < close && inside != _embedding; i++)
            {
                inside = Influence(_types[i]) == ON ? inside : Influence(_types[i]);
            }

            if (inside == ON)
            {
                continue;
            }

            var before = open - 1;
            while (inside != _embedding && before >= 0 && Influence(_types[before]) == ON)
            {
                before--;
            }

            var direction = inside == _embedding ? inside : before < 0 ? _start : Influence(_types[before]);
            SetBracket(open, direction);
            SetBracket(close, direction);
        }
    }

    private void SetBracket(int position, BidiClass direction)
    {
        do
        {
            _types[position++] = direction;
        }
        while (position < _types.Length && classes[indices[position]] == NSM);
    }

    private List<(int Open, int Close)> FindBracketPairs(ReadOnlySpan<char> text)
    {
        var pairs = new List<(int Open, int Close)>();
        var open = new List<(int Kind, int Position)>();
        for (var i = 0; i < _types.Length; i++)
        {
            // The two angle brackets are canonically equivalent to their CJK forms.
            var character = text[indices[i]] switch { '\u2329' => '\u3008', '\u232A' => '\u3009', var other => other };
            var found = _types[i] == ON ? UnicodeTables.BracketPairs.IndexOf(character, StringComparison.Ordinal) : -1;
            if (found >= 0 && found % 2 == 0)
            {
                if (open.Count == MaxOpenBrackets)
                {
                    break;
                }

                open.Add((found, i));
            }
            else if (found >= 0 && open.FindLastIndex(bracket => bracket.Kind == found - 1) is >= 0 and var depth)
            {
                pairs.Add((open[depth].Position, i));
                open.RemoveRange(depth, open.Count - depth);
            }
        }

        pairs.Sort();
        return pairs;
    }

    private void ResolveNeutrals()
    {
        for (var i = 0; i < _types.Length; i++)
        {
            var first = i;
            while (i < _types.Length && Influence(_types[i]) == ON)
            {
                i++;
            }

            var before = first == 0 ? _start : Influence(_types[first - 1]);
            var after = i == _types.Length ? _end : Influence(_types[i]);
            _types.AsSpan(first..i).Fill(before == after ? before : _embedding);
        }
    }
}
