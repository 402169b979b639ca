namespace ActorStack.Web.Urls.Idna;

/// <summary>The Unicode properties that the validity rules of UTS 46 ask about. The bits are those of tools/web-data/idna.js.</summary>
[Flags]
internal enum CodePointTraits
{
    None = 0,
    Valid = 1 << 0,
    Mark = 1 << 1,
    Virama = 1 << 2,
    JoinsNext = 1 << 3,
    JoinsPrevious = 1 << 4,
    Transparent = 1 << 5,
    LeftToRight = 1 << 6,
    RightToLeft = 1 << 7,
    ArabicNumber = 1 << 8,
    EuropeanNumber = 1 << 9,
    NonSpacing = 1 << 10,
    Neutral = 1 << 11,
}
