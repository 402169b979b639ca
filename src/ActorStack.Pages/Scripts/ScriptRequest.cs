using ActorStack.Net.Http;

namespace ActorStack.Pages.Scripts;

/// <summary>What a script or a form adds to a load.</summary>
internal sealed record ScriptRequest(string Method, HeaderList Headers, byte[] Body);
