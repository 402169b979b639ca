using static ActorStack.Rendering.Text.BidiClass;

namespace ActorStack.Rendering.Text;

/// <summary>The rules of UAX 9 that see a whole paragraph: P2, P3, X1 to X10 and L1.</summary>
internal readonly ref struct BidiParagraph(ReadOnlySpan<char> text, ReadOnlySpan<BidiClass> original, Span<byte> levels)
{
    private const int MaxDepth = 125;

    private readonly ReadOnlySpan<char> _text = text;
    private readonly ReadOnlySpan<BidiClass> _original = original;
    private readonly Span<byte> _levels = levels;
    private readonly BidiClass[] _classes = original.ToArray();
    private readonly int[] _isolateEnds = MatchIsolates(original);

    /// <returns>The paragraph level.</returns>
    public int Resolve(int? givenLevel)
    {
        var level = (byte)(givenLevel ?? FirstStrongLevel(0, _original.Length));
        ResolveExplicitLevels(level);

        // The ends of each sequence are judged by the explicit levels, which resolving an earlier sequence overwrites.
        var explicitLevels = _levels.ToArray();
        foreach (var sequence in FindIsolatingRunSequences())
        {
            var own = explicitLevels[sequence[0]];
            var before = LevelBeside(explicitLevels, sequence[0], -1, level);
            var after = IsIsolateStart(_original[sequence[^1]]) ? level : LevelBeside(explicitLevels, sequence[^1], 1, level);
            new BidiRunSequence(sequence, _classes, own, Math.Max(own, before), Math.Max(own, after)).Resolve(_text, _levels);
        }

        ResetWhitespace(level);
        return level;
    }

    private static bool IsIsolateStart(BidiClass type) => type is LRI or RLI or FSI;

    private static bool IsRemoved(BidiClass type) => type is LRE or RLE or LRO or RLO or PDF or BN;

    /// <summary>BD9: for each isolate initiator, where its PDI is, or the paragraph's length.</summary>
    private static int[] MatchIsolates(ReadOnlySpan<BidiClass> classes)
    {
        var ends = new int[classes.Length];
        var open = new Stack<int>();
        for (var i = 0; i < classes.Length; i++)
        {
            if (IsIsolateStart(classes[i]))
            {
                ends[i] = classes.Length;
                open.Push(i);
            }
            else if (classes[i] == PDI && open.TryPop(out var start))
            {
                ends[start] = i;
            }
        }

        return ends;
    }

    private int FirstStrongLevel(int start, int end)
    {
        for (var i = start; i < end; i = IsIsolateStart(_original[i]) ? _isolateEnds[i] : i + 1)
        {
            if (_original[i] is L or R or AL)
            {
                return _original[i] == L ? 0 : 1;
            }
        }

        return 0;
    }

    private void ResolveExplicitLevels(byte paragraphLevel)
    {
        var stack = new Stack<(byte Level, BidiClass Override, bool IsIsolate)>([(paragraphLevel, ON, false)]);
        int overflowIsolates = 0, overflowEmbeddings = 0, validIsolates = 0;
        for (var i = 0; i < _original.Length; i++)
        {
            var type = _original[i];
            if (type == PDI && overflowIsolates > 0)
            {
                overflowIsolates--;
            }
            else if (type == PDI && validIsolates > 0)
            {
                (overflowEmbeddings, validIsolates) = (0, validIsolates - 1);
                while (!stack.Pop().IsIsolate)
                {
                    // Embeddings left open inside the isolate end with it.
                }
            }
            else if (type == PDF && overflowIsolates == 0 && overflowEmbeddings > 0)
            {
                overflowEmbeddings--;
            }
            else if (type == PDF && overflowIsolates == 0 && !stack.Peek().IsIsolate && stack.Count > 1)
            {
                stack.Pop();
            }

            var current = stack.Peek();
            _levels[i] = type == B ? paragraphLevel : current.Level;
            _classes[i] = current.Override == ON || type == B ? type : current.Override;
            if (type is LRE or RLE or LRO or RLO or LRI or RLI or FSI)
            {
                var isIsolate = IsIsolateStart(type);
                var rightToLeft = type is RLE or RLO or RLI || (type == FSI && FirstStrongLevel(i + 1, _isolateEnds[i]) == 1);
                var next = rightToLeft ? (current.Level + 1) | 1 : (current.Level + 2) & ~1;
                if (next <= MaxDepth && overflowIsolates == 0 && overflowEmbeddings == 0)
                {
                    validIsolates += isIsolate ? 1 : 0;
                    stack.Push(((byte)next, type switch { LRO => L, RLO => R, _ => ON }, isIsolate));
                }
                else if (isIsolate)
                {
                    overflowIsolates++;
                }
                else if (overflowIsolates == 0)
                {
                    overflowEmbeddings++;
                }
            }
        }
    }

    /// <summary>BD13: level runs, where one that ends in an isolate initiator goes on at the matching PDI.</summary>
    private List<List<int>> FindIsolatingRunSequences()
    {
        var sequences = new List<List<int>>();
        var waiting = new Dictionary<int, List<int>>();
        List<int>? current = null;
        for (var i = 0; i < _original.Length; i++)
        {
            if (IsRemoved(_original[i]))
            {
                continue;
            }

            if (current is null || _levels[current[^1]] != _levels[i])
            {
                if (current is not null && IsIsolateStart(_original[current[^1]]))
                {
                    waiting[_isolateEnds[current[^1]]] = current;
                }

                if (!waiting.Remove(i, out current))
                {
                    sequences.Add(current = []);
                }
            }

            current.Add(i);
        }

        return sequences;
    }

    private byte LevelBeside(byte[] explicitLevels, int index, int step, byte paragraphLevel)
    {
        for (var i = index + step; i >= 0 && i < _original.Length; i += step)
        {
            if (!IsRemoved(_original[i]))
            {
                return explicitLevels[i];
            }
        }

        return paragraphLevel;
    }

    private void ResetWhitespace(byte paragraphLevel)
    {
        var isTrailing = true;
        for (var i = _original.Length - 1; i >= 0; i--)
        {
            var type = _original[i];
            isTrailing = type is S or B || (isTrailing && (type is WS or PDI || IsIsolateStart(type) || IsRemoved(type)));
            _levels[i] = isTrailing ? paragraphLevel : _levels[i];
        }

        for (var i = 0; i < _original.Length; i++)
        {
            if (IsRemoved(_original[i]))
            {
                _levels[i] = i == 0 ? paragraphLevel : _levels[i - 1];
            }
        }
    }
}
