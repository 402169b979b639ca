using System.Text.Json;
using System.Text.Json.Serialization;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.Pages.Loading;
using ActorStack.Pages.Pictures;
using ActorStack.Security.Loads;
using ActorStack.Web.Mime;
using ActorStack.Web.Urls;

namespace ActorStack.Pages.Workers;

/// <summary>
/// What a worker and its parent say to each other. The worker says <see cref="Ready"/> once. Then, for each <see cref="StartPage"/>, it
/// makes any number of requests, whose answers have their ids, and ends with <see cref="PageDone"/>. Between pages it answers a
/// <see cref="LeakQuery"/>.
/// </summary>
[JsonDerivedType(typeof(Ready), "ready")]
[JsonDerivedType(typeof(StartPage), "start")]
[JsonDerivedType(typeof(LoadWanted), "load")]
[JsonDerivedType(typeof(LoadCancelled), "cancel")]
[JsonDerivedType(typeof(LoadEnded), "loaded")]
[JsonDerivedType(typeof(Question), "question")]
[JsonDerivedType(typeof(Answer), "answer")]
[JsonDerivedType(typeof(PageDone), "done")]
[JsonDerivedType(typeof(LeakQuery), "leaks")]
[JsonDerivedType(typeof(LeakSurvey), "survey")]
internal abstract record WorkerMessage
{
    public int Id { get; set; }

    /// <summary>A body or a picture. It follows the JSON as it is.</summary>
    [JsonIgnore]
    public byte[] Bytes { get; set; } = [];
}

/// <summary>The two ends must be the same build, as the messages have no other version.</summary>
internal sealed record Ready(Guid Build) : WorkerMessage
{
    public static Ready ThisBuild => new(typeof(Ready).Module.ModuleVersionId);
}

internal sealed record StartPage(PipelineSettings Settings, RenderOptions Options, WireLoad Info, LoadEnded Response) : WorkerMessage;

/// <summary>The method is null unless a script or a form made the request.</summary>
internal sealed record LoadWanted(WebUrl Url, WireLoad Info, long MaxBytes, string? Method, Header[] Headers) : WorkerMessage;

internal sealed record LoadCancelled : WorkerMessage;

internal sealed record LoadEnded(
    WebUrl Url, int Status, Header[] Headers, string? Type, Tainting Tainting, WebUrl[] Redirects, LoadFailure? Failure)
    : WorkerMessage
{
    public static LoadEnded Of(PageResource response) => new(
        response.Url, response.Status, [.. response.Headers], response.Type?.ToString(), response.Info.Tainting,
        [.. response.Info.RedirectChain],
        response.Failure)
    {
        Bytes = response.Body,
    };

    public PageResource ToResource(LoadInfo asked, byte[] body) =>
        new(Url, AfterRedirects(asked) with { Tainting = Tainting }, MimeType.TryParse(Type), body)
        {
            Status = Status,
            Headers = [.. Headers],
            Failure = Failure,
        };

    private LoadInfo AfterRedirects(LoadInfo asked) => Redirects.Aggregate(asked, (info, from) => info.AfterRedirect(from));
}

internal enum Topic
{
    ReadCookies,
    WriteCookie,
    MayRunScripts,
}

internal sealed record Question(Topic Topic, WireDocument Document, string Text = "") : WorkerMessage;

internal sealed record Answer(string Text = "", bool IsYes = false) : WorkerMessage;

internal sealed record PageDone(RenderResult Result) : WorkerMessage;

[JsonSourceGenerationOptions(
    IncludeFields = true, NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    Converters = [typeof(UrlConverter), typeof(NoException)])]
[JsonSerializable(typeof(WorkerMessage))]
internal sealed partial class WorkerJson : JsonSerializerContext
{
    internal sealed class UrlConverter : JsonConverter<WebUrl>
    {
        public override WebUrl Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Web.Urls.WebUrl.TryParse(reader.GetString()) ?? throw new JsonException("A URL is malformed.");

        public override void Write(Utf8JsonWriter writer, WebUrl value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Href);
    }

    /// <summary>An exception stays in the process that threw it.</summary>
    internal sealed class NoException : JsonConverter<Exception>
    {
        public override Exception? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => null;

        public override void Write(Utf8JsonWriter writer, Exception value, JsonSerializerOptions options) => writer.WriteNullValue();
    }
}
