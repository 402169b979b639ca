namespace ActorStack.Net.Channels;

/// <summary>Hears of the start and the stop of loads, one call at a time.</summary>
public interface ILoadObserver
{
    /// <summary>The load has begun.</summary>
    void OnStart(Load load);

    /// <summary>The load is over. <paramref name="failure"/> is null if it succeeded.</summary>
    void OnStop(Load load, LoadFailure? failure);
}
