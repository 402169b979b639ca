using ActorStack.Crawler.Results;

namespace ActorStack.Crawler.Frontier;

/// <summary>
/// Remembers recently committed links, so that most links of a page never reach the store. It has a fixed size and forgets freely:
/// a forgotten link only costs a look-up. Any thread may ask while one adds.
/// </summary>
internal sealed class SeenFilter
{
    private const int SlotBits = 20;

    // A slot is 50 bits of the key, then 2 of strength and 12 of depth. With the slot's index, 70 bits must match.
    private const long KeyMask = ~0L << 14;
    private const int StrengthShift = 12;
    private const int DepthMask = (1 << StrengthShift) - 1;

    private readonly long[] _slots = new long[1 << SlotBits];

    private enum Strength
    {
        Refused = 1,
        Page = 2,
        Requisite = 3,
    }

    /// <summary>Whether the store has already heard of this URL through a link that was accepted and is no worse.</summary>
    public bool HasAccepted(UrlKey key, UrlKind kind, int depth) =>
        Find(key) is var (strength, knownDepth) && strength >= StrengthOf(kind) && knownDepth <= depth;

    /// <summary>Whether the store has heard of this URL at all, which is all that a refused link could tell it.</summary>
    public bool Has(UrlKey key) => Find(key) is not null;

    public void Add(Candidate link)
    {
        if (link.Depth <= DepthMask && (link.Refusal is null || !Has(link.Key)))
        {
            var strength = link.Refusal is null ? StrengthOf(link.Kind) : Strength.Refused;
            Volatile.Write(ref Slot(link.Key), (link.Key.Low & KeyMask) | ((long)strength << StrengthShift) | (uint)link.Depth);
        }
    }

    private static Strength StrengthOf(UrlKind kind) => kind == UrlKind.Page ? Strength.Page : Strength.Requisite;

    private (Strength Strength, int Depth)? Find(UrlKey key) =>
        Volatile.Read(ref Slot(key)) is not 0 and var slot && ((slot ^ key.Low) & KeyMask) == 0
            ? ((Strength)((slot >> StrengthShift) & 3), (int)(slot & DepthMask))
            : null;

    private ref long Slot(UrlKey key) => ref _slots[key.High >>> (64 - SlotBits)];
}
