using System.Security.Cryptography;
using System.Text.Json;
using ActorStack.Security.Certificates;
using ActorStack.Security.Certificates.Crlite;
using ActorStack.TestKit;
using static ActorStack.Security.Certificates.Crlite.CrliteState;
using static ActorStack.Security.Tests.Certificates.CrliteSamples;

namespace ActorStack.Security.Tests.Certificates;

public sealed class CertificateStorageTests : StoreTests
{
    private readonly TestCa _ca = new();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Both_forms_of_filter_give_all_five_states(bool isCascade)
    {
        await using var storage = await OpenAsync(Profile);
        Assert.Equal(NoFilter, storage.GetCrliteState(Query(1)));
        await storage.ApplyAsync(
            isCascade ? File(CrliteFileKind.Filter, Cascade(1)) with { Metadata = Metadata } : File(CrliteFileKind.Filter, Clubcard(1)));

        await using var reopened = await OpenAsync(Profile);
        CrliteQuery[] queries =
        [
            Query(1, time: 10), Query(2, time: 20), Query(1, isKnownIssuer: false), Query(1, time: 9), Query(1, time: 21),
        ];
        Assert.Equal([Revoked, Good, NotEnrolled, NotCovered, NotCovered], queries.Select(reopened.GetCrliteState));
    }

    [Fact]
    public async Task Updates_add_to_a_filter_and_keep_it_fresh_until_the_next_filter_clears_them()
    {
        await using var storage = await OpenAsync(Given.Settings());
        IEnumerable<CrliteState> States() => new byte[] { 1, 2, 3 }.Select(serial => storage.GetCrliteState(Query(serial)));

        await storage.ApplyAsync(File(CrliteFileKind.Filter, Clubcard(1)));
        Clock.Advance(TimeSpan.FromDays(11));
        Assert.Equal([NoFilter, NoFilter, NoFilter], States());

        await storage.ApplyAsync(File(CrliteFileKind.Delta, Clubcard(2)), File(CrliteFileKind.Stash, Stash(3)));
        Assert.Equal([Revoked, Revoked, Revoked], States());
        Assert.True(storage.Snapshot.IsRevokedByStash(Query(3).IssuerKey, [3]));
        Clock.Advance(TimeSpan.FromDays(11));
        Assert.Equal([NoFilter, NoFilter, Revoked], States());

        await storage.ApplyAsync(File(CrliteFileKind.Filter, Clubcard(1)));
        Assert.Equal([Revoked, Good, Good], States());
    }

    [Fact]
    public async Task A_revocation_can_be_lifted_and_the_store_remembers_that_it_had_one()
    {
        var leaf = _ca.Issue();
        await using var storage = await OpenAsync(Profile);
        Assert.False(storage.HasPriorData(CertificateDataKind.Revocations));
        foreach (var kind in Enum.GetValues<RevocationKind>())
        {
            await storage.RevokeAsync(leaf, kind);
            Assert.True(storage.IsRevoked(leaf));
            await storage.LiftRevocationAsync(leaf, kind);
            Assert.False(storage.IsRevoked(leaf));
        }

        await using var reopened = await OpenAsync(Profile);
        Assert.Equal([CertificateDataKind.Revocations], Enum.GetValues<CertificateDataKind>().Where(reopened.HasPriorData));
    }

    [Fact]
    public async Task A_batch_with_bad_data_stores_nothing()
    {
        await using var storage = await OpenAsync(Profile);
        await storage.ApplyAsync(File(CrliteFileKind.Filter, Clubcard(1)));
        CertificateChange[] bad =
        [
            File(CrliteFileKind.Filter, Clubcard(2)[..^1]), File(CrliteFileKind.Filter, Cascade(2)), new AddIntermediates([[1, 2]]),
            new SetHostException("a.test", 443, "xyz"), new SetRevocations([new(RevocationKind.SubjectAndKey, "?", "")]),
        ];
        await Assert.AllAsync(bad, change =>
            Assert.ThrowsAsync<CertificateDataException>(
                () => storage.ApplyAsync(new SetRevocations([Revocation.ByKey(_ca.Certificate)]), change)));

        await using var reopened = await OpenAsync(Profile);
        Assert.Equal(Clubcard(1), Assert.IsType<AddCrliteFile>(Assert.Single(Contents(reopened))).Data);
    }

    [Fact]
    public async Task Pending_operations_are_counted_and_closing_waits_for_them()
    {
        var storage = await OpenAsync(Profile);
        using var gate = new ManualResetEventSlim();
        storage.Changed += _ => gate.Wait();
        Task[] work =
            [.. Enumerable.Range(1, 3).Select(port => storage.ApplyAsync(new SetHostException("a.test", port, new string('a', 64))))];
        Assert.Equal(3, storage.PendingOperations);
        var closing = storage.DisposeAsync();
        gate.Set();
        await closing;
        await Task.WhenAll(work);
        Assert.Equal(0, storage.PendingOperations);
    }

    [Fact]
    public async Task The_contents_and_the_changes_after_them_keep_a_replica_equal()
    {
        await using var source = await OpenAsync(Profile);
        await using var replica = await OpenAsync(Given.Settings());
        await source.ApplyAsync(
            new SetRevocations([Revocation.BySerial(_ca.Certificate)]), new AddIntermediates([_ca.Certificate.RawData]),
            File(CrliteFileKind.Filter, Cascade(1)) with { Metadata = Metadata }, File(CrliteFileKind.Stash, Stash(2)),
            new SetHostException("A.test", 443, new string('A', 64)));
        var news = Contents(source).ToList();
        source.Changed += news.Add;
        await source.ApplyAsync(File(CrliteFileKind.Filter, Clubcard(3)), File(CrliteFileKind.Stash, Stash(2)));
        await source.ApplyAsync(new RemoveIntermediates([_ca.Certificate.Fingerprint()]), new SetHostException("a.test", 443, null));

        await replica.ApplyAsync(JsonSerializer.Deserialize<CertificateChange[]>(JsonSerializer.Serialize(news)));
        Assert.Equal(3, Contents(replica).Count);
        Assert.Equal(JsonSerializer.Serialize(Contents(source)), JsonSerializer.Serialize(Contents(replica)));
    }

    [Fact]
    public async Task Files_and_certificates_can_be_given_as_they_are()
    {
        var (leaf, stash) = (_ca.Issue(), Path.Combine(Profile.Profile!, "1.stash"));
        await using var storage = await OpenAsync(Profile);
        byte[] serial = [(byte)leaf.SerialNumberBytes.Length, .. leaf.SerialNumberBytes.Span];
        System.IO.File.WriteAllBytes(stash, [1, 0, 0, 0, 32, .. SHA256.HashData(_ca.Certificate.KeyInfo()), .. serial]);
        await storage.ImportAsync([stash]);
        Assert.True(storage.IsRevokedByStash(leaf, _ca.Certificate));
        Assert.Equal([Revoked, NoFilter], new[] { leaf, _ca.Issue() }.Select(one => storage.GetCrliteState(one, _ca.Certificate)));

        await storage.AddIntermediatesAsync(_ca.Certificate);
        Assert.Single(storage.Snapshot.Intermediates);
        await storage.RemoveIntermediatesAsync(_ca.Certificate.Fingerprint());
        Assert.Empty(storage.Snapshot.Intermediates);
    }

    private static List<CertificateChange> Contents(CertificateStorage storage) => storage.Snapshot.ChangesSince(CertificateSnapshot.Empty);

    private AddCrliteFile File(CrliteFileKind kind, byte[] data) => new(kind, data, Clock.GetUtcNow());

    private Task<CertificateStorage> OpenAsync(SecuritySettings settings) => CertificateStorage.OpenAsync(Actors, settings, Clock);
}
