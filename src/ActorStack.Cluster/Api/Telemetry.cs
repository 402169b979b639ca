using System.Diagnostics;
using ActorStack.Crawler;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace ActorStack.Cluster.Api;

/// <summary>Metrics for Prometheus and, where OpenTelemetry's variables name a collector, metrics, traces and the log by OTLP.</summary>
internal static class Telemetry
{
    public static void AddTo(WebApplicationBuilder builder)
    {
        // The detector comes last, so that OTEL_SERVICE_NAME wins.
        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("actorstack").AddEnvironmentVariableDetector())
            .WithMetrics(metrics =>
                metrics.AddMeter(CrawlTelemetry.Name, "System.Runtime", "Microsoft.AspNetCore.Hosting").AddPrometheusExporter());

        // Only these: ASP.NET Core would act on others that are meant for the application around the server.
        var variables = Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
                .ToDictionary(name => name, Environment.GetEnvironmentVariable);
        builder.Configuration.AddInMemoryCollection(variables);
        if (variables.GetValueOrDefault("OTEL_EXPORTER_OTLP_ENDPOINT") is { Length: > 0 })
        {
            telemetry.WithTracing(traces => traces.AddSource(CrawlTelemetry.Name, "Microsoft.AspNetCore")).UseOtlpExporter();
        }
    }

    /// <summary>Says in a request's span what was asked, which ASP.NET Core does not. Probes and the dashboard's files get none.</summary>
    public static async Task DescribeRequestAsync(HttpContext context, RequestDelegate next)
    {
        await next(context);
        if (context.Features.Get<IHttpActivityFeature>()?.Activity is not { Recorded: true } span)
        {
            return;
        }

        var (endpoint, method) = (context.GetEndpoint() as RouteEndpoint, context.Request.Method);
        if (endpoint?.Metadata.GetMetadata<IAllowAnonymous>() is not null)
        {
            span.ActivityTraceFlags &= ~ActivityTraceFlags.Recorded;
        }

        var route = endpoint is null ? null : $"/{endpoint.RoutePattern.RawText?.Trim('/')}";
        span.DisplayName = $"{method} {route}".TrimEnd();
        span.SetTag("http.request.method", method).SetTag("http.route", route)
            .SetTag("http.response.status_code", context.Response.StatusCode);
    }
}
