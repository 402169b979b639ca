namespace ActorStack.Rendering.Text;

/// <summary>Extra room after clusters. A run never stores it: each measuring and drawing call is handed it.</summary>
/// <param name="Letter">Added after every cluster.</param>
/// <param name="Word">Added after every space and no-break space; justification goes here too.</param>
internal readonly record struct TextSpacing(float Letter = 0, float Word = 0)
{
    public bool IsNone => Letter == 0 && Word == 0;
}
