using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using ActorStack.Net;
using ActorStack.Net.Channels;
using ActorStack.Net.Http;
using ActorStack.TestKit;
using ActorStack.TestKit.Servers;
using ActorStack.Web.Urls;
using Microsoft.Extensions.Time.Testing;

namespace ActorStack.Conformance.Tests.Net;

/// <summary>Plays both the client and the origin of one case of the HTTP cache tests, with the checks of the suite's own runner.</summary>
internal sealed class CacheCase(JsonElement test, NetworkStack stack, FakeWeb origin, FakeTimeProvider clock)
{
    private static readonly string[] DateHeaders = ["date", "expires", "last-modified", "if-modified-since", "if-unmodified-since"];

    private readonly JsonElement[] _steps = [.. test.GetProperty("requests").EnumerateArray()];
    private readonly string _token = Guid.NewGuid().ToString();
    private readonly ConcurrentDictionary<int, (FakeRequest Request, Header[] Sent)> _seen = new();

    /// <summary>Returns what went wrong, or null.</summary>
    public async Task<string> RunAsync()
    {
        origin.Otherwise(Answer);
        using var group = stack.NewGroup();
        foreach (var (index, step) in _steps.Index())
        {
            using var result = await stack.FetchAsync(RequestFor(step, index + 1) with { Group = group });
            await Eventually.TrueAsync(() => group.Requests.Count == 0);
            if (Faults(step, index + 1, result).FirstOrDefault() is { } fault)
            {
                return $"request {index + 1}: {fault}";
            }

            clock.Advance(TimeSpan.FromSeconds(Has(step, "pause_after") ? 3 : 0));
        }

        return null;
    }

    private static bool Has(JsonElement step, string name) => step.TryGetProperty(name, out _);

    private static string Text(JsonElement step, string name) =>
        step.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value.ToString() : null;

    private static JsonElement[] List(JsonElement step, string name) =>
        step.TryGetProperty(name, out var list) ? [.. list.EnumerateArray()] : [];

    private static int StatusOf(JsonElement step) => List(step, "response_status") is [var code, ..] ? code.GetInt32() : 200;

    private static string Number(long number) => number.ToString(CultureInfo.InvariantCulture);

    // A number in a date header is an offset from the origin's clock, and a location can be relative to the case's URL.
    private Header HeaderOf(JsonElement entry, JsonElement step, DateTimeOffset now)
    {
        var (name, value) = (entry[0].GetString(), entry[1].ToString());
        return new Header(name, name.ToLowerInvariant() switch
        {
            var date when DateHeaders.Contains(date) &&
                entry[1].ValueKind == JsonValueKind.Number => now.AddSeconds(entry[1].GetInt64()).ToString("r"),
            "location" or "content-location" when Has(step, "magic_locations") => $"/{_token}/{value}".TrimEnd('/'),
            _ => value,
        });
    }

    private LoadRequest RequestFor(JsonElement step, int number)
    {
        var target = $"/{_token}/{Text(step, "filename")}".TrimEnd('/') + (Text(step, "query_arg") is { } query ? "?" + query : "");
        return new LoadRequest(WebUrl.Parse(origin.Url(target)))
        {
            Method = Text(step, "request_method") ?? "GET",
            Headers =
            [
                .. List(step, "request_headers").Select(entry => HeaderOf(entry, step, clock.GetUtcNow())),
                new Header("Req-Num", Number(number)),
            ],
            Body = System.Text.Encoding.UTF8.GetBytes(Text(step, "request_body") ?? ""),
            Flags = Text(step, "cache") == "no-cache" ? LoadFlags.ValidateAlways : LoadFlags.None,
            Limits = Text(step, "redirect") == "manual" ? stack.Limits with { MaxRedirects = 0 } : null,
        };
    }

    private Reply Answer(FakeRequest request)
    {
        var number = int.Parse(request["Req-Num"], CultureInfo.InvariantCulture);
        var (step, status) = (_steps[number - 1], StatusOf(_steps[number - 1]));
        clock.Advance(TimeSpan.FromSeconds(step.TryGetProperty("response_pause", out var pause) ? pause.GetInt32() : 0));
        if (Text(step, "expected_type") is "etag_validated" or "lm_validated")
        {
            HeaderList before = _seen.TryGetValue(number - 1, out var earlier)
                ? [.. earlier.Sent]
                : [.. List(_steps[number - 2], "response_headers").Select(entry => HeaderOf(entry, step, clock.GetUtcNow()))];
            status = (request["If-None-Match"] ?? "none") == before["ETag"] ||
                (request["If-Modified-Since"] ?? "none") == before["Last-Modified"] ? 304 : 999;
        }

        HeaderList own = [.. List(step, "response_headers").Select(entry => HeaderOf(entry, step, clock.GetUtcNow()))];
        _seen[number] = (request, [.. own]);
        var body = status is 204 or 304 || request.Method == "HEAD" ? "" : Text(step, "response_body") ?? _token;
        Header[] defaults = [new("Date", clock.GetUtcNow().ToString("r")), new("Content-Type", "text/plain")];
        Header[] headers =
        [
            new("Server-Request-Count", Number(_seen.Count)), new("Client-Request-Count", Number(number)),
            new("Server-Now", Number(clock.GetUtcNow().ToUnixTimeSeconds())), .. own, .. defaults.Where(header => own[header.Name] is null),
        ];
        var head = string.Concat(headers.Select(header => $"{header.Name}: {header.Value}\r\n"));
        return Has(step, "disconnect") ? Reply.HangUp() : Reply.Raw($"HTTP/1.1 {status} Status\r\n{head}\r\n{body}");
    }

    private IEnumerable<string> Faults(JsonElement step, int number, FetchResult result)
    {
        var (type, headers) = (Text(step, "expected_type"), result.Headers);
        var count = headers["Server-Request-Count"] is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : (int?)null;
        var (request, _) = _seen.GetValueOrDefault(number);
        var servedAt = DateTimeOffset.FromUnixTimeSeconds(long.Parse(headers["Server-Now"] ?? "0", CultureInfo.InvariantCulture));
        var status = Has(step, "expected_status") ? Text(step, "expected_status") : Number(StatusOf(step));
        var body = Text(step, "check_body") == "False" || result.Status is 204 or 304 || Text(step, "request_method") == "HEAD" ? null
            : Has(step, "expected_response_text") ? Text(step, "expected_response_text") : Text(step, "response_body") ?? _token;
        var checks = new List<(bool Holds, string Otherwise)>
        {
            (type != "cached" || count < number, "it did not come from the cache"),
            (type != "not_cached" || (count == number && request is not null), "it came from the cache"),
            (type != "etag_validated" || request?["If-None-Match"] is not null, "it had no If-None-Match"),
            (type != "lm_validated" || request?["If-Modified-Since"] is not null, "it had no If-Modified-Since"),
            (status is null || status == Number(result.Status), $"the status is {result.Status} {result.Failure}"),
            (body is null || body == result.ReadText(), $"the body is {result.ReadText()}"),
            (Text(step, "expected_method") is not { } method || method == request?.Method, "the method differs"),
        };
        checks.AddRange(
            List(step, "expected_response_headers").Select(entry => (Holds(entry, name => headers[name]), $"the response lacks {entry}")));
        checks.AddRange(List(step, "expected_response_headers_missing").Select(
            entry => (!Holds(entry, name => headers[name]), $"the response has {entry}")));
        checks.AddRange(
            List(step, "expected_request_headers").Select(entry => (Holds(entry, name => request?[name]), $"the request lacks {entry}")));

        // What the origin sent for this request has to reach the client, unless the case says not to look.
        var sent = List(step, "response_headers")
            .Where(entry => type != "cached" && request is not null && (entry.GetArrayLength() < 3 || entry[2].GetBoolean()))
            .Select(entry => HeaderOf(entry, step, servedAt)).Where(header => !header.Is("Date"));
        checks.AddRange(sent.Select(header => (headers.GetAll(header.Name).Contains(header.Value.Trim()), $"the response lost {header}")));
        return checks.Where(check => !check.Holds).Select(check => check.Otherwise);

        bool Holds(JsonElement entry, Func<string, string> valueOf) => entry.ValueKind == JsonValueKind.String
            ? valueOf(entry.GetString()) is not null
            : (entry.GetArrayLength(), valueOf(entry[0].GetString())) switch
            {
                (_, null) => false,
                (2, var value) => value == HeaderOf(entry, step, servedAt).Value,
                (_, var value) => entry[1].GetString() == ">"
                    ? long.Parse(value, CultureInfo.InvariantCulture) > entry[2].GetInt64()
                    : value == valueOf(entry[2].GetString()),
            };
    }
}
