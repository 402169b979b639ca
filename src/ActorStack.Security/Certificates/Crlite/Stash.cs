namespace ActorStack.Security.Certificates.Crlite;

/// <summary>The update of a cascade: a plain list of the serial numbers that each issuer has revoked since.</summary>
internal sealed class Stash
{
    public const int MaxSerials = 5_000_000;

    private readonly Dictionary<string, HashSet<string>> _serials = [];

    public Stash(ReadOnlyMemory<byte> data)
    {
        var reader = new ByteReader(data, "CRLite stash");
        while (!reader.AtEnd)
        {
            var (count, issuer) = (reader.Count(4, 1), reader.Sized(1));
            if (issuer.Length != 32 || (SerialCount += count) > MaxSerials)
            {
                throw reader.Malformed(
                    issuer.Length != 32 ? "an issuer's id is not a SHA-256" : $"it has more than {MaxSerials} serial numbers");
            }

            var id = Convert.ToHexString(issuer.Span);
            var serials = _serials[id] = _serials.GetValueOrDefault(id) ?? [];
            serials.UnionWith(Enumerable.Range(0, count).Select(_ => Convert.ToBase64String(reader.Sized(1).Span)));
        }
    }

    public int IssuerCount => _serials.Count;

    public int SerialCount { get; }

    public bool Contains(byte[] issuerHash, byte[] serial) =>
        _serials.GetValueOrDefault(Convert.ToHexString(issuerHash))?.Contains(Convert.ToBase64String(serial)) == true;
}
