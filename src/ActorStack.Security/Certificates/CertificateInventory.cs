using System.Globalization;
using ActorStack.Core.Text;

namespace ActorStack.Security.Certificates;

/// <summary>One thing in the storage, as an operator sees it.</summary>
/// <param name="Id">What names it to <c>certs remove</c>: a SHA-256, or the host and port of an exception.</param>
/// <param name="Kind">One word for what it is.</param>
/// <param name="Description">The rest.</param>
/// <param name="Removal">The change that takes it out.</param>
internal sealed record InventoryItem(string Id, string Kind, string Description, CertificateChange Removal)
{
    private const int ShortIdLength = 16;
    private const int LeastIdLength = 8;

    public string ShortId => Removal is SetHostException ? Id : Id[..ShortIdLength];

    public bool IsNamedBy(string text) => Removal is SetHostException exception
        ? text.Equals(Id, StringComparison.OrdinalIgnoreCase) ||
            (exception.Port == 443 && text.Equals(exception.Host, StringComparison.OrdinalIgnoreCase))
        : text.Length >= LeastIdLength && Id.StartsWith(text.Replace(":", ""), StringComparison.OrdinalIgnoreCase) && text[0] != ':';
}

/// <summary>Lists what a certificate storage holds.</summary>
internal static class CertificateInventory
{
    public static List<InventoryItem> Of(CertificateStorage storage)
    {
        var snapshot = storage.Snapshot;
        var isFresh = snapshot.IsCrliteFresh(storage.OldestFreshUpdate);
        return
        [
            .. snapshot.Revocations.Select(
                one => new InventoryItem(one.Id, "revocation", one.Describe(), new SetRevocations([one], IsRevoked: false))),
            .. snapshot.AllIntermediates.Select(one => new InventoryItem(
                one.Fingerprint,
                "intermediate",
                CertificateFile.Inspect(one.Der, CertificateFacts.Describe),
                new RemoveIntermediates([one.Fingerprint]))),
            .. snapshot.CrliteFiles.Select(one => new InventoryItem(
                one.Hash,
                Codes.Of(one.File.Kind),
                string.Create(CultureInfo.InvariantCulture, $"{one.File.Summary}, imported {one.UpdatedAt:yyyy-MM-dd}") +
                    (isFresh || one.File.Stash is not null ? "" : ", stale and not used"),
                new RemoveCrliteFiles([one.Hash]))),
            .. snapshot.HostExceptions.Select(one => new InventoryItem(
                $"{one.Key.Host}:{one.Key.Port}",
                "exception",
                $"accepts {one.Value}",
                new SetHostException(one.Key.Host, one.Key.Port, null))),
        ];
    }
}
