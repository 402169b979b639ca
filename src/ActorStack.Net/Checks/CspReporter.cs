using System.Text.Json;
using System.Text.Json.Nodes;
using ActorStack.Security.Csp;
using ActorStack.Security.Loads;
using ActorStack.Security.Principals;
using ActorStack.Web.Urls;
using Queues = System.Threading.Channels;

namespace ActorStack.Net.Checks;

/// <summary>
/// Posts CSP violations to the addresses that their policies name, one at a time and each once. What does not fit the queue is dropped.
/// </summary>
internal sealed class CspReporter : IAsyncDisposable
{
    private const int MaxQueued = 256;
    private const int MaxRemembered = 4096;

    private readonly Queues.Channel<(CspViolation Violation, OriginAttributes Attributes)> _queue =
        Queues.Channel.CreateBounded<(CspViolation, OriginAttributes)>(MaxQueued);

    private readonly CancellationTokenSource _stopping;
    private readonly TimeSpan _timeout;
    private readonly Task _sending;

    public CspReporter(OwnFetch fetch, TimeSpan timeout)
    {
        (_stopping, _timeout) = (new CancellationTokenSource(), timeout);
        _sending = SendAllAsync(fetch);
    }

    public void Report(CspViolation violation, OriginAttributes attributes)
    {
        if (violation.ReportEndpoint is not null || violation.ReportUris.Count > 0)
        {
            _queue.Writer.TryWrite((violation, attributes));
        }
    }

    /// <summary>Gives the waiting reports one time-out in all to leave.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_queue.Writer.TryComplete())
        {
            _stopping.CancelAfter(_timeout);
            await _sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _stopping.Dispose();
        }
    }

    // https://w3c.github.io/webappsec-csp/#report-violation
    private static (string ContentType, JsonNode Body) Compose(CspViolation violation)
    {
        var isModern = violation.ReportEndpoint is not null;
        var body = new JsonObject
        {
            [isModern ? "documentURL" : "document-uri"] = violation.DocumentUrl,
            [isModern ? "blockedURL" : "blocked-uri"] = violation.BlockedUrl,
            [isModern ? "effectiveDirective" : "effective-directive"] = violation.Directive,
            [isModern ? "originalPolicy" : "original-policy"] = violation.Policy,
            [isModern ? "sample" : "script-sample"] = violation.Sample,
            [isModern ? "lineNumber" : "line-number"] = violation.Line,
            ["disposition"] = violation.IsReportOnly ? "report" : "enforce",
        };
        if (isModern)
        {
            var report = new JsonObject { ["type"] = "csp-violation", ["age"] = 0, ["url"] = violation.DocumentUrl, ["body"] = body };
            return ("application/reports+json", new JsonArray(report));
        }

        body["violated-directive"] = violation.Directive;
        return ("application/csp-report", new JsonObject { ["csp-report"] = body });
    }

    private async Task SendAllAsync(OwnFetch fetch)
    {
        HashSet<int> sent = [];
        await foreach (var (violation, attributes) in _queue.Reader.ReadAllAsync(_stopping.Token))
        {
            if (sent.Count == MaxRemembered)
            {
                sent.Clear();
            }

            var identity =
                HashCode.Combine(violation.DocumentUrl, violation.BlockedUrl, violation.Directive, violation.Policy, violation.Line);
            if (!sent.Add(identity) || WebUrl.TryParse(violation.DocumentUrl) is not { } document)
            {
                continue;
            }

            var (contentType, body) = Compose(violation);
            var load = LoadInfo.ForLink(document, ContentPolicyType.CspReport, attributes: attributes);
            foreach (var address in violation.ReportEndpoint is { } endpoint ? [endpoint] : violation.ReportUris)
            {
                using var deadline = CancellationTokenSource.CreateLinkedTokenSource(_stopping.Token);
                deadline.CancelAfter(_timeout);
                var request = new OwnRequest(WebUrl.Parse(address), load, "POST")
                {
                    Headers = [("Content-Type", contentType)],
                    Body = JsonSerializer.SerializeToUtf8Bytes(body),
                };
                await fetch(request, deadline.Token);
            }
        }
    }
}
