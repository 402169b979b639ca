using Jint.Native.Object;

namespace ActorStack.Pages.Dom;

/// <summary>The code behind a getter or a method. It gives something that <see cref="Bindings.ToScript"/> knows.</summary>
internal delegate object? Member(Call call);

/// <summary>
/// An interface such as <c>Node</c>, described once for the process. Each window makes its objects when they are first used.
/// </summary>
internal sealed class WebInterface(string name, string? parent = null)
{
    public string Name => name;

    public string? Parent => parent;

    /// <summary>What <c>new</c> does, given the call with <c>new.target</c> as its this. Null makes the constructor illegal.</summary>
    public Func<Call, ObjectInstance>? Construct { get; init; }

    public List<(string Name, Member Get, Action<Call>? Set)> Properties { get; } = [];

    public List<(string Name, Member Body)> Methods { get; } = [];

    public List<(string Name, int Value)> Constants { get; } = [];

    /// <summary>Here and below, several names with spaces between them share one definition.</summary>
    public WebInterface Property(string names, Member get, Action<Call>? set = null)
    {
        Properties.AddRange(names.Split(' ').Select(each => (each, get, set)));
        return this;
    }

    public WebInterface Method(string names, Member body)
    {
        Methods.AddRange(names.Split(' ').Select(each => (each, body)));
        return this;
    }

    /// <summary>A method that returns nothing.</summary>
    public WebInterface Command(string names, Action<Call> body) => Method(names, call =>
    {
        body(call);
        return Jint.Native.JsValue.Undefined;
    });

    public WebInterface Numbered(string names, Func<int, int> valueAt)
    {
        Constants.AddRange(names.Split(' ').Select((each, index) => (each, valueAt(index))));
        return this;
    }
}
