namespace ActorStack.Pages.Login;

/// <summary>One line of a login file.</summary>
/// <param name="Line">Its number, for messages.</param>
/// <param name="Verb">What to do, such as <c>type</c> or <c>expect text</c>.</param>
/// <param name="Target">A URL, a selector, a key or a text.</param>
/// <param name="Text">What to type. It may be a secret.</param>
internal sealed record LoginStep(int Line, string Verb, string Target, string Text = "")
{
    /// <summary>Names the step without what it types.</summary>
    public override string ToString() => $"line {Line} ({Verb} {Target})";
}
