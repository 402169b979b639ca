namespace ActorStack.Security;

/// <summary>Finds a header by name, ignoring case. Several values are joined by a comma and a space; an absent header is null.</summary>
public delegate string? HeaderLookup(string name);
