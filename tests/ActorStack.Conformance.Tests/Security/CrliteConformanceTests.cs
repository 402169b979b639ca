using System.Buffers.Binary;
using System.Globalization;
using System.Text.Json;
using ActorStack.Core.Configuration;
using ActorStack.Security;
using ActorStack.Security.Certificates;
using ActorStack.Security.Certificates.Crlite;
using Akka.Actor;
using Microsoft.Extensions.Time.Testing;

namespace ActorStack.Conformance.Tests.Security;

public sealed class CrliteConformanceTests
{
    private const string Filter = "gecko-v3/20200101-0-filter";
    private const string Delta = "gecko-v3/20200101-1-filter.delta";

    [Fact]
    public void Every_cascade_gives_the_expected_answers()
    {
        var rows = Rows("cascade");
        Assert.Equal(22, rows.Count);
        Assert.All(rows, row =>
        {
            BloomCascade cascade = null;
            var error = Record.Exception(() => cascade = new BloomCascade(Bytes($"cascade/{row[0]}")));
            Assert.Equal(row[2], error is CertificateDataException ? "error" : cascade.Contains(
                Convert.FromHexString(row[1])) ? "member" : "absent");
        });
    }

    [Fact]
    public Task Firefoxs_filter_and_delta_give_the_expected_answers_alone_and_together() => WithStorageAsync(async storage =>
    {
        var rows = Rows("gecko-v3");
        Assert.Equal(6, rows.Count);
        foreach (var (column, files) in new[] { (3, new[] { Delta }), (2, [Filter]), (4, [Filter, Delta]) })
        {
            await ImportAsync(storage, files);
            Assert.All(rows, row =>
            {
                var query = QueryFor(Certificate(row[0]), Certificate("int.pem"));
                if (row[1] != "-" && Bytes($"gecko-v3/{row[1]}") is var sct)
                {
                    query = query with
                    {
                        Timestamps = [new(
                        Convert.ToBase64String(sct, 1, 32), BinaryPrimitives.ReadUInt64BigEndian(sct.AsSpan(33)))]
                    };
                }

                Assert.Equal(row[column], storage.GetCrliteState(query).ToString());
            });
        }
    });

    [Fact]
    public Task The_verifier_refuses_what_firefoxs_filters_revoke() => WithStorageAsync(async storage =>
    {
        await ImportAsync(storage, Filter, Delta);
        var verifier = new CertificateVerifier(storage, [PathOf("gecko-v3/ca.pem")]);
        Assert.All(Rows("gecko-v3").Where(row => row[1] == "-"), row =>
        {
            var verdict = verifier.Verify([Certificate(row[0]), Certificate("int.pem")], null, 443);
            Assert.Equal((row[4], row[4] == "Revoked"), (verdict.Crlite.ToString(), verdict.Refusal?.Rule == Rules.CertificateRevoked));
        });
    });

    [Fact]
    public Task A_production_delta_gives_the_expected_answers_for_real_chains() => WithStorageAsync(async storage =>
    {
        await ImportAsync(storage, "real-v4/20260624-1-default.filter.delta");
        var sites = JsonElement.Parse(Bytes("real-v4/test-sites.json")).GetProperty("sites");
        var rows = Rows("real-v4");
        Assert.Equal(113, rows.Count);
        Assert.All(rows, row =>
        {
            var detail = sites[int.Parse(row[0], CultureInfo.InvariantCulture)].GetProperty("detail");
            var query = QueryFor(
                detail.GetProperty("end_entity_cert").GetBytesFromBase64(), detail.GetProperty("intermediates")[0].GetBytesFromBase64());
            Assert.Equal((row[2], row[3]), (Convert.ToBase64String(query.Serial), storage.GetCrliteState(query).ToString()));
        });
    });

    [Fact]
    public void A_production_stash_is_read_whole()
    {
        var bytes = Bytes("stash/test-1.stash");
        var (stash, issuer) = (new Stash(bytes), bytes[5..37]);
        Assert.Equal((17, 2669), (stash.IssuerCount, stash.SerialCount));
        Assert.StartsWith("e3916d5a", Convert.ToHexStringLower(issuer));
        Assert.True(stash.Contains(issuer, Convert.FromHexString("3d2bca35074a57d89ea795bc07bc05b4")));
        Assert.False(stash.Contains(issuer, Convert.FromHexString("3d2bca35074a57d89ea795bc07bc05b5")));
    }

    [Fact]
    public Task Every_onecrl_record_counts_whether_enabled_or_not() => WithStorageAsync(async storage =>
    {
        await ImportAsync(storage, "onecrl/onecrl-excerpt.json");
        var disabled = JsonElement.Parse(Bytes("onecrl/onecrl-excerpt.json")).GetProperty("data")[0];
        Assert.Equal(5, storage.Snapshot.Revocations.Count);
        var (issuer, serial) = (disabled.GetProperty("issuerName").GetString()!, disabled.GetProperty("serialNumber").GetString()!);
        Assert.Contains(new Revocation(RevocationKind.IssuerAndSerial, issuer, serial), storage.Snapshot.Revocations);
    });

    [Fact]
    public void Damaged_copies_of_real_filters_are_refused_or_can_be_asked()
    {
        var query = QueryFor(Certificate("revoked.example.com.pem"), Certificate("int.pem"));
        Damage.Survives<CertificateDataException>(Bytes(Delta), data => new Clubcard(data).Query(query), 3000);
        foreach (var name in new[] { "test_v2_murmur_mlbf", "test_v2_sha256l32_salt_mlbf", "test_v2_sha256ctr_salt_mlbf" })
        {
            Damage.Survives<CertificateDataException>(
                Bytes($"cascade/{name}"), data => new BloomCascade(data).Contains("this"u8.ToArray()));
        }
    }

    private static string PathOf(string name) => Require.SharedData($"conformance/crlite/{name}");

    private static byte[] Bytes(string name) => File.ReadAllBytes(PathOf(name));

    private static byte[] Certificate(string name) => CertificateFile.Read(PathOf($"gecko-v3/{name}"))[0];

    private static List<string[]> Rows(string set) =>
        [.. File.ReadLines(PathOf($"{set}/expected.tsv")).Skip(1).Select(line => line.Split('\t'))];

    private static CrliteQuery QueryFor(byte[] leaf, byte[] issuer) =>
        CertificateFile.Load(leaf).ToCrliteQuery(CertificateFile.Load(issuer));

    private static async Task ImportAsync(CertificateStorage storage, params string[] names) =>
        await storage.ApplyAsync(names.Select(name => CertificateImport.Read(PathOf(name), null, null, storage.Clock.GetUtcNow()).Change));

    private static async Task WithStorageAsync(Func<CertificateStorage, Task> test)
    {
        using var actors = ActorSystem.Create("crlite", StackSettings.Default.AkkaConfig);
        var clock = new FakeTimeProvider(new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero));
        await using var storage = await CertificateStorage.OpenAsync(actors, new SecuritySettings(StackSettings.Default), clock);
        await test(storage);
    }
}
