using System.Runtime.Serialization;
using ActorStack.Crawler.Hosts;
using Akka.Actor;
using Akka.Serialization;
using Google.Protobuf;

namespace ActorStack.Cluster.Wire;

/// <summary>Writes the messages between nodes as Protobuf under fixed manifests, so that no type name ever comes from the wire.</summary>
internal sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public static readonly Type[] Messages = [typeof(WakeHost), typeof(NudgeJob), typeof(StoreChanged)];

    private const string WakeHostManifest = "wake-host";
    private const string NudgeJobManifest = "nudge-job";
    private const string StoreChangedManifest = "store-changed";

    public override int Identifier => 8700;

    public override string Manifest(object o) => o switch
    {
        WakeHost => WakeHostManifest,
        NudgeJob => NudgeJobManifest,
        StoreChanged => StoreChangedManifest,
        _ => throw Unknown(o.GetType().Name),
    };

    public override byte[] ToBinary(object obj) => obj switch
    {
        WakeHost wake => new Proto.WakeHost { Job = wake.Job, Host = wake.Host }.ToByteArray(),
        NudgeJob nudge => new Proto.NudgeJob { Job = nudge.Job }.ToByteArray(),
        StoreChanged => new Proto.StoreChanged().ToByteArray(),
        _ => throw Unknown(obj.GetType().Name),
    };

    public override object FromBinary(byte[] bytes, string manifest) => manifest switch
    {
        WakeHostManifest when Proto.WakeHost.Parser.ParseFrom(bytes) is var wake => new WakeHost(wake.Job, wake.Host),
        NudgeJobManifest => new NudgeJob(Proto.NudgeJob.Parser.ParseFrom(bytes).Job),
        StoreChangedManifest => StoreChanged.Instance,
        _ => throw Unknown(manifest),
    };

    // Akka.Remote drops a message with this exception and keeps the connection, which lets a newer node join an older cluster.
    private static SerializationException Unknown(string name) => new($"{name} is not a message between nodes.");
}
