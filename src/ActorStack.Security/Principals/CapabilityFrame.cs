using System.Collections.Immutable;

namespace ActorStack.Security.Principals;

/// <summary>
/// The capabilities that one call frame has enabled or disabled. What a frame leaves unsaid is decided by its caller, but never
/// across a frame whose principal could not enable it, so privilege does not leak into a callback.
/// </summary>
/// <param name="principal">Whose code runs in the frame.</param>
/// <param name="caller">The enclosing frame.</param>
internal sealed class CapabilityFrame(Principal principal, CapabilityFrame? caller = null)
{
    private readonly Principal _principal = principal;
    private readonly CapabilityFrame? _caller = caller;
    private ImmutableDictionary<string, bool> _settings = ImmutableDictionary<string, bool>.Empty;

    /// <summary>
    /// Enables capabilities, separated by spaces. It changes nothing and gives false unless all are granted to the principal.
    /// </summary>
    public bool TryEnable(string capabilities)
    {
        var granted = _principal.CanEnable(capabilities) == CapabilityState.Granted;
        if (granted)
        {
            Set(capabilities, true);
        }

        return granted;
    }

    /// <summary>Disables capabilities here, whatever enclosing frames say.</summary>
    public void Disable(string capabilities) => Set(capabilities, false);

    /// <summary>Forgets this frame's own settings of the capabilities, so that those of enclosing frames hold again.</summary>
    public void Revert(string capabilities) => _settings = _settings.RemoveRange(Capabilities.Split(capabilities));

    /// <summary>Whether all the capabilities are enabled. A system frame has each one that it has not disabled.</summary>
    public bool IsEnabled(string capabilities) => Capabilities.Split(capabilities) is { Length: > 0 } names && names.All(IsOneEnabled);

    private bool IsOneEnabled(string name)
    {
        for (var frame = this; frame is not null && frame._principal.Has(name); frame = frame._caller)
        {
            if (frame._settings.TryGetValue(name, out var enabled))
            {
                return enabled;
            }

            if (frame._principal.IsSystem)
            {
                return true;
            }
        }

        return false;
    }

    private void Set(string capabilities, bool enabled) =>
        _settings = _settings.SetItems(Capabilities.Split(capabilities).Select(name => KeyValuePair.Create(name, enabled)));
}
