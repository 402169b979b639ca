using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorStack.Cluster.Dashboard;
using ActorStack.Cluster.Jobs;
using ActorStack.Cluster.Nodes;
using ActorStack.Cluster.Secrets;
using ActorStack.Core;
using ActorStack.Core.Configuration;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace ActorStack.Cluster.Api;

/// <summary>Puts the HTTP side of a node together.</summary>
internal static class WebApi
{
    private const string TokenScheme = "token";

    // A query may name a crawled URL, which escaping makes up to three times as long. Kestrel's own limit is 8 KiB.
    private const int LongestRequestLine = 32 << 10;

    private static readonly string[] ProbeMethods = [HttpMethods.Get, HttpMethods.Head];

    public static void AddTo(WebApplicationBuilder builder, ServerSettings settings)
    {
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel => Listen(kestrel, settings));
        builder.Services
            .AddSingleton<JobService>().AddSingleton<JobReader>().AddSingleton<SingleLoads>()
            .AddRouting().AddProblemDetails()
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .ConfigureHttpJsonOptions(json => ApiJson.SpellStrictly(json.SerializerOptions))
            .AddOpenApi(openApi => openApi.AddDocumentTransformer((document, _, _) => Describe(document)));
        Telemetry.AddTo(builder);
    }

    public static void Map(WebApplication app, string token)
    {
        app.Use(Telemetry.DescribeRequestAsync).UseExceptionHandler().UseStatusCodePages().Use(ApiProblem.CatchAsync)
            .UseRouting().Use(new Gatekeeper(token).GuardAsync);
        var api = app.MapGroup("api").ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
        var job = api.MapGroup("jobs/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        JobRoutes.Map(api.MapGroup("jobs").WithTags("Jobs"));
        ResultRoutes.Map(job.MapGroup("").WithTags("Results"));
        FileRoutes.Map(job.MapGroup("").WithTags("Files"));
        SingleLoads.Map(api.MapGroup("").WithTags("Single URLs"));
        NodeRoutes.Map(api.MapGroup("").WithTags("Cluster"));
        LeakRoutes.Map(api.MapGroup("").WithTags("Diagnostics"));
        app.MapOpenApi("/openapi.json");
        app.MapPrometheusScrapingEndpoint("/metrics");

        // Probes and the dashboard's own files hold no data, and those who ask for them cannot send a token.
        var open = app.MapGroup("").AllowAnonymous().ExcludeFromDescription();
        open.MapMethods("health", ProbeMethods, () => "alive");
        open.MapMethods("ready", ProbeMethods, (ServerNode node) => node.IsReady
            ? "ready"
            : throw new ApiProblem(StatusCodes.Status503ServiceUnavailable, "The node is not in its cluster, or cannot reach its store."));
        DashboardRoutes.Map(open);
    }

    /// <summary>Gives a route the name that generated clients call it by, and its line in the description.</summary>
    public static RouteHandlerBuilder Named(this RouteHandlerBuilder route, string name, string summary) =>
        route.WithName(name).WithSummary(summary);

    private static Task Describe(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo { Title = "ActorStack", Version = typeof(WebApi).Assembly.GetName().Version?.ToString(3) };
        document.AddComponent<IOpenApiSecurityScheme>(
            TokenScheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(TokenScheme, document)] = [] }];
        return Task.CompletedTask;
    }

    private static void Listen(KestrelServerOptions kestrel, ServerSettings settings)
    {
        kestrel.AddServerHeader = false;
        (kestrel.Limits.MaxRequestBodySize, kestrel.Limits.MaxRequestLineSize) = (settings.MaxRequestBytes, LongestRequestLine);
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
