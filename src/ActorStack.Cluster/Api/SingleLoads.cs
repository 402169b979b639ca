using ActorStack.Cluster.Api.Contracts;
using ActorStack.Cluster.Nodes;
using ActorStack.Net.Channels;
using ActorStack.Pages.Pictures;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ActorStack.Cluster.Api;

/// <summary>Loads or paints one URL at once, outside any job: as a stranger, and without cookies or the cache.</summary>
internal sealed class SingleLoads(ServerNode node) : IDisposable
{
    private const LoadFlags Alone = LoadFlags.Anonymous | LoadFlags.BypassCache | LoadFlags.InhibitCaching;
    private const int LargestSide = 8192;

    // No job can have this name.
    private static readonly LoadInfo Stranger = LoadInfo.ForStranger(attributes: new OriginAttributes("(api)"));

    private readonly SemaphoreSlim _places = new(node.Settings.MaxSingleLoads);

    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("fetch", (FetchRequest request, SingleLoads loads, CancellationToken aborted) =>
                loads.InTurnAsync(() => loads.FetchAsync(request, aborted), aborted))
            .Named("fetchUrl", "Load one URL. A load that fails is an answer with a reason, not an error");
        api.MapPost("render", (PictureRequest request, SingleLoads loads, CancellationToken aborted) =>
                loads.InTurnAsync(() => loads.PaintAsync(request, aborted), aborted))
            .Named("renderUrl", "Paint one URL").Produces<Stream>(contentType: "image/png")
            .ProducesProblem(StatusCodes.Status409Conflict).ProducesProblem(StatusCodes.Status422UnprocessableEntity);
    }

    public void Dispose() => _places.Dispose();

    private async Task<T> InTurnAsync<T>(Func<Task<T>> load, CancellationToken aborted)
    {
        await _places.WaitAsync(aborted);
        try
        {
            return await load();
        }
        finally
        {
            _places.Release();
        }
    }

    private async Task<FetchView> FetchAsync(FetchRequest request, CancellationToken aborted)
    {
        var limits = node.Stack.Limits.UpTo(node.Settings.MaxBodyBytes);
        using var result = await node.Stack.FetchAsync(
            new LoadRequest(JobRequests.ParseUrl(request.Url)) { Info = Stranger, Flags = Alone, Limits = limits }, aborted);
        return new FetchView(
            result.Url.Href, result.Response?.Status, result.ContentType?.Essence, result.Failure?.Code, result.Failure?.Reason,
            [.. result.Headers.Select(header => new HeaderView(header.Name, header.Value))], result.Body.ToArray());
    }

    private async Task<IResult> PaintAsync(PictureRequest request, CancellationToken aborted)
    {
        var url = JobRequests.ParseUrl(request.Url);
        var renderer = node.Paints ? await node.RendererAsync() : throw ApiProblem.Conflict("This node does not have the role render.");
        var usual = renderer.Options.Viewport;
        var viewport = (Width: request.Width ?? usual.Width, Height: request.Height ?? usual.Height);
        if (viewport is not { Width: > 0 and <= LargestSide, Height: > 0 and <= LargestSide })
        {
            throw ApiProblem.BadRequest($"width and height must be from 1 to {LargestSide}.");
        }

        using var loads = node.Stack.NewGroup(url.Href);
        loads.DefaultFlags = Alone;
        var options = renderer.Options with { Viewport = viewport, FullPage = request.FullPage };
        var result = await renderer.RenderAsync(new RenderRequest(url) { Info = Stranger, Group = loads, Options = options }, aborted);
        return result.Failure is { } failure
            ? Results.Problem(
                failure.Reason, statusCode: StatusCodes.Status422UnprocessableEntity, extensions: [new("reason", failure.Code)])
            : Results.Bytes(result.Png, "image/png");
    }
}
