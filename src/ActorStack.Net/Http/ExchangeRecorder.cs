using ActorStack.Net.Bodies;
using ActorStack.Net.Channels;

namespace ActorStack.Net.Http;

/// <summary>Copies a body into its exchange as it is read, and shows the exchange to the interceptor at the end.</summary>
internal sealed class ExchangeRecorder(BodyReader source, HttpExchange exchange, LoadHop hop) : BodyFilter(source)
{
    private readonly ILoadInterceptor? _observer = hop.Channel.Callbacks.Interceptor;
    private LoadFailure? _failure;
    private bool _isWhole;

    public override bool IsKept => _failure is null;

    public override async ValueTask<ReadOnlyMemory<byte>> ReadAsync(CancellationToken cancellation)
    {
        try
        {
            var data = _failure is null ? await Source.ReadAsync(cancellation) : throw new LoadException(_failure);
            exchange.Body.Write(data.Span);
            _isWhole = data.IsEmpty;
            return data;
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            _failure = LoadFailure.From(e);
            throw;
        }
    }

    public override async ValueTask CloseAsync(LoadFailure? failure)
    {
        await base.CloseAsync(failure);
        failure = _isWhole ? null : _failure ?? failure ?? new LoadFailure(LoadError.Cancelled, "The rest of the body was not needed.");
        exchange.Truncation = failure?.Truncation ?? Truncation.None;
        try
        {
            await hop.Channel.Watchdog.ExcuseAsync(_observer?.ObserveAsync(hop, exchange, failure) ?? default);
        }
        finally
        {
            if (!ReferenceEquals(hop.Channel.Exchange, exchange))
            {
                exchange.Dispose();
            }
        }
    }
}
