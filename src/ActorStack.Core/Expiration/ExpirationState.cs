namespace ActorStack.Core.Expiration;

/// <summary>An object that an <see cref="ExpirationTracker{T}"/> can age.</summary>
internal interface IExpirable
{
    ExpirationState Expiration { get; }
}

/// <summary>Where an object stands in its tracker. The object carries it, which is what makes removal take constant time.</summary>
internal sealed class ExpirationState
{
    public const int NotTracked = -1;

    public int Generation { get; set; } = NotTracked;

    public int Index { get; set; }

    public bool IsTracked => Generation != NotTracked;
}
