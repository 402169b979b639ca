using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorStack.Archives.Wacz;
using ActorStack.Archives.Zip;
using ActorStack.Archives.Zip.Signing;
using ActorStack.Cli.Shell;
using ActorStack.Core.Text;
using ActorStack.Security;
using ActorStack.Security.Certificates;

namespace ActorStack.Cli.Commands;

/// <summary><c>zip verify</c>, for a signed JAR and for a WACZ.</summary>
internal static class ZipVerifyCommand
{
    private const string Advice = " Anyone can make a key: compare the fingerprint, or pass --signer.";

    private static readonly Option<string> Signer =
        new("--signer") { Description = "Require the signer with this SHA-256 fingerprint, and trust it.", HelpName = "HEX" };

    public static Command Create() => ZipCommand.Reading(
        "verify", "Check a JAR or a WACZ against its digests and its signature.", "app.jar", Verify, Signer, SecurityFlags.CaFile());

    private static bool Verify(CommandContext context, ZipReader zip)
    {
        var required = context.Parsed.GetValue(Signer) is { } text
            ? CertificateFacts.ParseFingerprint(text) ?? throw new UsageException("--signer takes a SHA-256 fingerprint: 64 hex digits.")
            : null;
        var verdict = zip.Signatures.IsSigned ? VerifyJar(context, zip, required)
            : zip.HasEntry(WaczManifest.Name) ? VerifyWacz(context, zip, required)
            : throw new ZipException(ZipError.NotFound, $"{zip.Name} is not signed, and is no WACZ. To check for damage, use zip test.");
        context.Say(verdict ?? "Not verified.");
        return verdict is not null;
    }

    /// <summary>The verdict, or null if the archive fails.</summary>
    private static string? VerifyJar(CommandContext context, ZipReader zip, string? required)
    {
        var signers = new Dictionary<string, (string Subject, int Entries)>();
        var files = Files(context, zip).FindAll(name => !JarSignatures.IsSignatureEntry(name));
        var isIntact = AllPass(context, files, zip.Signatures.MissingEntries, "it was signed, and is missing", Check);
        foreach (var (fingerprint, (subject, entries)) in signers)
        {
            CommandContext.Print($"{entries:N0} of {files.Count:N0} files signed by {subject}, SHA-256 {fingerprint}");
        }

        return !isIntact ? null : required is null ? "Verified." + Advice : "Verified.";

        void Check(string name)
        {
            var signature = zip.Signatures.Verify(name);
            var found = signature.Signers.ToLookup(signer => signer.Fingerprint());
            foreach (var signer in found)
            {
                signers[signer.Key] = (signer.First().Subject, signers.GetValueOrDefault(signer.Key).Entries + 1);
            }

            if (found.Count == 0 || (required is not null && !found.Contains(required)))
            {
                var problem = signature.Problem ?? (found.Count == 0 ? "it is not signed" : "it has another signer");
                throw new ZipException(ZipError.Corrupt, $"{name}: {problem}.");
            }
        }
    }

    /// <inheritdoc cref="VerifyJar"/>
    private static string? VerifyWacz(CommandContext context, ZipReader zip, string? required)
    {
        var manifest = new WaczManifest(zip);
        var files = Files(context, zip).FindAll(name => name is not (WaczManifest.Name or WaczManifest.DigestName));
        if (!AllPass(context, files, manifest.MissingEntries, "it is listed, and is missing", manifest.Verify))
        {
            return null;
        }

        var (signature, count) = (manifest.Signature, Quantity.FormatCount(files.Count, "file"));
        CommandContext.Print(signature switch
        {
            null => $"{count} unchanged, not signed",
            { Identity: { } signer } => $"{count} signed by {signer.Domain} at {signer.Time:u}, SHA-256 {signature.Fingerprint}",
            _ => $"{count} signed by an anonymous key, SHA-256 {signature.Fingerprint}",
        });
        List<string> problems = required is not null
            ? required == signature?.Fingerprint ? [] : [signature is null ? "It is not signed." : "It has another signer."]
            : signature?.Identity is { } identity ? [.. Distrust(context, identity)]
            : [];
        problems.ForEach(CommandContext.Warn);
        return problems.Count > 0 ? null
            : signature is null ? "Intact. Without a signature, that rules out damage but not forgery."
            : required is null && signature.Identity is null ? "Verified." + Advice
            : "Verified.";
    }

    /// <summary>What is wrong with the two chains, as of the stamped time: the certificates have usually expired since.</summary>
    private static IEnumerable<string> Distrust(CommandContext context, WaczIdentity identity)
    {
        List<X509Certificate2> authorities =
            [.. new SecuritySettings(context.Settings).CaFiles.SelectMany(CertificateFile.Read).Select(der => CertificateFile.Load(der))];
        string? Judge(string whose, List<X509Certificate2> chain, string purpose, string? host)
        {
            try
            {
                using var path = CertificatePath.Build(chain[0], chain[1..], authorities, identity.Time, purpose);
                return PathRules.Check(path, host, identity.Time) is { } refusal ? $"{whose} is not trusted. {refusal.Reason}" : null;
            }
            catch (CryptographicException e)
            {
                return $"{whose} has a chain that cannot be read. {e.Message}";
            }
        }

        return new[]
        {
            Judge("The signer", identity.Chain, CertificatePath.ServerAuthentication, identity.Domain),
            Judge("The time stamp", identity.StampChain, CertificatePath.TimeStamping, null),
        }.OfType<string>();
    }

    private static List<string> Files(CommandContext context, ZipReader zip) =>
        [.. ZipCommand.Matching(context, zip).Where(entry => !entry.IsDirectory).Select(entry => entry.Name)];

    /// <summary>Checks every file, and names each that fails. What is missing counts only when no pattern was given.</summary>
    private static bool AllPass(CommandContext context, List<string> files, IEnumerable<string> missing, string loss, Action<string> check)
    {
        var lost = context.Parsed.GetValue(ZipCommand.Pattern) is null ? missing.ToList() : [];
        lost.ForEach(name => CommandContext.Warn($"{name}: {loss}."));
        return lost.Count + files.Count(name => !ZipCommand.Passes(context, () => check(name))) == 0 && files.Count > 0;
    }
}
