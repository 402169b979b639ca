using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorStack.Cluster.Dashboard;
using ActorStack.Cluster.Jobs;
using ActorStack.Cluster.Nodes;
using ActorStack.Cluster.Secrets;
using ActorStack.Core;
using ActorStack.Core.Configuration;
using ActorStack.Crawler;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace ActorStack.Cluster.Api;

/// <summary>Puts the HTTP side of a node together.</summary>
internal static class WebApi
{
    private const string TokenScheme = "token";

    public static void AddTo(WebApplicationBuilder builder, ServerSettings settings)
    {
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel => Listen(kestrel, settings));
        builder.Services
            .AddSingleton<JobService>().AddSingleton<JobReader>().AddSingleton<SingleLoads>()
            .AddRouting().AddProblemDetails()
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .ConfigureHttpJsonOptions(json => ApiJson.SpellStrictly(json.SerializerOptions))
            .AddOpenApi(openApi => openApi.AddDocumentTransformer((document, _, _) => Describe(document)));

        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("actorstack"))
            .WithMetrics(metrics => metrics.AddMeter(CrawlTelemetry.Name, "System.Runtime", "Microsoft.AspNetCore.Hosting").AddPrometheusExporter());
        if (Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT") is { Length: > 0 })
        {
            builder.Configuration.AddEnvironmentVariables();
            telemetry.WithTracing(traces => traces.AddSource(CrawlTelemetry.Name, "Microsoft.AspNetCore")).UseOtlpExporter();
        }
    }

    public static void Map(WebApplication app, string token)
    {
        app.UseExceptionHandler().UseStatusCodePages().Use(ApiProblem.CatchAsync).UseRouting().Use(new Gatekeeper(token).GuardAsync);
        var api = app.MapGroup("api").ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status401Unauthorized);
        JobRoutes.Map(api.MapGroup("jobs").WithTags("Jobs"));
        ResultRoutes.Map(api.MapGroup("jobs/{id}").WithTags("Results"));
        FileRoutes.Map(api.MapGroup("jobs/{id}").WithTags("Files"));
        SingleLoads.Map(api.MapGroup("").WithTags("Single URLs"));
        NodeRoutes.Map(api.MapGroup("").WithTags("Cluster"));
        LeakRoutes.Map(api.MapGroup("").WithTags("Diagnostics"));
        app.MapOpenApi("/openapi.json");
        app.MapPrometheusScrapingEndpoint("/metrics");

        // Probes and the dashboard's own files hold no data, and those who ask for them cannot send a token.
        var open = app.MapGroup("").AllowAnonymous().ExcludeFromDescription();
        open.MapGet("health", () => "alive");
        open.MapGet("ready", (ServerNode node) => node.IsReady
            ? "ready"
            : throw new ApiProblem(StatusCodes.Status503ServiceUnavailable, "The node is not in its cluster, or cannot reach its store."));
        DashboardRoutes.Map(open);
    }

    private static Task Describe(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo { Title = "ActorStack", Version = typeof(WebApi).Assembly.GetName().Version?.ToString(3) };
        document.AddComponent<IOpenApiSecurityScheme>(TokenScheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(TokenScheme, document)] = [] }];
        return Task.CompletedTask;
    }

    private static void Listen(KestrelServerOptions kestrel, ServerSettings settings)
    {
        (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, settings.MaxRequestBytes);
        var (host, port) = settings.Listen;
        var address = host == "localhost" ? IPAddress.Loopback
            : IPAddress.TryParse(host, out var literal) ? literal
            : throw new SettingsException($"--listen takes an IP address or localhost, not {host}. 0.0.0.0 is every address.");
        kestrel.Listen(address, port, listener =>
        {
            if (settings.TlsCertificate is { } file)
            {
                var (certificate, chain) = LoadCertificate(file, settings.TlsKey);
                listener.UseHttps(https => (https.ServerCertificate, https.ServerCertificateChain) = (certificate, chain));
            }
        });
    }

    private static (X509Certificate2, X509Certificate2Collection) LoadCertificate(string file, string? key)
    {
        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(file);
            return (ClusterSecrets.LoadWithKey(file, key), chain);
        }
        catch (Exception e) when (e is CryptographicException or ArgumentException)
        {
            throw new ActorStackException($"{file} and {key ?? file} are not a PEM certificate and its key: {e.Message}", e);
        }
    }
}
