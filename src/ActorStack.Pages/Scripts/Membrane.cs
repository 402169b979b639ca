using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace ActorStack.Pages.Scripts;

/// <summary>
/// Stands between the operator's engine and the page's. No object crosses it, only a stand-in, and whatever is done through one runs
/// as the principal of the side that owns the object. The operator sees all of a page's object. The page sees only the own data
/// properties of the operator's, so it reaches none of that engine's prototypes and constructors.
/// </summary>
internal sealed class Membrane(ScriptWindow page, Engine operatorEngine, Func<ScriptSecurityManager.ContextPrincipal> enterOperator)
{
    private readonly Dictionary<ObjectInstance, ObjectInstance> _standIns = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<ObjectInstance, ObjectInstance> _originals = new(ReferenceEqualityComparer.Instance);

    public JsValue ToOperator(JsValue value) => Cross(value, toOperator: true);

    public JsValue ToPage(JsValue value) => Cross(value, toOperator: false);

    private JsValue Cross(JsValue value, bool toOperator)
    {
        if (value is not ObjectInstance original)
        {
            return value;
        }

        if (_originals.TryGetValue(original, out var known) || _standIns.TryGetValue(original, out known))
        {
            return known;
        }

        var engine = toOperator ? operatorEngine : page.Engine;
        if (original is JsArray array)
        {
            System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
            var link = new Link(this, original, toOperator);
            return new JsArray(engine, [.. Enumerable.Range(0, (int)array.Length).Select(index => link.Get(index))]);
        }

        ObjectInstance standIn = original.IsCallable()
            ? new FunctionStandIn(engine, new Link(this, original, toOperator))
            {
                Prototype = engine.Intrinsics.Function.Get("prototype").AsObject(),
            }
            : new ObjectStandIn(engine, new Link(this, original, toOperator));
        (_standIns[original], _originals[standIn]) = (standIn, original);
        return standIn;
    }

    private T Do<T>(Link link, Func<T> work)
    {
        // A built-in or host function has no principal of its own: handed to the page, it runs as the page.
        using var subject = link.IsOfPage || link.Original is not ScriptFunction ? page.Enter() : enterOperator();
        try
        {
            return work();
        }
        catch (JavaScriptException error)
        {
            throw link.IsOfPage
                ? new JavaScriptException(ToOperator(error.Error))
                : new JavaScriptException(page.Engine.Intrinsics.Error, ScriptWindow.Describe(error.Error));
        }
    }

    private sealed record Link(Membrane Membrane, ObjectInstance Original, bool IsOfPage)
    {
        public JsValue Get(JsValue key) =>
            Out(() => IsOfPage ? Original.Get(key) : Has(key) ? Original.GetOwnProperty(key).Value : JsValue.Undefined);

        public bool Has(JsValue key) => IsOfPage
            ? Membrane.Do(this, () => Original.HasProperty(key))
            : Original is JsObject or JsArray or JsError && Original.HasOwnProperty(key) && Original.GetOwnProperty(key).IsDataDescriptor();

        public bool Set(JsValue key, JsValue value) =>
            IsOfPage && In(value) is var crossed && Membrane.Do(this, () => Original.Set(key, crossed));

        public JsValue Call(JsValue self, JsValue[] arguments) =>
            Out(() => Original.Engine.Call(Original, In(self), [.. arguments.Select(In)]));

        public JsValue Construct(JsValue[] arguments) => Out(() => Original.Engine.Construct(Original, [.. arguments.Select(In)]));

        public JsValue Out(Func<JsValue> work) => Membrane.Cross(Membrane.Do(this, work), IsOfPage);

        private JsValue In(JsValue value) => Membrane.Cross(value, !IsOfPage);
    }

    private sealed class ObjectStandIn(Engine engine, Link link) : ObjectInstance(engine)
    {
        public override JsValue Get(JsValue property, JsValue receiver) => link.Get(property);

        public override bool Set(JsValue property, JsValue value, JsValue receiver) => link.Set(property, value);

        public override bool HasProperty(JsValue property) => link.Has(property);

        public override PropertyDescriptor GetOwnProperty(JsValue property) => link.Has(property)
            ? new PropertyDescriptor(link.Get(property), true,
                link.Membrane.Do(link, () => link.Original.GetOwnProperty(property).Enumerable), true)
            : PropertyDescriptor.Undefined;

        public override List<JsValue> GetOwnPropertyKeys(Types types = Types.String | Types.Symbol) =>
            link.Membrane.Do(link, () => link.Original.GetOwnPropertyKeys(types));

        protected override ObjectInstance? GetPrototypeOf() =>
            link.IsOfPage ? link.Out(() => link.Original.Prototype ?? Null) as ObjectInstance : null;
    }

    private sealed class FunctionStandIn(Engine engine, Link link) : Constructor(engine, "")
    {
        public override JsValue Get(JsValue property, JsValue receiver) =>
            link.IsOfPage && !property.IsSymbol() ? link.Get(property) : base.Get(property, receiver);

        public override ObjectInstance Construct(JsValue[] arguments, JsValue newTarget) => (ObjectInstance)link.Construct(arguments);

        protected override JsValue Call(JsValue thisObject, JsValue[] arguments) => link.Call(thisObject, arguments);
    }
}
