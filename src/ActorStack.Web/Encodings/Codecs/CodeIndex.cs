namespace ActorStack.Web.Encodings.Codecs;

/// <summary>One of the standard's indexes, from pointers to code points and back.</summary>
/// <param name="codePoints">The code point of each pointer; 0 where there is none.</param>
/// <param name="encodesTo">Whether the encoder may use a pointer. Of those it may, it takes the first.</param>
internal sealed class CodeIndex(int[] codePoints, Func<int, bool>? encodesTo = null)
{
    private readonly Lazy<Dictionary<int, int>> _pointers = new(() => Enumerable.Range(0, codePoints.Length)
        .Where(pointer => codePoints[pointer] != 0 && encodesTo?.Invoke(pointer) != false)
        .DistinctBy(pointer => codePoints[pointer])
        .ToDictionary(pointer => codePoints[pointer]));

    /// <summary>The code point, or 0.</summary>
    public int this[int pointer] => (uint)pointer < codePoints.Length ? codePoints[pointer] : 0;

    public int? PointerOf(int codePoint) => _pointers.Value.TryGetValue(codePoint, out var pointer) ? pointer : null;
}
