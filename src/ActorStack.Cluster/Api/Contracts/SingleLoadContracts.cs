using System.ComponentModel;

namespace ActorStack.Cluster.Api.Contracts;

internal sealed record FetchRequest(string Url);

internal sealed record PictureRequest(string Url, int? Width = null, int? Height = null, bool FullPage = false);

internal sealed record HeaderView(string Name, string Value);

internal sealed record FetchView(
    [property: Description("After redirects.")] string Url,
    int? Status,
    string? ContentType,
    [property: Description("The code of the failure, if the load failed.")] string? Reason,
    string? Detail,
    HeaderView[] Headers,
    byte[] Body);
