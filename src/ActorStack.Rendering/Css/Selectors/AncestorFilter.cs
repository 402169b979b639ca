using System.Runtime.Intrinsics;

namespace ActorStack.Rendering.Css.Selectors;

/// <summary>A 256-bit Bloom filter of tags, ids and classes, which rejects most descendant selectors without a walk up the tree.</summary>
internal readonly struct AncestorFilter(Vector256<uint> bits)
{
    private readonly Vector256<uint> _bits = bits;

    public AncestorFilter With(string? tag, string? id, string[] classes)
    {
        var result = Add(Add(_bits, tag), id);
        foreach (var name in classes)
        {
            result = Add(result, name);
        }

        return new(result);
    }

    public bool MayContain(AncestorFilter names) => (_bits & names._bits) == names._bits;

    private static Vector256<uint> Add(Vector256<uint> bits, string? name)
    {
        if (name is null)
        {
            return bits;
        }

        // Case is folded because quirks mode ignores it in ids and classes.
        var hash = 2166136261;
        foreach (var letter in name)
        {
            hash = (hash ^ (letter | 0x20u)) * 16777619;
        }

        var lane = (int)(hash >> 29);
        return bits.WithElement(lane, bits[lane] | (1u << (int)(hash >> 8)) | (1u << (int)(hash >> 16)));
    }
}
