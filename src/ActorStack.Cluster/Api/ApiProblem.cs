using System.Text.Json;
using ActorStack.Cluster.Jobs;
using ActorStack.Core;
using ActorStack.Core.Configuration;
using Microsoft.AspNetCore.Http;

namespace ActorStack.Cluster.Api;

/// <summary>A request that cannot be met. It reaches the caller as problem details (RFC 9457).</summary>
internal sealed class ApiProblem(int status, string detail) : ActorStackException(detail)
{
    public int Status => status;

    public static ApiProblem BadRequest(string detail) => new(StatusCodes.Status400BadRequest, detail);

    public static ApiProblem Forbidden(string detail) => new(StatusCodes.Status403Forbidden, detail);

    public static ApiProblem Conflict(string detail) => new(StatusCodes.Status409Conflict, detail);

    public static ApiProblem NotFound(string detail) => new(StatusCodes.Status404NotFound, detail);

    /// <summary>Turns expected failures into problem details. The rest become a bare 500, and are logged.</summary>
    public static async Task CatchAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception e) when (!context.Response.HasStarted && StatusOf(e) is { } code)
        {
            var detail = e switch
            {
                BadHttpRequestException { InnerException: JsonException json } =>
                    $"The body is not what this route takes: {json.Message}",
                FileNotFoundException or DirectoryNotFoundException =>
                    "This node does not find the file. Does it mount the archive folder?",
                OperationCanceledException => "The request took longer than server.query-timeout, or the server is stopping.",
                _ => e.Message,
            };
            await Results.Problem(detail, statusCode: code).ExecuteAsync(context);
        }
    }

    private static int? StatusOf(Exception failure) => failure switch
    {
        ApiProblem problem => problem.Status,
        BadHttpRequestException bad => bad.StatusCode,
        SettingsException or Security.Certificates.CertificateDataException => StatusCodes.Status400BadRequest,
        JobStateException => StatusCodes.Status409Conflict,
        FileNotFoundException or DirectoryNotFoundException => StatusCodes.Status404NotFound,
        ActorStackException or OperationCanceledException or ObjectDisposedException => StatusCodes.Status503ServiceUnavailable,
        _ => null,
    };
}
