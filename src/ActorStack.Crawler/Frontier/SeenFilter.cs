using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using ActorStack.Crawler.Results;

namespace ActorStack.Crawler.Frontier;

/// <summary>
/// Remembers recently committed links, so that most links of a page never reach the store. It grows to 36 MiB at most and forgets
/// freely: a forgotten link only costs a look-up. Any thread may ask while one adds.
/// </summary>
internal sealed class SeenFilter
{
    private const int FewestSlots = 1 << 16, MostSlots = 1 << 22, Growth = 8;
    private const int SlotsPerBucket = 4;

    // A slot is 50 bits of the key, then 2 of strength and 12 of depth; or 0. Other bits of the key choose the bucket.
    private const long KeyMask = ~0L << 14;
    private const int StrengthShift = 12;
    private const int DepthMask = (1 << StrengthShift) - 1;

    private volatile long[] _slots = new long[FewestSlots];
    private volatile long[]? _outgrown;
    private int _filled;
    private uint _evictions;

    private enum Strength
    {
        Unknown = 0,
        Refused = 1,
        Page = 2,
        Requisite = 3,
    }

    /// <summary>Whether the store has already heard of this URL through a link that was accepted and is no worse.</summary>
    public bool HasAccepted(UrlKey key, UrlKind kind, int depth) =>
        Find(key) is var slot && (Strength)((slot >> StrengthShift) & 3) >= StrengthOf(kind) && (slot & DepthMask) <= depth;

    /// <summary>Whether the store has heard of this URL at all, which is all that a refused link could tell it.</summary>
    public bool Has(UrlKey key) => Find(key) != 0;

    /// <summary>Starts the read from memory that a question about this key will need. Done for many keys first, their waits overlap.</summary>
    public unsafe void Expect(UrlKey key)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref BucketOf(_slots, key)[0]));
        }
    }

    public void Add(Candidate link)
    {
        if (link.Depth > DepthMask || (link.Refusal is not null && Has(link.Key)))
        {
            return;
        }

        // A slot holds too little of its key to be moved, so a larger table starts empty, and the last one is still asked.
        if (_filled > _slots.Length / 2 && _slots.Length < MostSlots)
        {
            (_outgrown, _slots, _filled) = (_slots, new long[_slots.Length * Growth], 0);
        }

        var bucket = BucketOf(_slots, link.Key);
        var place = 0;
        while (place < SlotsPerBucket && bucket[place] != 0 && !Holds(bucket[place], link.Key))
        {
            place++;
        }

        _filled += place < SlotsPerBucket && bucket[place] == 0 ? 1 : 0;
        var strength = link.Refusal is null ? StrengthOf(link.Kind) : Strength.Refused;
        Volatile.Write(
            ref bucket[place < SlotsPerBucket ? place : (int)(_evictions++ % SlotsPerBucket)],
            (link.Key.Low & KeyMask) | ((long)strength << StrengthShift) | (uint)link.Depth);
    }

    private static Strength StrengthOf(UrlKind kind) => kind == UrlKind.Page ? Strength.Page : Strength.Requisite;

    private static bool Holds(long slot, UrlKey key) => ((slot ^ key.Low) & KeyMask) == 0;

    private static Span<long> BucketOf(long[] slots, UrlKey key) =>
        slots.AsSpan((int)(key.High >> 32) & (slots.Length - SlotsPerBucket), SlotsPerBucket);

    private static long FindIn(long[] slots, UrlKey key)
    {
        foreach (ref var place in BucketOf(slots, key))
        {
            if (Volatile.Read(ref place) is var slot && Holds(slot, key))
            {
                return slot;
            }
        }

        return 0;
    }

    private long Find(UrlKey key) => FindIn(_slots, key) is not 0 and var slot ? slot : _outgrown is { } older ? FindIn(older, key) : 0;
}
