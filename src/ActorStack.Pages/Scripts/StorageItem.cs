namespace ActorStack.Pages.Scripts;

internal enum StorageArea { Local, Session }

/// <summary>One entry of an origin's <c>localStorage</c> or <c>sessionStorage</c>.</summary>
internal sealed record StorageItem(string Origin, StorageArea Area, string Key, string Value);
